// Package student is the commands with which a student checks and hands in their work.
package student

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/submission"
)

// CheckOptions is what "grader check" is asked to do.
type CheckOptions struct {
	Origin          submission.Origin
	Exercises       []string // as typed; all of them if empty
	CaseFiles       []string
	Case            string
	Format, Sandbox string

	Hidden, Redact, Verbose, FollowThrough, Confine bool
}

// Check grades one submission, shows its report, and says whether it passed.
func Check(ctx context.Context, env grading.Env, ask CheckOptions) (passed bool, err error) {
	box, err := sandbox.Choose(ask.Sandbox, sandbox.Detect(), false)
	if err != nil {
		return false, err
	}
	if ask.Confine {
		box, err = box.WithUnprivilegedUser()
		if env.Logf("sandbox in force: %s", box); err != nil {
			return false, err
		} else if !box.Isolates() {
			env.Logf("This kernel offers no seccomp, so the student's code may reach the network.")
		}
	}
	g, err := env.OpenIn(ctx, box, course.Options{Hidden: ask.Hidden, Extra: ask.CaseFiles})
	if err != nil {
		return false, err
	}
	defer g.Close()
	options := grading.Options{Case: ask.Case}
	if options.Exercises, err = g.Course.ResolveNames(ask.Exercises...); err != nil {
		return false, err
	}
	if ask.FollowThrough {
		if options.Reference, err = submission.Solutions(g.Course); err != nil {
			return false, err
		}
	}
	s, err := ask.Origin.Read(g.Course)
	if ask.Format == "gradescope" {
		// There the report is the only way to tell the student.
		s, err = submission.EmptyIfRefused(s, err)
	}
	if err != nil {
		return false, err
	}
	style := env.Style(g.Course, ask.flags()...)
	style.Verbose = ask.Verbose
	// A replay takes no flag that could reveal what is hidden.
	rerun, replay := style.Command, env.Style(g.Course, CheckOptions{Origin: ask.Origin, CaseFiles: ask.CaseFiles}.flags()...).Command
	style.Command = func(args ...string) string {
		if args[0] == "explain" {
			return replay(args...)
		}
		return rerun(args...)
	}
	show, done := env.DelayedStatus()
	if ask.Format == "text" {
		options.OnFirstFailure = func(e report.Exercise) { show(render.EarlyFailure(e, style)) }
	}
	r, err := grade(ctx, g, s, options)
	if done(); err != nil {
		return false, err
	}
	if ask.Origin == (submission.Origin{}) {
		noteEdits(r, g.Course, style)
	} else if edited := workspace.EditedGiven(g.Course); ask.Origin.Solutions && edited != nil {
		r.Notes = append(r.Notes, fmt.Sprintf("This used the archived copy of %s. To use it as it is now: %s", strings.Join(edited, ", "), env.Style(g.Course).Command("stubs")))
	}
	if ask.Redact {
		r.Redact()
	}
	// An optional exercise counts when it is asked for by name.
	passed = !slices.ContainsFunc(r.Exercises, func(e report.Exercise) bool {
		return e.Status != report.Passed && (!e.Optional || len(ask.Exercises) > 0)
	})
	return passed, render.Formats[ask.Format](env.Out, r, style)
}

// flags are those that a rerun needs to grade the same code on the same cases.
func (ask CheckOptions) flags() (flags []string) {
	for flag, given := range map[string]bool{"--solutions": ask.Origin.Solutions, "--hidden": ask.Hidden, "--follow-through": ask.FollowThrough} {
		if given {
			flags = append(flags, flag)
		}
	}
	slices.Sort(flags)
	if ask.Sandbox == "wasm" {
		flags = append(flags, "--sandbox", ask.Sandbox)
	}
	if ask.Origin.Path != "" {
		flags = append(flags, "--submission", ask.Origin.Path)
	}
	for _, path := range ask.CaseFiles {
		flags = append(flags, "--cases", path)
	}
	return flags
}

// noteEdits says which of the given files are no longer as they were handed out.
func noteEdits(r *report.Report, c *course.Course, style render.Options) {
	if edited := workspace.EditedGiven(c); edited != nil {
		r.Notes = append(r.Notes, fmt.Sprintf("You have changed given code: %s. The grader uses its own copy, so only go test sees the change. To put it back, keeping a copy of yours: %s",
			strings.Join(edited, ", "), style.Command("reset", "--given")))
	}
}

// grade grades a submission, and in a workspace says if the instructor has more cases.
func grade(ctx context.Context, g *grading.Grader, s *submission.Submission, options grading.Options) (*report.Report, error) {
	record, err := workspace.Read(g.Course.Dir)
	if err != nil {
		return nil, err
	}
	r, err := g.Grade(ctx, s, options)
	if err == nil && record != nil && record.HiddenCases {
		r.Notes = append(r.Notes, "More cases, hidden from you, will be run when your work is graded.")
	}
	return r, err
}

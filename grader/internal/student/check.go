// Package student implements the commands with which a student checks and hands in their work.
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

// The values of --format and --sandbox that the commands treat specially.
const (
	textFormat       = "text"
	gradescopeFormat = "gradescope"
	wasmSandbox      = "wasm"
)

// CheckOptions holds the arguments and flags of "grader check" and "grader check-all".
type CheckOptions struct {
	Origin    submission.Origin // where the code to grade is
	Exercises []string          // as the user typed them; every exercise if empty
	CaseFiles []string          // more case files, or folders of case files
	Case      string            // run only the cases with this text in their names
	Format    string            // a key of [render.Formats]
	Sandbox   string            // one of [sandbox.Choices]

	Hidden        bool // also run the hidden cases
	Redact        bool // leave the inputs and answers of hidden cases out of the report
	Fresh         bool // run every case, even if its result is remembered
	Verbose       bool // show every case
	FollowThrough bool // let the reference solution stand in for an earlier exercise that fails
	Confine       bool // fail unless the code can be kept away from the user's private files
}

// Check grades one submission, writes its report to env.Out, and reports whether the
// submission passed. An optional exercise counts only when it is asked for by name.
func Check(ctx context.Context, env grading.Env, options CheckOptions) (passed bool, err error) {
	box, err := options.chooseSandbox(env)
	if err != nil {
		return false, err
	}
	var s *submission.Submission
	// The submission is read before the cases, since its imports decide which exercises' cases are needed.
	readSubmission := func(outline *course.Course) (needed []string, _ error) {
		names, err := outline.ResolveNames(options.Exercises...)
		if err != nil {
			return nil, err
		}
		s, err = options.readSubmission(outline)
		if err != nil || len(options.Exercises) == 0 {
			return nil, err
		}
		return s.WithImports(outline, names), nil
	}
	loadOptions := course.Options{Hidden: options.Hidden, Extra: options.CaseFiles, ChooseOnly: readSubmission}
	g, err := env.OpenIn(ctx, box, loadOptions)
	if err != nil {
		return false, err
	}
	defer g.Close()
	gradingOptions, err := options.gradingOptions(g.Course)
	if err != nil {
		return false, err
	}

	style := options.style(env, g.Course)
	showStatus, clearStatus := env.DelayedStatus()
	if options.Format == textFormat {
		gradingOptions.OnFirstFailure = func(e report.Exercise) { showStatus(render.EarlyFailure(e, style)) }
	}
	r, err := grade(ctx, g, s, gradingOptions)
	clearStatus()
	if err != nil {
		return false, err
	}

	noteCorrectedImports(r, s, options.Origin)
	switch {
	case options.Origin == submission.Origin{}:
		noteEditedGivenCode(r, g.Course, style)
	case options.Origin.Solutions:
		noteOutdatedArchive(r, g.Course, env.Style(g.Course))
	}
	if options.Redact {
		r.Redact()
	}
	return options.passes(r), render.Formats[options.Format](env.Out, r, style)
}

// chooseSandbox returns the sandbox that the options ask for. With Confine, it also logs
// which sandbox that is, and returns an error if the user's private files are not safe.
func (o CheckOptions) chooseSandbox(env grading.Env) (sandbox.Sandbox, error) {
	box, err := sandbox.Choose(o.Sandbox, sandbox.Detect(), false)
	if err != nil || !o.Confine {
		return box, err
	}
	box, err = box.WithUnprivilegedUser()
	env.Logf("sandbox in force: %s", box)
	if err == nil && !box.Isolates() {
		env.Logf("This kernel offers no seccomp, so the student's code may reach the network.")
	}
	return box, err
}

// gradingOptions returns what the grader needs to know of the options. It returns an error
// for an unknown exercise, or if FollowThrough is set and c has no solutions.
func (o CheckOptions) gradingOptions(c *course.Course) (grading.Options, error) {
	exercises, err := c.ResolveNames(o.Exercises...)
	if err != nil {
		return grading.Options{}, err
	}
	options := grading.Options{Exercises: exercises, Case: o.Case, Fresh: o.Fresh}
	if o.FollowThrough {
		options.Reference, err = submission.Solutions(c)
	}
	return options, err
}

// readSubmission returns the code to grade. For Gradescope, an upload that is refused
// becomes an empty submission, because the report is the only way to tell the student why.
func (o CheckOptions) readSubmission(c *course.Course) (*submission.Submission, error) {
	s, err := o.Origin.Read(c)
	if o.Format == gradescopeFormat {
		return submission.EmptyIfRefused(s, err)
	}
	return s, err
}

// style returns how to render the report. The commands that the report suggests repeat
// this command's flags, except that "explain" gets no flag that could reveal a hidden case.
func (o CheckOptions) style(env grading.Env, c *course.Course) render.Options {
	explainOptions := CheckOptions{Origin: o.Origin, CaseFiles: o.CaseFiles}
	explainCommand := env.Style(c, explainOptions.rerunFlags()...).Command

	style := env.Style(c, o.rerunFlags()...)
	style.Verbose = o.Verbose
	otherCommand := style.Command
	style.Command = func(args ...string) string {
		if args[0] == "explain" {
			return explainCommand(args...)
		}
		return otherCommand(args...)
	}
	return style
}

// rerunFlags returns the flags that another command needs to grade the same code on the same cases.
func (o CheckOptions) rerunFlags() []string {
	var flags []string
	if o.FollowThrough {
		flags = append(flags, "--follow-through")
	}
	if o.Hidden {
		flags = append(flags, "--hidden")
	}
	if o.Origin.Solutions {
		flags = append(flags, "--solutions")
	}
	if o.Sandbox == wasmSandbox {
		flags = append(flags, "--sandbox", o.Sandbox)
	}
	if o.Origin.Path != "" {
		flags = append(flags, "--submission", o.Origin.Path)
	}
	for _, path := range o.CaseFiles {
		flags = append(flags, "--cases", path)
	}
	return flags
}

// passes reports whether every exercise in r that is required, or was asked for by name, passed.
func (o CheckOptions) passes(r *report.Report) bool {
	askedByName := len(o.Exercises) > 0
	return !slices.ContainsFunc(r.Exercises, func(e report.Exercise) bool {
		return e.Status != report.Passed && (askedByName || !e.Optional)
	})
}

// noteCorrectedImports adds a note to r for each import that the grader has corrected and "go test" will refuse.
// Outside the workspace, only a relative import is sure to be refused, since the module may have another name.
func noteCorrectedImports(r *report.Report, s *submission.Submission, origin submission.Origin) {
	for _, c := range s.CorrectedImports {
		if origin == (submission.Origin{}) || strings.HasPrefix(c.Written, ".") {
			r.Notes = append(r.Notes, fmt.Sprintf("%s:%d: this costs no points, but go test cannot import %q; "+
				"write import %q instead", c.File, c.Line, c.Written, c.Meant))
		}
	}
}

// noteEditedGivenCode adds a note to r if the student has changed the given code. The note
// lists the files and says how to restore them.
func noteEditedGivenCode(r *report.Report, c *course.Course, style render.Options) {
	if edited := workspace.EditedGiven(c); edited != nil {
		r.Notes = append(r.Notes, fmt.Sprintf(
			"You have changed given code: %s. The grader uses its own copy, so only go test sees the change. "+
				"To put it back, keeping a copy of yours: %s",
			strings.Join(edited, ", "), style.Command("reset", "--given")))
	}
}

// noteOutdatedArchive adds a note to r if the course's author has changed the given code
// since "grader stubs" archived it. The note lists the files and says how to archive them.
func noteOutdatedArchive(r *report.Report, c *course.Course, style render.Options) {
	if edited := workspace.EditedGiven(c); edited != nil {
		r.Notes = append(r.Notes, fmt.Sprintf("This used the archived copy of %s. To use it as it is now: %s",
			strings.Join(edited, ", "), style.Command("stubs")))
	}
}

// grade grades a submission, using the results that earlier commands remembered. If the course is a
// workspace and the instructor has hidden cases, the report gets a note that says so.
func grade(
	ctx context.Context, g *grading.Grader, s *submission.Submission, options grading.Options,
) (*report.Report, error) {
	record, err := workspace.ReadRecord(g.Course.Dir)
	if err != nil {
		return nil, err
	}
	options.Memory = g.Builder
	r, err := g.Grade(ctx, s, options)
	if err == nil && record != nil && record.HiddenCases {
		r.Notes = append(r.Notes, "More cases, hidden from you, will be run when your work is graded.")
	}
	return r, err
}

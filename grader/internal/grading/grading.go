// Package grading turns one submission into one report. It gives each exercise's cases to
// their kind of check, adds up the points, and works out which failures follow from others.
package grading

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// newKinds returns every kind of check. Each grader has its own, since a kind may keep things between submissions.
func newKinds() []check.Definition {
	return []check.Definition{
		calls.NewDefinition(),
	}
}

// A Grader grades submissions to one course. It is safe for concurrent use.
type Grader struct {
	check.Tools
	// Kinds holds the kinds of check that the grader can run.
	Kinds []check.Definition
}

// Close tidies the cache of what the grader has built.
func (g *Grader) Close() { g.Builder.Close() }

// Options say what to grade, and how.
type Options struct {
	// Exercises names the exercises to grade. If it is empty, all are graded.
	Exercises []string
	// Case, if set, selects the cases whose names contain it, in any letter case.
	Case string
	// SkipHidden leaves out the hidden cases.
	SkipHidden bool
	// Reference, if set, holds the solutions. An exercise that imports a failing one is then
	// also graded on that one's solution, and keeps the better result.
	Reference *submission.Submission

	// TemporaryBuild keeps what is built from this submission out of the cache.
	TemporaryBuild bool
	// OneOfMany means that this is one of many submissions, which are graded side by side. Each
	// then runs one case at a time, and they share their inputs and the judging of equal answers.
	OneOfMany bool
	// Memory, if set, supplies the results of the exercises for which nothing has changed, and is given the others.
	Memory Memory
	// Fresh ignores what Memory holds. The new results are still stored.
	Fresh bool
	// OnSleep, if set, is called the first time that the submission's code is seen to be asleep.
	OnSleep func()
	// FailFast stops an exercise at its first failure, and does not look for the cause.
	// The cases that it did not reach are left out of the report.
	FailFast bool
	// OnFirstFailure, if set, is called with the first visible failure as soon as that is
	// known. The failure is given as an exercise that has only that case.
	OnFirstFailure func(report.Exercise)
}

// Grade grades a submission. It returns an error only if the grader, the course or the
// machine fails, never for a fault in the submission.
func (g *Grader) Grade(ctx context.Context, s *submission.Submission, options Options) (*report.Report, error) {
	names, err := g.selectExercises(options.Exercises, options.Case)
	if err != nil {
		return nil, err
	}
	jobOptions := check.JobOptions{OneOfMany: options.OneOfMany, TemporaryBuild: options.TemporaryBuild}
	if options.FailFast {
		jobOptions.Mode = check.FailFast
	}
	run, err := g.newRun(s, names, jobOptions, options)
	if err != nil {
		return nil, err
	}
	defer run.job.Close()
	if err := run.gradeExercises(ctx, names, options.Case); err != nil {
		return nil, err
	}
	if err := run.blameDependencies(ctx, names); err != nil {
		return nil, err
	}

	r := &report.Report{
		Version:  report.Version,
		Course:   g.Course.Title,
		Notes:    slices.Clone(s.Notes),
		Sandbox:  g.Sandbox.String(),
		Confined: g.Sandbox.Isolates(),
		Unread:   s.Unread && len(s.Packages) == 0,
	}
	for _, name := range names {
		r.Exercises = append(r.Exercises, withoutMisleadingAdvice(*run.results[name]))
		r.Notes = append(r.Notes, run.results[name].Notes...)
	}
	r.Tally()
	return r, nil
}

// selectExercises returns the named exercises in the course's order, or all of them if none is
// named. If caseFilter is set, it keeps only those that have a case which the filter selects.
func (g *Grader) selectExercises(exercises []string, caseFilter string) (names []string, _ error) {
	selected := func(c *course.Case) bool { return matchesFilter(c, caseFilter) }
	for _, e := range g.Course.Exercises {
		named := len(exercises) == 0 || slices.Contains(exercises, e.Name)
		if named && (caseFilter == "" || slices.ContainsFunc(e.Cases, selected)) {
			names = append(names, e.Name)
		}
	}
	if len(names) == 0 && caseFilter != "" {
		return nil, fmt.Errorf("no case has %q in its name; -v lists them all", caseFilter)
	}
	return names, nil
}

// matchesFilter reports whether a case's name contains filter, in any letter case.
func matchesFilter(c *course.Case, filter string) bool {
	return strings.Contains(strings.ToLower(c.Name), strings.ToLower(filter))
}

// withoutMisleadingAdvice returns e without the advice that better evidence overrules. If another
// exercise must be fixed first, all advice goes. A finding replaces hints, and a diagnosis a general hint.
func withoutMisleadingAdvice(e report.Exercise) report.Exercise {
	causeIsElsewhere := e.FixFirst != ""
	if causeIsElsewhere {
		e.Findings = nil
	}
	for i := range e.Cases {
		c := &e.Cases[i]
		if causeIsElsewhere {
			c.Diagnosis = ""
		}
		if causeIsElsewhere || e.Findings != nil || c.GeneralHint && c.Diagnosis != "" {
			c.Hint = ""
			c.GeneralHint = false
		}
	}
	return e
}

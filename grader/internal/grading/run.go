package grading

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// A gradingRun is the grading of one submission, and its results so far.
type gradingRun struct {
	grader  *Grader
	options Options
	job     *check.Job
	early   *earlyReporter
	results map[string]*report.Exercise

	// kinds has one Kind for each of the grader's Kinds. They can run the exercises of prepared.
	kinds    []check.Kind
	prepared *check.Job

	// timeLeft is what remains of the submission's deadline. Only running cases uses it up, since
	// building has its own limits and depends on the caches.
	timeLeft *time.Duration
	slept    *atomic.Bool // some of the submission's code has been seen asleep
}

// newRun parses the named exercises of a submission. The caller must close the run's job.
func (g *Grader) newRun(
	s *submission.Submission, names []string, jobOptions check.JobOptions, options Options,
) (*gradingRun, error) {
	run := &gradingRun{
		grader: g, options: options, results: map[string]*report.Exercise{},
		timeLeft: new(g.Sandbox.ScaleTimeout(g.Course.Limits.Deadline)), slept: new(atomic.Bool),
	}
	jobOptions.OnSleep = func() {
		if !run.slept.Swap(true) && options.OnSleep != nil {
			options.OnSleep()
		}
	}
	var err error
	run.job, err = check.NewJob(g.Tools, s, names, jobOptions)
	run.early = newEarlyReporter(names, run.importedExercises, options.OnFirstFailure)
	return run, err
}

// prepare makes every kind of check ready for the named exercises, unless they are ready already.
func (run *gradingRun) prepare(ctx context.Context, names []string) error {
	isUnprepared := func(name string) bool { return run.prepared == nil || run.prepared.Packages[name] == nil }
	if !slices.ContainsFunc(names, isUnprepared) {
		return nil
	}
	run.prepared = run.job.Narrowed(names)
	run.kinds = nil
	for _, definition := range run.grader.Kinds {
		kind, err := definition.Prepare(ctx, run.prepared)
		if err != nil {
			return err
		}
		run.kinds = append(run.kinds, kind)
	}
	return nil
}

// gradeExercises gives a result to each of the named exercises that has none. It builds
// and runs, in parallel, those whose outcome is not remembered.
func (run *gradingRun) gradeExercises(ctx context.Context, names []string, caseFilter string) error {
	var toRun []string
	for _, name := range names {
		if run.results[name] != nil {
			continue
		}
		run.results[name] = &report.Exercise{}
		e := run.job.Course.Exercise(name)
		if outcome := run.recall(e, caseFilter); outcome != nil {
			run.setResult(e, outcome)
		} else {
			toRun = append(toRun, name)
		}
	}
	if err := run.prepare(ctx, toRun); err != nil {
		return err
	}
	defer func(start time.Time) { *run.timeLeft -= time.Since(start) }(time.Now())
	deadline, cancel := context.WithTimeoutCause(ctx, *run.timeLeft, check.ErrDeadline)
	defer cancel()
	var group errgroup.Group
	for _, name := range toRun {
		group.Go(check.CatchPanic(name, func() error {
			e := run.job.Course.Exercise(name)
			outcome, err := run.runCases(deadline, e, caseFilter)
			if err == nil {
				err = run.addBadges(ctx, e, outcome)
			}
			if err != nil {
				return err
			}
			// A kind may have cut its explanations short when the deadline passed.
			if deadline.Err() == nil {
				run.remember(e, caseFilter, outcome)
			}
			run.setResult(e, outcome)
			return nil
		}))
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// runCases gives each kind of check its cases of one exercise, and collects what the kinds report.
func (run *gradingRun) runCases(ctx context.Context, e *course.Exercise, filter string) (*exerciseOutcome, error) {
	outcome := &exerciseOutcome{Verdicts: map[string]storedVerdict{}}
	var reporting sync.Mutex
	for i, kind := range run.kinds {
		pass := &check.Pass{
			Exercise: e,
			Cases: slices.DeleteFunc(slices.Clone(e.Cases), func(c *course.Case) bool {
				isOtherKind := c.Format != run.grader.Kinds[i].Format
				return isOtherKind || !matchesFilter(c, filter) || c.Hidden && run.options.SkipHidden
			}),
			Report: func(c *course.Case, verdict report.Case) {
				reporting.Lock()
				defer reporting.Unlock()
				// Code that sleeps has spent its own time, so the machine is not in doubt.
				if verdict.Unreached && run.slept.Load() {
					verdict.Uncertain = false
				}
				outcome.Verdicts[c.Name] = storedVerdictOf(verdict)
			},
			ReportFinding: func(finding report.Finding) {
				reporting.Lock()
				defer reporting.Unlock()
				outcome.Findings = append(outcome.Findings, finding)
			},
			ReportNote: func(note string) {
				reporting.Lock()
				defer reporting.Unlock()
				outcome.Notes = append(outcome.Notes, note)
			},
			ReportFailureEarly: run.early.callbackFor(e.Name),
		}
		if len(pass.Cases) == 0 {
			continue
		}
		if err := kind.Run(ctx, pass); err != nil {
			return nil, err
		}
	}
	return outcome, nil
}

// importedExercises returns the other exercises that one imports, directly or not, in the course's order.
func (run *gradingRun) importedExercises(name string) []string {
	closure := run.job.Packages.ImportClosure(name)
	return slices.DeleteFunc(slices.Clone(run.job.Course.Order), func(other string) bool {
		return other == name || !slices.Contains(closure, other)
	})
}

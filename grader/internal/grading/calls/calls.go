// Package calls is the kind of check that calls a student's functions with plain data.
//
// The functions run in a worker process, and their results are judged outside it, so a
// result cannot be forged. The cases that call the same functions share one call queue,
// and the queues of an exercise run in parallel.
package calls

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/report"
)

// NewDefinition returns the entry for function calls in one grader's list of kinds.
func NewDefinition() check.Definition {
	memo := new(judge.Memo)
	return check.Definition{Prepare: func(ctx context.Context, job *check.Job) (check.Kind, error) {
		r, err := newRunner(ctx, job)
		if job.OneOfMany {
			r.memo = memo
		}
		return r, err
	}}
}

// A runner runs the function-call cases of one submission.
type runner struct {
	*program
	workers workerPool
	memo    *judge.Memo // nil unless other submissions are being graded too

	// keepResults retains each exercise's results in kept, so that its calls can be replayed.
	keepResults bool
	kept        sync.Map // from an exercise's name to its *caseResults
}

// newRunner builds the job's exercises.
func newRunner(ctx context.Context, job *check.Job) (*runner, error) {
	r := &runner{keepResults: job.Mode == check.ForReplay}
	job.OnClose(r.workers.close)
	var err error
	r.program, err = buildProgram(ctx, job, "")
	return r, err
}

// A caseResult is what came of one case.
type caseResult struct {
	*course.Case
	verdict *report.Case   // nil until the case is decided
	attempt *judge.Attempt // nil if no call was made
}

// caseResults holds the results of some of an exercise's cases.
type caseResults struct {
	all []*caseResult
	// stopped is set when a mode other than check.Complete has left cases out.
	stopped atomic.Bool
}

// attempts returns the attempt of each case for which a call was made.
func (results *caseResults) attempts() (all []judge.Attempt) {
	for _, result := range results.all {
		if result.attempt != nil {
			all = append(all, *result.attempt)
		}
	}
	return all
}

// Run implements [check.Kind].
func (r *runner) Run(ctx context.Context, pass *check.Pass) error {
	results, err := r.runCases(ctx, pass)
	if err != nil {
		return err
	}
	for _, note := range r.notesAboutGoTest(pass.Exercise.Name) {
		pass.ReportNote(note)
	}
	if r.keepResults {
		r.kept.Store(pass.Exercise.Name, results)
	}
	if r.Mode != check.FailFast {
		if err := r.addDiagnoses(ctx, pass.Exercise, results); err != nil {
			return err
		}
		if err := r.reportFindings(ctx, pass, results); err != nil {
			return err
		}
	}
	for _, result := range results.all {
		if result.verdict == nil {
			continue
		}
		var called *signature.Func
		if result.attempt != nil {
			called = result.attempt.Func()
		}
		pass.Report(result.Case, r.forStudent(pass.Exercise.Name, called, *result.verdict))
	}
	return nil
}

// runCases returns a result for each case of a pass, in order, and does not call pass.Report. It runs the
// cases that the source, the forbid rules and the init functions leave undecided, and then checks the
// growth rules. If the job's mode stops it early (see [callQueue.runCases]), the results are marked as
// stopped, the cases that were left out have no verdict, and the growth rules are not checked.
// An error is the fault of the machine or the course, and never of the submission.
func (r *runner) runCases(ctx context.Context, pass *check.Pass) (*caseResults, error) {
	e := pass.Exercise
	initVerdict, err := r.checkInit(ctx, e.Name)
	if err != nil {
		return nil, err
	}
	ruleVerdicts, err := r.checkForbidRules(ctx, e)
	if err != nil {
		return nil, err
	}
	verdictWithoutCalling := r.verdictsWithoutCalling(e, ruleVerdicts, initVerdict)
	results := &caseResults{}
	queues := map[string][]*caseResult{}
	for _, c := range pass.Cases {
		result := &caseResult{Case: c, verdict: verdictWithoutCalling(c)}
		results.all = append(results.all, result)
		if result.verdict == nil {
			queues[queueKey(c)] = append(queues[queueKey(c)], result)
		}
	}
	var group errgroup.Group
	for _, cases := range queues {
		group.Go(check.CatchPanic(e.Name, func() error { return r.runQueue(ctx, pass, cases, &results.stopped) }))
	}
	if err := group.Wait(); err != nil || results.stopped.Load() {
		return results, err
	}
	return results, r.checkGrowthRules(ctx, e, results)
}

// queueKey returns a key that is the same for the cases that call the same set of functions.
func queueKey(c *course.Case) string {
	var names []string
	for _, call := range c.Series() {
		names = append(names, call.Func.ID())
	}
	slices.Sort(names)
	return fmt.Sprint(slices.Compact(names))
}

// runQueue decides cases that share a call queue, and then makes their failures easier to follow.
func (r *runner) runQueue(ctx context.Context, pass *check.Pass, cases []*caseResult, stopped *atomic.Bool) error {
	exercise := pass.Exercise.Name
	queue := r.newQueue(ctx, exercise)
	defer queue.close()
	queue.runCases(cases, stopped, func(c *course.Case, a judge.Attempt) {
		if pass.ReportFailureEarly == nil || c.Hidden {
			return
		}
		if verdict := r.judge().Verdict(a); verdict.Status == report.Failed {
			pass.ReportFailureEarly(r.forStudent(exercise, a.Func(), verdict))
		}
	})
	queue.close()
	notReached, err := r.verdictForError(ctx, exercise, queue.err)
	failed := func(result *caseResult) bool { return result.attempt != nil && !result.attempt.Passed() }
	// A call that ran out of time may be reported as another fault, and it shortens the limits of later calls.
	timed := queue.ranOutOfTime
	if r.Mode != check.FailFast && slices.ContainsFunc(cases, failed) {
		finished := r.minimizeFailures(ctx, exercise, cases)
		timed = timed || !finished
	}
	for _, result := range cases {
		result.verdict = notReached
		if result.attempt != nil {
			result.verdict = new(r.judge().Verdict(*result.attempt))
			result.verdict.Timed = result.verdict.Timed || timed
		}
	}
	return err
}

// judge returns a judge that can explain attempts, but cannot make calls.
func (r *runner) judge() judge.Judge { return judge.Judge{Course: r.Course} }

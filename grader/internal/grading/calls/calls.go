// Package calls is the kind of check that calls a student's functions with plain data.
//
// The functions run in a worker process, and their results are judged outside it, so a
// result cannot be forged. The cases that call the same functions share one call queue,
// and the queues of an exercise run in parallel.
package calls

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/build"
)

// Definition is the entry for function calls in the list of kinds.
var Definition = check.Definition{
	Prepare: func(ctx context.Context, job *check.Job) (check.Kind, error) { return newRunner(ctx, job) },
}

// A runner runs the function-call cases of one submission.
type runner struct {
	*program
	workers workerPool
	inputs  judge.InputCache

	// keepResults retains each exercise's results in kept, so that its calls can be replayed.
	keepResults bool
	kept        sync.Map // from an exercise's name to its *caseResults
}

// newRunner builds the job's exercises.
func newRunner(ctx context.Context, job *check.Job) (*runner, error) {
	r := &runner{keepResults: job.Mode == check.ForReplay}
	job.OnClose(r.workers.close)
	var options build.Options
	// The linker leaves the other processors idle, so inputs are generated while it runs.
	linking, linked := context.WithCancel(ctx)
	defer linked()
	if job.Mode == check.Complete && !job.Serial && runtime.GOMAXPROCS(0) > 1 {
		options.BeforeLink = func(exercises []string) {
			var cases []*course.Case
			for _, name := range exercises {
				if slices.Contains(job.Exercises, name) {
					cases = append(cases, job.Course.Exercise(name).Cases...)
				}
			}
			go r.inputs.Prefill(linking, cases)
		}
	}
	var err error
	r.program, err = buildProgram(ctx, job, options)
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
	if r.keepResults {
		r.kept.Store(pass.Exercise.Name, results)
	}
	if r.Mode != check.FailFast {
		if err := r.addDiagnoses(ctx, pass.Exercise, results); err != nil {
			return err
		}
		for _, finding := range r.findings(pass.Exercise, results) {
			pass.ReportFinding(finding)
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

// runCases decides the cases of a pass, and does not report them.
func (r *runner) runCases(ctx context.Context, pass *check.Pass) (*caseResults, error) {
	e := pass.Exercise
	initVerdict, err := r.checkInit(ctx, e.Name)
	if err != nil {
		return nil, err
	}
	verdictWithoutCalling := r.verdictsWithoutCalling(e, initVerdict)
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
	if r.Mode != check.FailFast && slices.ContainsFunc(cases, failed) {
		r.minimizeFailures(ctx, exercise, cases)
	}
	for _, result := range cases {
		result.verdict = notReached
		if result.attempt != nil {
			result.verdict = new(r.judge().Verdict(*result.attempt))
		}
	}
	return err
}

// judge returns a judge that can explain attempts, but cannot make calls.
func (r *runner) judge() judge.Judge { return judge.Judge{Course: r.Course} }

// checkGrowthRules fails the passed cases of each function that breaks a growth rule.
func (r *runner) checkGrowthRules(ctx context.Context, e *course.Exercise, results *caseResults) error {
	atStake := func(rule *course.Rule, result *caseResult) bool {
		return rule.Growth != nil && result.Uses(rule.Func) && result.verdict.Status == report.Passed
	}
	verdicts := make([]*report.Case, len(e.Rules))
	var group errgroup.Group
	for i, rule := range e.Rules {
		if slices.ContainsFunc(results.all, func(result *caseResult) bool { return atStake(rule, result) }) {
			group.Go(check.CatchPanic(e.Name, func() (err error) {
				verdicts[i], err = r.checkGrowthRule(ctx, rule)
				return err
			}))
		}
	}
	err := group.Wait()
	for i, rule := range e.Rules {
		for _, result := range results.all {
			if verdicts[i] != nil && atStake(rule, result) {
				result.verdict = verdicts[i]
			}
		}
	}
	return err
}

// checkGrowthRule measures a function, and returns the verdict on its cases if it breaks the rule, or nil.
func (r *runner) checkGrowthRule(ctx context.Context, rule *course.Rule) (*report.Case, error) {
	queue := r.newQueue(ctx, rule.Func.Package)
	defer queue.close()
	queue.acquireProcessor()
	j := judge.Judge{Course: r.Course, Call: queue.call}
	verdict := j.Growth(rule)
	if queue.wasKilled {
		verdict = j.Growth(rule)
	}
	notReached, err := r.verdictForError(ctx, rule.Func.Package, queue.err)
	return cmp.Or(notReached, verdict), err
}

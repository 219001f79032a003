package grading

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/worker"
)

// A pace divides the limits on steps and on time.
type pace struct{ steps, time int }

var full, brisk, hasty, token = pace{1, 1}, pace{20, 10}, pace{1000, 30}, pace{50_000, 100}

// patience is how often one function may use up its full limits.
const patience = 3

// A runner runs the cases of one exercise.
//
// A function that never ends would use its whole budget on every case. So once
// it has hit a limit, its later cases are hasty. If it turns out to return on
// some input, those that were cut short are run again: in full, or once patience
// has run out, briskly. And once a submission has wasted two whole clocks on
// functions that never return, the others start hasty and go on at a token pace.
type runner struct {
	judge.Judge
	ctx    context.Context
	worker *worker.Worker
	err    error // the first failure to make a call at all

	wasted   *atomic.Int64 // by the whole submission, in nanoseconds
	funcs    map[*signature.Func]*history
	hidden   bool // the process has seen a hidden input
	again    bool // every case has been run once
	cutShort bool // in the current case
}

type history struct {
	returned bool
	overruns int        // of the full limits
	fault    call.Fault // the limit that it ran into when it was given longest
}

func (b *built) worker(name string) *worker.Worker {
	return &worker.Worker{Program: b.targets[name].Program, Limits: b.Course.Limits, Sandbox: b.Sandbox}
}

func (b *built) runner(name string) *runner {
	r := &runner{
		ctx: b.ctx, worker: b.worker(name), wasted: &b.wasted, funcs: map[*signature.Func]*history{},
	}
	for _, f := range b.Course.Exercise(name).Package.Funcs {
		r.funcs[f] = &history{}
	}
	r.Judge = judge.Judge{Course: b.Course, Call: r.call}
	return r
}

func (r *runner) pace(past *history) pace {
	hopeless := !past.returned && time.Duration(r.wasted.Load()) >= 2*r.worker.Limits.Time
	switch {
	case r.again && past.overruns >= patience:
		return brisk
	case r.again:
		return full
	case hopeless && past.fault != call.None:
		return token
	case hopeless, past.fault != call.None:
		return hasty
	}
	return full
}

func (r *runner) call(f *signature.Func, args []value.Value) call.Outcome {
	if r.err != nil {
		return call.Outcome{Fault: call.Exit}
	}
	past, limits, start := r.funcs[f], r.worker.Limits, time.Now()
	p := r.pace(past)
	var outcome call.Outcome
	outcome, r.err = r.worker.Call(r.ctx, call.Request{Func: f.ID(), Args: args, Steps: limits.Steps / p.steps}, limits.Time/time.Duration(p.time))
	switch {
	case outcome.Fault == call.None:
		past.returned = true
	case outcome.Fault.Overran() && p == full:
		past.overruns, past.fault = past.overruns+1, outcome.Fault
		if !past.returned {
			r.wasted.Add(int64(time.Since(start)))
		}
	case outcome.Fault.Overran():
		// It was stopped before it could show which limit it was heading for.
		past.fault = cmp.Or(past.fault, outcome.Fault)
		r.cutShort, outcome.Fault = true, past.fault
	}
	return outcome
}

// prepare readies the worker for a hidden or a visible input. A process that has
// seen a hidden one could print it during a visible one, so it is replaced.
func (r *runner) prepare(hidden bool) {
	if r.hidden && !hidden {
		r.worker.Stop()
	}
	r.hidden = hidden
}

func (r *runner) run(c *course.Case) report.Case {
	r.prepare(c.Hidden)
	r.cutShort = false
	return r.Run(c)
}

// runAll fills in the open verdicts, and returns how many verdicts there are.
func (r *runner) runAll(cases []*course.Case, verdicts []report.Case, open []int, quick bool) int {
	var cut []int
	for _, i := range open {
		verdicts[i] = r.run(cases[i])
		if quick && verdicts[i].Status != report.Passed {
			return i + 1
		}
		if r.cutShort {
			cut = append(cut, i)
		}
	}
	r.again = true
	for _, i := range cut {
		if r.funcs[cases[i].Func].returned {
			verdicts[i] = r.run(cases[i])
		}
	}
	return len(verdicts)
}

// checkGrowth takes back the passes of a function that is too slow.
func (r *runner) checkGrowth(rule *course.Rule, cases []*course.Case, verdicts []report.Case) {
	var passed []int
	for i, c := range cases {
		if rule.Growth != nil && c.Func == rule.Func && verdicts[i].Status == report.Passed {
			passed = append(passed, i)
		}
	}
	if len(passed) == 0 {
		return
	}
	r.prepare(false)
	if verdict := r.Growth(rule); verdict != nil {
		for _, i := range passed {
			verdicts[i] = *verdict
		}
	}
}

// findLeak explains a wrong answer that is right in a fresh process. Without
// this, the command that reruns the case alone would seem to contradict the report.
func (r *runner) findLeak(cases []*course.Case, verdicts []report.Case) {
	i := slices.IndexFunc(verdicts, func(v report.Case) bool { return v.Reason == report.Wrong })
	if i < 0 || cases[i].Generated != nil {
		return
	}
	r.worker.Stop()
	if r.run(cases[i]).Status == report.Passed {
		verdicts[i].Diagnosis = "This passes when it runs alone: a package-level variable may be keeping something from an earlier call."
	}
}

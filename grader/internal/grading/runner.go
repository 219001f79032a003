package grading

import (
	"context"
	"slices"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/judge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/signature"
	"example.com/huffgrade/grader/internal/worker"
)

// A pace divides the limits on steps and on time.
type pace struct{ steps, time int }

var full, brisk, hasty = pace{1, 1}, pace{20, 10}, pace{1000, 30}

// patience is how often one function may use up its full limits.
const patience = 3

// A runner runs the cases of one exercise.
//
// A function that never ends would use its whole budget on every case. So once
// it has hit a limit, its later cases are hasty. If it turns out to return on
// some input, those that were cut short are run again: in full, or once patience
// has run out, briskly.
type runner struct {
	judge.Judge
	ctx    context.Context
	worker *worker.Worker
	err    error // the first failure to make a call at all

	funcs    map[*signature.Func]*history
	hidden   bool // the process has seen a hidden input
	again    bool // every case has been run once
	cutShort bool // in the current case
}

type history struct {
	returned bool
	overruns int        // of the full limits
	fault    call.Fault // the last of them
}

func (b *built) runner(name string) *runner {
	r := &runner{
		ctx: b.ctx, funcs: map[*signature.Func]*history{},
		worker: &worker.Worker{Program: b.targets[name].Program, Limits: b.Course.Limits, Sandbox: b.Sandbox},
	}
	for _, f := range b.Course.Exercise(name).Package.Funcs {
		r.funcs[f] = &history{}
	}
	r.Judge = judge.Judge{Course: b.Course, Call: r.call}
	return r
}

func (r *runner) call(f *signature.Func, args []value.Value) call.Outcome {
	past, p := r.funcs[f], full
	if past.overruns > 0 && !r.again {
		p = hasty
	} else if past.overruns >= patience {
		p = brisk
	}
	outcome := call.Outcome{Fault: call.Exit}
	if limits := r.worker.Limits; r.err == nil {
		request := call.Request{Func: f.ID(), Args: args, Steps: limits.Steps / p.steps}
		outcome, r.err = r.worker.Call(r.ctx, request, limits.Time/time.Duration(p.time))
	}
	switch {
	case outcome.Fault == call.None:
		past.returned = true
	case outcome.Fault.Overran() && p == full:
		past.overruns, past.fault = past.overruns+1, outcome.Fault
	case outcome.Fault.Overran():
		// It was stopped before it could show which limit it was heading for.
		r.cutShort, outcome.Fault = true, past.fault
	}
	return outcome
}

func (r *runner) run(c *course.Case) report.Case {
	// A process that has seen a hidden input could print it during a visible case.
	if r.hidden && !c.Hidden {
		r.worker.Stop()
	}
	r.hidden, r.cutShort = c.Hidden, false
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
	if r.hidden {
		r.worker.Stop()
	}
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

package grading

import (
	"context"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/judge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/signature"
	"example.com/huffgrade/grader/internal/worker"
)

// These divide the limits of a function that has run into one of them.
const stepHaste, clockHaste = 1000, 30

// A runner runs the cases of one exercise.
//
// A function that never ends would use its whole budget on every case. So once
// it has hit a limit, its later cases get a fraction. If it turns out to return
// on some input, the cases that were cut short are run again in full.
type runner struct {
	judge.Judge
	ctx    context.Context
	worker *worker.Worker
	err    error // the first failure to make a call at all

	hidden   bool // the process has seen a hidden input
	patient  bool
	overran  map[*signature.Func]call.Fault
	returned map[*signature.Func]bool
	cutShort bool // in the current case
}

func (b *built) runner(name string) *runner {
	r := &runner{
		ctx: b.ctx, worker: &worker.Worker{Program: b.targets[name].Program, Limits: b.Course.Limits, Sandbox: b.Sandbox},
		overran: map[*signature.Func]call.Fault{}, returned: map[*signature.Func]bool{},
	}
	r.Judge = judge.Judge{Course: b.Course, Call: r.call}
	return r
}

func (r *runner) call(f *signature.Func, args []value.Value) call.Outcome {
	steps, limit := r.worker.Limits.Steps, r.worker.Limits.Time
	hasty := r.overran[f] != call.None && !r.patient
	if hasty {
		steps, limit = steps/stepHaste, limit/clockHaste
	}
	outcome := call.Outcome{Fault: call.Exit}
	if r.err == nil {
		outcome, r.err = r.worker.Call(r.ctx, call.Request{Func: f.ID(), Args: args, Steps: steps}, limit)
	}
	switch outcome.Fault {
	case call.None:
		r.returned[f] = true
	case call.Steps, call.Clock, call.Memory, call.Stack, call.Output:
		if r.cutShort = r.cutShort || hasty; hasty {
			// It was stopped before it could show which limit it was heading for.
			outcome.Fault = r.overran[f]
		}
		r.overran[f] = outcome.Fault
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
		if verdicts[i] = r.run(cases[i]); quick && verdicts[i].Status != report.Passed {
			return i + 1
		}
		if r.cutShort {
			cut = append(cut, i)
		}
	}
	r.patient = true
	for _, i := range cut {
		if r.returned[cases[i].Func] {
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

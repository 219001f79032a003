// Package demo lets a kit's demo call a student's functions.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/judge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/signature"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/worker"
	"example.com/huffgrade/grader/kit"
)

// MaxTextBytes is the size of the longest text that a demo takes.
const MaxTextBytes = 16 << 20

// A Caller provides [kit.Stage.Call].
type Caller struct {
	// Err is the first failure that was the machine's, not the student's.
	Err error

	ctx        context.Context
	grader     *grading.Grader
	submission *submission.Submission
	limits     course.Limits
	workers    map[string]*worker.Worker
}

// NewCaller returns a caller whose limits leave room for a text of this size.
func NewCaller(ctx context.Context, g *grading.Grader, s *submission.Submission, textBytes int) *Caller {
	limits := g.Course.Limits
	grow := func(limit *int, perByte int) {
		*limit = int(min(int64(*limit)+int64(perByte)*int64(textBytes), math.MaxInt))
	}
	grow(&limits.Steps, 500)
	grow(&limits.Memory, 250)
	grow(&limits.Stack, 200) // the challenge's decoder recurses once a word
	grow(&limits.Answer, 30)
	limits.Time *= time.Duration(2 + textBytes>>18)
	return &Caller{ctx: ctx, grader: g, submission: s, limits: limits, workers: map[string]*worker.Worker{}}
}

// Close ends the workers.
func (c *Caller) Close() {
	for _, w := range c.workers {
		w.Stop()
	}
}

// Call calls the function named fn.
func (c *Caller) Call(fn string, args ...kit.Value) ([]kit.Value, int, error) {
	exercise, _, _ := strings.Cut(fn, ".")
	e := c.grader.Course.Exercise(exercise)
	if e == nil {
		return nil, 0, fmt.Errorf("this course has no exercise %s", exercise)
	}
	i := slices.IndexFunc(e.Package.Funcs, func(f *signature.Func) bool { return f.ID() == fn })
	if i < 0 {
		return nil, 0, fmt.Errorf("this course has no function %s", fn)
	}
	f := e.Package.Funcs[i]
	target, err := c.grader.Program(c.ctx, c.submission, f)
	if c.Err = cmp.Or(c.Err, err); err != nil {
		return nil, 0, err
	}
	if target.Verdict != nil {
		return nil, 0, unfinished(exercise, *target.Verdict)
	}
	if c.workers[exercise] == nil {
		c.workers[exercise] = &worker.Worker{Program: target.Program, Limits: c.limits, Sandbox: c.grader.Sandbox}
	}
	outcome, err := c.workers[exercise].Call(c.ctx, call.Request{Func: fn, Args: args, Steps: c.limits.Steps}, c.limits.Time)
	if failure, ok := errors.AsType[*worker.InitError](err); ok {
		outcome = failure.Outcome
	} else if c.Err = cmp.Or(c.Err, err); err != nil {
		return nil, 0, err
	}
	switch outcome = judge.Conformed(outcome, f); {
	case outcome.Fault != call.None:
		roomy := *c.grader.Course
		roomy.Limits = c.limits
		return nil, 0, unfinished(exercise, judge.Fault(&roomy, exercise, outcome))
	case outcome.Err != nil:
		return nil, 0, fmt.Errorf("%s returned the error %q; check the exercise %s", fn, outcome.Err.Text, exercise)
	}
	return outcome.Results, outcome.AllSteps, nil
}

func unfinished(exercise string, verdict report.Case) error {
	switch verdict.Status {
	case report.Blocked:
		return errors.New(verdict.Message)
	case report.Todo:
		return fmt.Errorf("this needs the exercise %s, where %s", exercise, verdict.Message)
	}
	return fmt.Errorf("the exercise %s fails: %s", exercise, verdict.Message)
}

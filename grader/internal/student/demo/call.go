package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// A caller calls a student's functions for a demo.
type caller struct {
	course  *course.Course
	session *calls.Session
	// graderErr is the first error that came from the grader and not from the student's code.
	graderErr error
}

// call calls the function with a name such as "decode.Decode", and returns its results. If the function is
// not written, crashes or returns an error, call returns an error that is ready to show. The first error that
// is the grader's own is also kept in c.graderErr.
func (c *caller) call(ctx context.Context, name string, args []kit.Value) (kit.Answer, error) {
	fn := findFunc(c.course, name)
	if fn == nil {
		return kit.Answer{}, fmt.Errorf("this course has no function %s", name)
	}
	request := call.Request{Args: kitbridge.UnwrapAll(args)}
	outcome, verdict, err := c.session.Call(ctx, fn.Package, judge.Invocation{Func: fn, Request: request})
	switch {
	case err != nil:
		c.graderErr = cmp.Or(c.graderErr, err)
		return kit.Answer{}, err
	case verdict != nil:
		return kit.Answer{}, verdictError(fn.Package, verdict)
	case outcome.Err != nil:
		return kit.Answer{}, fmt.Errorf("%s returned the error %q; check the exercise %s",
			name, outcome.Err.Text, fn.Package)
	}
	return kit.Answer{Results: kitbridge.WrapAll(outcome.Results), Steps: outcome.Steps}, nil
}

// findFunc returns the function of an exercise that has a name such as "decode.Decode", or nil.
func findFunc(c *course.Course, name string) *signature.Func {
	exercise, funcName, _ := strings.Cut(name, ".")
	if e := c.Exercise(exercise); e != nil {
		return e.Package.Func(funcName)
	}
	return nil
}

// verdictError returns an error that tells the student why a call in an exercise gave no results.
func verdictError(exercise string, verdict *report.Case) error {
	switch verdict.Status {
	case report.Blocked:
		return errors.New(verdict.Message)
	case report.Todo:
		return fmt.Errorf("this needs the exercise %s, where %s", exercise, verdict.Message)
	}
	return fmt.Errorf("the exercise %s fails: %s", exercise, verdict.Message)
}

// scaleLimits returns limits raised in proportion to the size of the demo's text. The time
// limit is doubled, and then grows by its original length for every 256 KiB of text.
func scaleLimits(limits course.Limits, textBytes int) course.Limits {
	raise := func(limit, perByte int) int {
		return int(min(int64(limit)+int64(perByte)*int64(textBytes), math.MaxInt))
	}
	limits.Steps = raise(limits.Steps, 500)
	limits.Memory = raise(limits.Memory, 250)
	limits.Stack = raise(limits.Stack, 200) // a recursion may go as deep as the text is long
	limits.Answer = raise(limits.Answer, 30)
	limits.Time *= time.Duration(2 + textBytes/(256<<10))
	return limits
}

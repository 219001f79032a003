// Package demo lets a kit's demo call a student's functions.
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
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/kit"
)

// MaxTextBytes is the size of the longest text that a demo takes.
const MaxTextBytes = 16 << 20

// Run runs the course's demo on stage, whose Call it provides. complete is false
// if the student's code was not ready for all of it.
func Run(ctx context.Context, g *grading.Grader, s *submission.Submission, stage kit.Stage) (complete bool, err error) {
	session := g.Session(s, roomFor(len(stage.Text), g.Course.Limits))
	defer session.Close()
	stage.Call = func(fn string, args ...kit.Value) (kit.Answer, error) {
		f := find(g.Course, fn)
		if f == nil {
			return kit.Answer{}, fmt.Errorf("this course has no function %s", fn)
		}
		outcome, verdict, callErr := session.Call(ctx, f, kitbridge.OpenAll(args))
		err = cmp.Or(err, callErr)
		switch {
		case callErr != nil:
			return kit.Answer{}, callErr
		case verdict != nil:
			return kit.Answer{}, unfinished(f.Package, verdict)
		case outcome.Err != nil:
			return kit.Answer{}, fmt.Errorf("%s returned the error %q; check the exercise %s", fn, outcome.Err.Text, f.Package)
		}
		return kit.Answer{Results: kitbridge.SealAll(outcome.Results), Steps: outcome.AllSteps}, nil
	}
	complete = g.Course.Kit.Demo(stage) == nil
	return complete, err
}

// roomFor widens limits in proportion to a text's size.
func roomFor(textBytes int, limits course.Limits) course.Limits {
	grow := func(limit *int, perByte int) {
		*limit = int(min(int64(*limit)+int64(perByte)*int64(textBytes), math.MaxInt))
	}
	grow(&limits.Steps, 500)
	grow(&limits.Memory, 250)
	grow(&limits.Stack, 200) // a recursion may go as deep as the text is long
	grow(&limits.Answer, 30)
	limits.Time *= time.Duration(2 + textBytes>>18)
	return limits
}

func find(c *course.Course, fn string) *signature.Func {
	exercise, _, _ := strings.Cut(fn, ".")
	if e := c.Exercise(exercise); e != nil {
		for _, f := range e.Package.Funcs {
			if f.ID() == fn {
				return f
			}
		}
	}
	return nil
}

func unfinished(exercise string, verdict *report.Case) error {
	switch verdict.Status {
	case report.Blocked:
		return errors.New(verdict.Message)
	case report.Todo:
		return fmt.Errorf("this needs the exercise %s, where %s", exercise, verdict.Message)
	}
	return fmt.Errorf("the exercise %s fails: %s", exercise, verdict.Message)
}

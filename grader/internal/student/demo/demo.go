// Package demo lets a kit's demo call a student's functions.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/kit"
)

// Run shows the course's demo, and saves its pictures in a folder if one is named.
// complete is false if the student's code was not ready for all of it.
func Run(ctx context.Context, env grading.Env, whose submission.Origin, pictures string, args []string) (complete bool, err error) {
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return false, err
	}
	defer g.Close()
	if g.Course.Kit.Demo == nil {
		return false, errors.New("this course has no demo")
	}
	if info, err := os.Stat(pictures); err == nil && !info.IsDir() {
		return false, fmt.Errorf("--svg needs a folder, and %s is a file; write demo FILE --svg DIR", pictures)
	}
	stage := kit.Stage{Out: safeWriter{env.Out}}
	if stage.Title, stage.Text, err = readText(ctx, g.Course, args); err != nil {
		return false, err
	}
	s, err := whose.Read(g.Course)
	if err != nil {
		return false, err
	}
	var saveErr error
	if pictures != "" {
		stage.Save = func(name, svg string) error {
			path := filepath.Join(pictures, name)
			saveErr = cmp.Or(saveErr, textfile.Write(path, []byte(svg)))
			if saveErr == nil {
				env.Printf("wrote %s", path)
			}
			return saveErr
		}
	}
	if complete, err = perform(ctx, g, s, stage); !complete {
		return false, cmp.Or(err, saveErr)
	}
	return true, nil
}

// A safeWriter keeps a kit from passing a student's text to the terminal as it is.
type safeWriter struct{ io.Writer }

func (w safeWriter) Write(p []byte) (int, error) {
	_, err := io.WriteString(w.Writer, plain.Escape(string(p)))
	return len(p), err
}

// perform runs the demo on stage, whose Call it provides.
func perform(ctx context.Context, g *grading.Grader, s *submission.Submission, stage kit.Stage) (complete bool, err error) {
	session := g.Session(s, func(l course.Limits) course.Limits { return roomFor(len(stage.Text), l) })
	defer session.Close()
	stage.Call = func(fn string, args ...kit.Value) (kit.Answer, error) {
		f := find(g.Course, fn)
		if f == nil {
			return kit.Answer{}, fmt.Errorf("this course has no function %s", fn)
		}
		outcome, verdict, callErr := session.Call(ctx, f.Package, judge.Call{Func: f, Request: call.Request{Args: kitbridge.UnwrapAll(args)}})
		err = cmp.Or(err, callErr)
		switch {
		case callErr != nil:
			return kit.Answer{}, callErr
		case verdict != nil:
			return kit.Answer{}, unfinished(f.Package, verdict)
		case outcome.Err != nil:
			return kit.Answer{}, fmt.Errorf("%s returned the error %q; check the exercise %s", fn, outcome.Err.Text, f.Package)
		}
		return kit.Answer{Results: kitbridge.WrapAll(outcome.Results), Steps: outcome.Steps}, nil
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
	exercise, name, _ := strings.Cut(fn, ".")
	if e := c.Exercise(exercise); e != nil {
		return e.Package.Func(name)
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

// Package class grades every student of an export into a folder.
package class

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/submission"
)

// A Class is one run of "grader grade".
type Class struct {
	Grader     *grading.Grader
	Out        Folder
	Reference  *submission.Submission // for follow-through, or nil
	ShowHidden bool
	Progress   console.Console

	setup string       // a digest of all but the submission that a grade depends on
	quiet sync.RWMutex // shared while grading; held alone to rerun what a busy machine may have failed
}

// A Row is one student's outcome.
type Row struct {
	*platform.Student
	Summary
	Reused bool  // an earlier run's result still stood
	Err    error // the grader or the machine failed, so there is no score
}

// Attention lists all that a person should know of the row.
func (r Row) Attention() []string {
	if r.Err != nil {
		return append(slices.Clone(r.Notes), "NOT GRADED: "+r.Err.Error())
	}
	return slices.Concat(r.Notes, r.Flags)
}

// Grade grades the students and writes each one's files as soon as they are
// ready. It stops early only if it cannot write.
func (c *Class) Grade(ctx context.Context, students []*platform.Student) ([]Row, error) {
	var err error
	if c.setup, err = c.digestSetup(); err != nil {
		return nil, err
	}
	rows := make([]Row, len(students))
	return rows, c.Progress.Each(ctx, "grading", len(students), func(ctx context.Context, i int) (err error) {
		rows[i], err = c.student(ctx, students[i])
		return err
	})
}

func (c *Class) student(ctx context.Context, student *platform.Student) (Row, error) {
	row := Row{Student: student}
	s, err := submission.OrEmpty(c.read(student))
	if err != nil {
		row.Err = err
		return row, c.Out.forget(student.Key)
	}
	inputs := digest(c.setup, s.Digest(), student.Name)
	if summary := c.Out.recall(student.Key, inputs); summary != nil {
		row.Summary, row.Reused = *summary, true
		return row, nil
	}
	if err := c.Out.forget(student.Key); err != nil {
		return row, err
	}
	r, err := c.grade(ctx, s)
	row.Err = err
	if err != nil {
		return row, ctx.Err()
	}
	r.Student, row.Summary = student.Name, summarise(r, inputs, s)
	if !c.ShowHidden {
		r.Redact()
	}
	return row, c.Out.keep(student.Key, r, s, row.Summary)
}

func (c *Class) read(student *platform.Student) (*submission.Submission, error) {
	entries, err := student.Entries()
	if err != nil {
		return nil, err
	}
	return submission.FromEntries(c.Grader.Course, entries, "")
}

func (c *Class) grade(ctx context.Context, s *submission.Submission) (*report.Report, error) {
	// Students are graded side by side, so each takes one processor.
	options := grading.Options{Reference: c.Reference, Disposable: true, Serial: true}
	c.quiet.RLock()
	r, err := c.Grader.Grade(ctx, s, options)
	c.quiet.RUnlock()
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.Exercises, doubtful) {
		return r, nil
	}
	// The doubt spreads to whatever imports the exercise.
	for _, e := range r.Exercises {
		if e.Status == report.Failed || e.Status == report.Blocked || e.Borrowed != nil {
			options.Exercises = append(options.Exercises, e.Name)
		}
	}
	c.quiet.Lock()
	defer c.quiet.Unlock()
	again, err := c.Grader.Grade(ctx, s, options)
	if err != nil {
		return nil, fmt.Errorf("rerunning what ran out of time: %w", err)
	}
	for _, e := range again.Exercises {
		*r.Exercise(e.Name) = e
	}
	r.Tally()
	return r, nil
}

func doubtful(e report.Exercise) bool {
	return slices.ContainsFunc(e.Cases, func(c report.Case) bool { return c.Doubtful })
}

// Package class grades every student of an export into a folder.
package class

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/submission"
)

// A class is one run of "grader grade".
type class struct {
	console.Console
	grader     *grading.Grader
	only       []string // in the course's order; nil for all
	exercises  []*course.Exercise
	maxScore   float64
	reference  *submission.Submission // for follow-through, or nil
	showHidden bool
	terms      *term.Terms
	book       *platform.Book // or nil
	roster     *platform.Roster

	out     *folder
	written ledger
	remarks []string     // on the deadline and the staff's sheet
	doubt   string       // that the cases are right
	setup   causes       // all but the upload
	quiet   sync.RWMutex // shared while grading; held alone to rerun what a busy machine may have failed
}

func newClass(to console.Console, g *grading.Grader, o Options) (c *class, err error) {
	c = &class{Console: to, grader: g, showHidden: o.ShowHidden}
	if c.only, c.exercises, c.maxScore, err = selection(g.Course, o.Only); err == nil && o.FollowThrough {
		c.reference, err = submission.Solutions(g.Course)
	}
	return c, err
}

// selection reads --only.
func selection(c *course.Course, typed []string) (only []string, exercises []*course.Exercise, maxScore float64, _ error) {
	named, err := c.ResolveNames(strings.Fields(strings.Join(typed, " "))...)
	for _, e := range c.Exercises {
		if slices.Contains(named, e.Name) {
			only = append(only, e.Name)
		} else if named != nil {
			continue
		}
		exercises, maxScore = append(exercises, e), maxScore+e.Points
	}
	return only, exercises, maxScore, err
}

// A row is one student's outcome.
type row struct {
	*platform.Student
	summary
	Final report.Final
	Err   error // the grader or the machine failed, so the code has no score

	causes causes
	reused bool // an earlier run's result still stood
}

// Graded reports whether there is a final score.
func (r row) Graded() bool { return r.Err == nil || r.Final.SetByStaff }

// NotRead reports whether the upload may hold work, none of which was graded.
func (r row) NotRead() bool { return r.Unread && r.Empty }

// Attention lists all that a person should know of the row.
func (r row) Attention() []string {
	switch {
	case r.Err != nil:
		return append(slices.Clone(r.Notes), "NOT GRADED: "+r.Err.Error())
	case r.NotRead():
		return slices.Concat([]string{"NOT READ"}, r.Notes, r.Flags)
	}
	return slices.Concat(r.Notes, r.Flags)
}

// trouble says why the score may not be that of the student's work, or is empty.
func (r row) trouble() string {
	switch {
	case r.Err != nil:
		return "it could not be graded"
	case r.NotRead():
		return "the upload could not be read"
	case r.Unread:
		return "a part of the upload could not be read"
	case r.Empty:
		return "the upload holds no answer that could be found"
	case r.Rivals:
		return "two files could be the answer"
	}
	return ""
}

// gradeAll writes each student's files as soon as they are ready. It stops early only if it cannot write.
func (c *class) gradeAll(ctx context.Context) (_ []row, err error) {
	students := c.roster.Students
	if c.setup, err = c.digestSetup(); err != nil {
		return nil, err
	}
	defer c.out.tellKept(c.Console)
	if err := c.out.clear(); err != nil {
		return nil, err
	}
	rows := make([]row, len(students))
	return rows, c.ForEach(ctx, "grading", len(students), func(ctx context.Context, i int) (err error) {
		rows[i], err = c.student(ctx, students[i])
		rows[i].Final = c.terms.Final(students[i], rows[i].Score)
		return err
	})
}

func (c *class) student(ctx context.Context, student *platform.Student) (row, error) {
	out := row{Student: student, causes: c.setup}
	s, err := submission.EmptyIfRefused(c.read(student))
	if err != nil {
		out.Err = err
		return out, c.out.forget(student.Key)
	}
	out.causes.Upload = s.Digest()
	// The feedback shows the terms, which one score stands for.
	inputs := digest(fmt.Sprint(out.causes, c.showHidden, c.terms.Final(student, c.maxScore)), student.Name, student.Attempt)
	if summary := c.out.recall(student.Key, inputs); summary != nil {
		out.summary, out.reused = *summary, true
		return out, nil
	}
	if err := c.out.forget(student.Key); err != nil {
		return out, err
	}
	r, err := c.grade(ctx, s)
	out.Err = err
	if err != nil {
		return out, ctx.Err()
	}
	r.Student, out.summary = student.Name, summarise(r, inputs, s)
	if final := c.terms.Final(student, r.Score); final != (report.Final{Score: r.Score}) {
		r.Final = &final
	}
	if student.Attempt != "" {
		r.Notes = append(r.Notes, student.Attempt)
	}
	if !c.showHidden {
		r.Redact()
	}
	return out, c.out.keep(student.Key, r, s, out.summary)
}

func (c *class) read(student *platform.Student) (*submission.Submission, error) {
	entries, err := student.Entries()
	if err != nil {
		return nil, err
	}
	return submission.FromEntries(c.grader.Course, entries, "")
}

func (c *class) grade(ctx context.Context, s *submission.Submission) (*report.Report, error) {
	// Students are graded side by side, so each takes one processor.
	options := grading.Options{Exercises: c.only, Reference: c.reference, TemporaryBuild: true, Serial: true}
	c.quiet.RLock()
	r, err := c.grader.Grade(ctx, s, options)
	c.quiet.RUnlock()
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.Exercises, doubtful) {
		return r, nil
	}
	// The doubt spreads to whatever imports the exercise.
	options.Exercises = nil
	for _, e := range r.Exercises {
		if e.Status == report.Failed || e.Status == report.Blocked || e.Borrowed != nil {
			options.Exercises = append(options.Exercises, e.Name)
		}
	}
	c.quiet.Lock()
	defer c.quiet.Unlock()
	again, err := c.grader.Grade(ctx, s, options)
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
	return slices.ContainsFunc(e.Cases, func(c report.Case) bool { return c.Uncertain })
}

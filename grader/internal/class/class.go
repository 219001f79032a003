// Package class implements "grader grade" and "grader export".
//
// [Run] reads a download of a whole class's uploads, grades each student, and writes a
// grading folder: feedback for each student, and class files such as grades.csv. A later
// run into the same folder grades only the students for whom something changed, lists the
// scores that moved, and keeps any file that a person edited.
package class

import (
	"context"
	"fmt"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/submission"
)

// A classRun is one run of "grader grade". Its fields do not change once it is made.
type classRun struct {
	console.Console
	selection
	course *course.Course
	roster *platform.Roster
	terms  *term.Terms
	book   *platform.Gradebook // the gradebook to fill in; nil if none was given
	folder *gradingFolder

	// grade returns the report of one submission. It must be safe for concurrent use.
	grade func(context.Context, *submission.Submission, grading.Options) (*report.Report, error)
	// setup is the fingerprint that all students share. Its Upload is empty.
	setup fingerprint

	fresh            bool     // --fresh was given
	followThrough    bool     // --follow-through was given
	showHidden       bool     // --show-hidden was given
	remarks          []string // what staff should know about the deadline and the --adjust sheet
	solutionsWarning string   // empty unless the reference solutions fail a case
}

// gradeAndPublish grades every student, writes the class files, and returns a row for each
// student. A student who cannot be graded does not cause an error, but has one in their row.
func (c *classRun) gradeAndPublish(ctx context.Context) ([]row, error) {
	rows, err := c.gradeAll(ctx)
	if err != nil {
		return nil, err
	}
	return rows, c.publish(rows)
}

// gradeAll removes the last run's class files, and returns a row for each student of the roster.
// It writes each student's files as soon as they are ready, and stops early only if it cannot
// write or ctx is cancelled.
func (c *classRun) gradeAll(ctx context.Context) ([]row, error) {
	defer c.folder.printKeptFiles(c.Console)
	if err := c.folder.removeClassFiles(); err != nil {
		return nil, err
	}
	students := c.roster.Students
	rows := make([]row, len(students))
	err := c.ForEachYielding(ctx, "grading", len(students), func(ctx context.Context, i int, yield func()) (err error) {
		rows[i], err = c.gradeStudent(ctx, students[i], yield)
		rows[i].Final = c.terms.Final(students[i], rows[i].Score)
		return err
	})
	return rows, err
}

// gradeStudent grades one student and writes their files, unless the stored result is still
// valid. It returns their row, without Final. A failure to read or grade the upload is put in
// the row; the returned error is one that must stop the whole run. onSleep is called
// if the student's code is seen to be asleep.
func (c *classRun) gradeStudent(ctx context.Context, student *platform.Student, onSleep func()) (row, error) {
	result := row{Student: student, fingerprint: c.setup}
	s, err := submission.EmptyIfRefused(c.readSubmission(student))
	if err != nil {
		result.Err = err
		return result, c.folder.removeStudent(student.Key)
	}
	result.fingerprint.Upload = s.Digest()
	inputs := c.inputDigest(student, result.fingerprint)
	if stored := c.folder.reusableSummary(student.Key, inputs); stored != nil && !c.fresh {
		result.summary = *stored
		result.reused = true
		return result, nil
	}

	if err := c.folder.removeStudent(student.Key); err != nil {
		return result, err
	}
	remembered := c.folder.readResults(student.Key)
	if c.fresh {
		remembered.stored = nil
	}
	r, err := c.grade(ctx, s, grading.Options{Memory: remembered, OnSleep: onSleep})
	if err != nil {
		result.Err = err
		return result, ctx.Err()
	}
	if err := remembered.save(); err != nil {
		return result, err
	}
	if isUncertain(r) {
		inputs = "" // The machine may have been at fault, so the next run grades this student again.
	}
	result.summary = summarize(r, s, inputs)
	c.prepareForStudent(r, student)
	return result, c.folder.writeStudent(student.Key, r, s, result.summary)
}

// readSubmission picks the exercises out of a student's upload.
func (c *classRun) readSubmission(student *platform.Student) (*submission.Submission, error) {
	entries, err := student.Entries()
	if err != nil {
		return nil, err
	}
	return submission.FromEntries(c.course, entries, "")
}

// inputDigest returns a digest of everything that a student's score and feedback depend on.
func (c *classRun) inputDigest(student *platform.Student, f fingerprint) string {
	// The feedback shows the late penalty and the adjustments. Applying them to any fixed
	// score is enough to see whether they changed.
	adjusted := c.terms.Final(student, c.maxScore)
	return digest(fmt.Sprint(f, c.showHidden, adjusted), student.Name, student.AttemptNote)
}

// prepareForStudent turns r into the report that the student will read. It adds their name,
// any adjustment to their score, and which attempt was graded. It removes the details of
// hidden cases, unless --show-hidden was given.
func (c *classRun) prepareForStudent(r *report.Report, student *platform.Student) {
	r.Student = student.Name
	if final := c.terms.Final(student, r.Score); final != (report.Final{Score: r.Score}) {
		r.Final = &final
	}
	if student.AttemptNote != "" {
		r.Notes = append(r.Notes, student.AttemptNote)
	}
	if !c.showHidden {
		r.Redact()
	}
}

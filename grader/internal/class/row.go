package class

import (
	"slices"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/report"
)

// A row is one student's outcome, as the class files show it. Its exported fields and
// methods are used by index.html.
type row struct {
	*platform.Student
	summary              // zero if Err is set
	Final   report.Final // the score after any late penalty and adjustments
	Err     error        // a failure of the grader or the machine, which left the code without a score

	fingerprint fingerprint
	reused      bool // an earlier run's result was still valid, so the student was not graded again
}

// HasScore reports whether the student has a final score, either from grading or set by staff.
func (r row) HasScore() bool { return r.Err == nil || r.Final.SetByStaff }

// NotRead reports whether nothing was graded because the upload, which may hold work, could not be read.
func (r row) NotRead() bool { return r.Unread && r.Empty }

// WorkWasGraded reports whether the scores that the code earned mean anything: the upload
// could be read, and grading it did not fail.
func (r row) WorkWasGraded() bool { return r.Err == nil && !r.NotRead() }

// StaffNotes returns everything that a person should know about the row.
func (r row) StaffNotes() []string {
	switch {
	case r.Err != nil:
		return append(slices.Clone(r.Notes), "NOT GRADED: "+r.Err.Error())
	case r.NotRead():
		return slices.Concat([]string{"NOT READ"}, r.Notes, r.Flags)
	}
	return slices.Concat(r.Notes, r.Flags)
}

// scoreCaveat returns the main reason why the score may not reflect the student's work, or "" if there is none.
func (r row) scoreCaveat() string {
	switch {
	case r.Err != nil:
		return "it could not be graded"
	case r.NotRead():
		return "the upload could not be read"
	case r.Unread:
		return "a part of the upload could not be read"
	case r.Empty:
		return "the upload holds no answer that could be found"
	case r.Ambiguous:
		return "two files could be the answer"
	}
	return ""
}

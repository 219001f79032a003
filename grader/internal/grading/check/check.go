// Package check defines the interface between the grader and a kind of check.
//
// A kind of check is one way to run a case, such as calling a function. Each kind is a
// package that exports a [Definition]. For each submission, the grader asks the definition
// for a [Kind], and then gives that Kind one [Pass] for each exercise that has its cases.
// A Kind reports a verdict on each case. It knows nothing of points, report formats or
// classes, and they know nothing of it.
package check

import (
	"context"
	"errors"
	"fmt"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report"
)

// A Definition describes one kind of check.
type Definition struct {
	// Format says how a case of this kind is written. It is nil for function
	// calls, whose cases package course reads itself.
	Format *course.Format

	// Prepare does the work that a submission's exercises share, such as compiling, and returns
	// the Kind that runs their cases. The submission's deadline starts only after Prepare.
	Prepare func(context.Context, *Job) (Kind, error)
}

// A Kind runs the cases of one kind for one submission.
type Kind interface {
	// Run runs the cases of a pass, and reports a verdict on each. It is called from
	// several goroutines at once, for different exercises.
	//
	// An error is the fault of the machine or the course, never of the student.
	// When the submission's deadline passes, ctx ends with the cause [ErrDeadline].
	Run(context.Context, *Pass) error
}

// A Replayer is a Kind that can show how the student's code ran for a case.
type Replayer interface {
	// Replay runs one visible case of an exercise again, line by line, and returns that case
	// with its replay. It chooses the case called caseName if there is one, and otherwise the
	// simplest failure. If caseName is empty it replays no pass. It returns nil if there is
	// nothing to replay. It needs a job whose mode is [ForReplay].
	Replay(ctx context.Context, exercise, caseName string) (*course.Case, *report.Replay, error)
}

// A Pass is the work of one Kind on one exercise. Its functions are safe for concurrent use.
type Pass struct {
	Exercise *course.Exercise
	// Cases holds the cases to run, which are all of the Kind's own format.
	Cases []*course.Case

	// Report records the verdict on one of Cases. The grader adds its name and its score. A case
	// with no verdict is left out of the report, which only a mode other than [Complete] allows.
	Report func(*course.Case, report.Case)
	// ReportFinding records a likely mistake that the Kind has seen in the source.
	ReportFinding func(report.Finding)
	// ReportNote adds a remark that affects no score to the report's notes.
	ReportNote func(string)
	// ReportFailureEarly, if set, may be given a failure of a visible case as soon as it is known,
	// so that the student can read it while slower cases run. Report must still be called.
	ReportFailureEarly func(report.Case)
}

// ErrDeadline is the cause with which a Kind's context ends when the submission has used all its time.
var ErrDeadline = errors.New("the deadline for all the cases has passed")

// NotReached returns the verdict on a case that the deadline kept from running.
func NotReached(c *course.Course) *report.Case {
	message := fmt.Sprintf("not reached: the %v seconds for all the cases ran out first; "+
		"is this function, or one that it calls, very slow or asleep?", c.Limits.Deadline.Seconds())
	return &report.Case{
		Status: report.Failed, Reason: report.Timeout, Timed: true, Uncertain: true, Unreached: true,
		Detail: report.Detail{Message: message, FromSource: true},
	}
}

// CatchPanic returns task with any panic turned into an error about the named exercise.
// Every goroutine that runs the course's kit should use it.
func CatchPanic(exercise string, task func() error) func() error {
	return func() (err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("grading %s failed, most likely in the course's kit: %v", exercise, fault)
			}
		}()
		return task()
	}
}

// A NoReplayError means that there is no call to replay. Its text tells the student why.
type NoReplayError string

func (e NoReplayError) Error() string { return string(e) }

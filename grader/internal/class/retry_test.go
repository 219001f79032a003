package class

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
)

// A busyKind is a kind of check on a busy machine, where the exercise apart runs out of time.
type busyKind struct {
	check.Kind
	busyRuns *atomic.Int32 // how many more times apart runs out of time
}

// Run implements [check.Kind].
func (k busyKind) Run(ctx context.Context, pass *check.Pass) error {
	if pass.Exercise.Name != "apart" || k.busyRuns.Add(-1) < 0 {
		return k.Kind.Run(ctx, pass)
	}
	for _, c := range pass.Cases {
		pass.Report(c, report.Case{Status: report.Failed, Timed: true, Uncertain: true})
	}
	return nil
}

// newBusyClass returns a class of one student, whose answers are all right. The
// exercise apart runs out of time on the first busyRuns attempts. The log leaves those attempts out.
func newBusyClass(t *testing.T, busyRuns int32) (*testClass, *runLog) {
	c := newTestClass(t, arithmeticUpload("ann", "-n"))
	log := c.useCourse(gradingtest.SmallCourse(t, gradingtest.Arithmetic))
	var remaining atomic.Int32
	remaining.Store(busyRuns)
	prepare := c.grader.Kinds[0].Prepare
	c.grader.Kinds[0].Prepare = func(ctx context.Context, job *check.Job) (check.Kind, error) {
		kind, err := prepare(ctx, job)
		return busyKind{kind, &remaining}, err
	}
	return c, log
}

func TestOnlyAnExerciseThatABusyMachineFailedIsRunAgain(t *testing.T) {
	t.Parallel()
	c, log := newBusyClass(t, 1)
	assert.Equal(t, 7.0, c.run().rows[0].Score)
	assert.Equal(t, []string{"apart", "base", "top"}, log.take())
	assert.Empty(t, c.run().graded)
}

func TestAScoreThatIsStillUncertainIsNotReused(t *testing.T) {
	t.Parallel()
	c, log := newBusyClass(t, 2)
	assert.Equal(t, 6.0, c.run().rows[0].Score)
	assert.Equal(t, []string{"base", "top"}, log.take())

	assert.Equal(t, 7.0, c.run().rows[0].Score)
	assert.Equal(t, []string{"apart"}, log.take())
}

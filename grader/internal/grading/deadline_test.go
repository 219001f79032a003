package grading_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
)

// deadline leaves a busy machine ample time for the few calls that must end before it in these tests.
const deadline = 5 * time.Second

func TestTheDeadlineKeepsWhatWasDecided(t *testing.T) {
	t.Parallel()
	// These cases sleep for twice the deadline in all, so they cannot all run.
	const nap = 250 * time.Millisecond
	naps := "-- cases/naps.yaml --\nexercise: base\ncases:\n"
	for i := range 2 * deadline / nap {
		naps += fmt.Sprintf("- {name: nap %d, call: Double, args: [%[1]d], want: %d}\n", 10+i, 2*(10+i))
	}
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic+naps)
	c.Limits.Deadline = deadline
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "base", "return n + n", "nap(); return n + n")
	s = gradingtest.Add(s, "base", fmt.Sprintf(`import "time"; func nap() { time.Sleep(%d) }`, nap))

	// With one processor, the other functions pass only if Double takes turns with them.
	options := grading.Options{Exercises: []string{"base", "apart"}, OneOfMany: true}
	r, err := gradingtest.Grader(t, c).Grade(t.Context(), s, options)
	require.NoError(t, err)
	base := *r.Exercise("base")
	assert.Equal(t, []string{"Double"}, gradingtest.FailingFuncs(base))
	assert.Contains(t, gradingtest.FirstNotPassed(t, base).Message, "not reached")
	assert.Equal(t, report.Passed, base.Cases[0].Status, "the first case of Double")
	assert.Equal(t, report.Passed, r.Exercise("apart").Status)
}

func TestAnExerciseThatTheDeadlineLeftUntriedIsNotBlamed(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	c.Limits.Deadline = deadline
	c.Limits.Time = time.Hour
	// The first case is wrong. The second sleeps past the deadline, so that base is never graded.
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "top", "return base", "nap(n); return 1 + base")
	s = gradingtest.Add(s, "top", `import "time"; func nap(n int) { if n == 2 { time.Sleep(time.Minute) } }`)
	top := gradingtest.GradeOne(t, gradingtest.Grader(t, c), s, "top")
	assert.Equal(t, report.Wrong, top.Cases[0].Reason)
	assert.True(t, top.Cases[1].Unreached)
	assert.Empty(t, top.FixFirst)
}

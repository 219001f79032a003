package class

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/sandbox"
)

// The submission sleeps only once: in the first run, which finds no mark on disk.
func TestACaseEndedByTheClockIsRunAgain(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	c.Limits.Time = time.Second
	g := gradingtest.Grader(t, c)
	g.Sandbox = sandbox.Sandbox{}
	mark := filepath.Join(t.TempDir(), "slept")
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "growth", `return "1"`, `nap(); return "1"`)
	const nap = `import ("os"; "time"); func nap() { if os.Mkdir(%q, 0o777) == nil { time.Sleep(time.Hour) } }`
	s = gradingtest.Add(s, "growth", fmt.Sprintf(nap, mark))

	r, err := (&retryingGrader{grader: g}).grade(t.Context(), s, grading.Options{})
	require.NoError(t, err)
	assert.DirExists(t, mark)
	assert.Equal(t, report.Passed, r.Exercise("growth").Status)
	assert.InDelta(t, c.MaxScore(), r.Score, 1e-9)
}

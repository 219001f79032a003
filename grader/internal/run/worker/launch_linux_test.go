package worker_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/worker"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A virus scanner may hold a new program back for longer than a call may take.
func TestASlowLaunchIsWaitedFor(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	solutions := gradingtest.Solutions(t, c)
	packages := inspect.Load(c, c.Order, func(name string) []inspect.File { return solutions.Packages[name] })
	targets, err := gradingtest.Grader(t, c).Builder.Build(t.Context(), packages, build.Options{})
	require.NoError(t, err)
	scanned := filepath.Join(t.TempDir(), "scanned")
	script := fmt.Appendf(nil, "#!/bin/sh\n/bin/sleep 0.6\nexec %q\n", targets["base"].Program)
	require.NoError(t, os.WriteFile(scanned, script, 0o700))
	w := worker.Worker{Program: scanned, Limits: c.Limits}
	w.Limits.Time = 300 * time.Millisecond
	defer w.Stop()
	assert.NoError(t, w.Start(t.Context()))
}

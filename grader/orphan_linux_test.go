package grader_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// workersFrom counts the live processes whose program is in the cache.
func workersFrom(cache string) (n int) {
	links, _ := filepath.Glob("/proc/[0-9]*/exe")
	for _, link := range links {
		if program, _ := os.Readlink(link); strings.HasPrefix(program, cache) {
			n++
		}
	}
	return n
}

func TestNoWorkerOutlivesTheGrader(t *testing.T) {
	dir := t.TempDir()
	cache := filepath.Join(dir, "cache")
	require.NoError(t, checkout(dir))
	require.NoError(t, edit(filepath.Join(dir, "cases/course.yaml"), " seconds: 3", " seconds: 3000"))
	stub := filepath.Join(dir, "exercises/growth/growth.go")
	require.NoError(t, edit(stub, "import ", "import \"time\"\nimport "))
	require.NoError(t, edit(stub, `panic("TODO: Orders")`, `time.Sleep(time.Hour); return "", ""`))

	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		cmd := exec.CommandContext(t.Context(), "grader", "check", "growth")
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "HUFFGRADE_CACHE="+cache)
		require.NoError(t, cmd.Start())
		require.Eventually(t, func() bool { return workersFrom(cache) == 1 }, time.Minute, 10*time.Millisecond)
		require.NoError(t, cmd.Process.Signal(signal))
		require.Error(t, cmd.Wait())
		require.Eventually(t, func() bool { return workersFrom(cache) == 0 }, time.Minute, 10*time.Millisecond, signal)
	}
}

package grader_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// workersFrom returns the resident bytes of each live process whose program is in the cache.
func workersFrom(cache string) (sizes []int) {
	links, _ := filepath.Glob("/proc/[0-9]*/exe")
	for _, link := range links {
		if program, _ := os.Readlink(link); strings.HasPrefix(program, cache) {
			var mapped, resident int
			pages, _ := os.ReadFile(filepath.Join(filepath.Dir(link), "statm"))
			_, _ = fmt.Sscan(string(pages), &mapped, &resident)
			sizes = append(sizes, resident*os.Getpagesize())
		}
	}
	return sizes
}

func TestFunctionsThatHoardTakeTurnsAtTheMemory(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	cache := filepath.Join(dir, "cache")
	require.NoError(t, checkout(dir))
	for exercise, name := range map[string]string{"growth": "CodeLengths", "wordfreq": "WordFrequencies", "rocksong": "FixedBits", "hax": "Hax"} {
		stub := filepath.Join(dir, "exercises", exercise, exercise+".go")
		require.NoError(t, edit(stub, `panic("TODO: `+name+`")`, "for m := map[int]int{}; ; { m[len(m)] = 1 }"))
	}
	cmd := exec.CommandContext(t.Context(), "grader", "check-all", "--hidden")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "HUFFGRADE_CACHE="+cache, "GOMAXPROCS=1")
	ended := make(chan error, 1)
	go func() { ended <- cmd.Run() }()
	most := 0
	for ; len(ended) == 0; time.Sleep(10 * time.Millisecond) {
		most = max(most, len(slices.DeleteFunc(workersFrom(cache), func(size int) bool { return size < 64<<20 })))
	}
	require.EqualError(t, <-ended, "exit status 1")
	require.Equal(t, 1, most)
}

func TestNoWorkerOutlivesTheGrader(t *testing.T) {
	dir := t.TempDir()
	cache := filepath.Join(dir, "cache")
	require.NoError(t, checkout(dir))
	require.NoError(t, edit(filepath.Join(dir, "cases/course.yaml"), " seconds: 3", " seconds: 3000"))
	stub := filepath.Join(dir, "exercises/growth/growth.go")
	require.NoError(t, edit(stub, "import ", "import \"time\"\nimport "))
	require.NoError(t, edit(stub, `panic("TODO: Orders")`, `time.Sleep(time.Hour); return "", ""`))

	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		cmd := exec.CommandContext(t.Context(), "grader", "check", "growth")
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "HUFFGRADE_CACHE="+cache)
		require.NoError(t, cmd.Start())
		require.Eventually(t, func() bool { return len(workersFrom(cache)) == 1 }, time.Minute, 10*time.Millisecond)
		require.NoError(t, cmd.Process.Signal(signal))
		require.Error(t, cmd.Wait())
		require.Eventually(t, func() bool { return len(workersFrom(cache)) == 0 }, time.Minute, 10*time.Millisecond, signal)
	}
}

// Opening a pipe that nobody writes to is work that cannot be cancelled.
func TestSIGTERMEndsAGraderThatIsStuck(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	pipe := filepath.Join(dir, "pipe")
	require.NoError(t, syscall.Mkfifo(pipe, 0o600))
	cmd := exec.CommandContext(t.Context(), "grader", "demo", pipe)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "HUFFGRADE_CACHE="+dir)
	require.NoError(t, cmd.Start())
	// It opens its cache just before the pipe.
	require.Eventually(t, func() bool { entries, _ := os.ReadDir(dir); return len(entries) > 1 }, time.Minute, 10*time.Millisecond)
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
	require.EqualError(t, cmd.Wait(), "exit status 2")
}

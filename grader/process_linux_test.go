package grader_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// workerSizes returns the resident memory, in bytes, of each live process whose program is in the
// cache folder. A test that calls it needs a cache of its own, to tell its workers from other tests'.
func workerSizes(cache string) []int {
	var sizes []int
	links, _ := filepath.Glob("/proc/[0-9]*/exe")
	for _, link := range links {
		if program, _ := os.Readlink(link); strings.HasPrefix(program, cache) {
			var mappedPages, residentPages int
			statm, _ := os.ReadFile(filepath.Join(filepath.Dir(link), "statm"))
			_, _ = fmt.Sscan(string(statm), &mappedPages, &residentPages)
			sizes = append(sizes, residentPages*os.Getpagesize())
		}
	}
	return sizes
}

// memoryHog is a function body that fills memory. It must take longer than a time slice, so that another
// function gets a turn, and must reach the step limit before the memory limit, so that its process survives.
const memoryHog = "for m := map[int]int{}; ; { m[len(m)] = 1 }"

func TestOnOneProcessorOnlyOneWorkerHoldsMuchMemory(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	cache := t.TempDir()
	require.NoError(t, copyCourse(dir))
	require.NoError(t, edit(dir+"/exercises/rocksong/rocksong.go", `panic("TODO: FixedBits")`, memoryHog))
	require.NoError(t, edit(dir+"/exercises/wordfreq/wordfreq.go", `panic("TODO: WordFrequencies")`, memoryHog))
	require.NoError(t, edit(dir+"/cases/course.yaml", "steps: 60_000_000", "steps: 25_000_000"))
	const muchMemory = 32 << 20

	cmd := command(t, dir, "grader", "check", "--hidden", "rocksong", "wordfreq")
	cmd.Env = append(cmd.Env, "HUFFGRADE_CACHE="+cache, "GOMAXPROCS=1")
	ended := make(chan error, 1)
	go func() { ended <- cmd.Run() }()
	maxLargeWorkers := 0
	for len(ended) == 0 {
		large := slices.DeleteFunc(workerSizes(cache), func(size int) bool { return size < muchMemory })
		maxLargeWorkers = max(maxLargeWorkers, len(large))
		time.Sleep(5 * pollInterval) // Listing the processes is costly, and a worker is large for much longer.
	}
	require.EqualError(t, <-ended, "exit status 1")
	require.Equal(t, 1, maxLargeWorkers)
}

func TestNoWorkerOutlivesTheGrader(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	cache := t.TempDir()
	require.NoError(t, copyCourse(dir))
	require.NoError(t, edit(dir+"/cases/course.yaml", " seconds: 3", " seconds: 3000"))
	stub := dir + "/exercises/growth/growth.go"
	require.NoError(t, edit(stub, "import ", "import \"time\"\nimport "))
	require.NoError(t, edit(stub, `panic("TODO: Orders")`, `time.Sleep(time.Hour); return "", ""`))
	oneWorker := func() bool { return len(workerSizes(cache)) == 1 }
	noWorker := func() bool { return len(workerSizes(cache)) == 0 }

	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		cmd := command(t, dir, "grader", "check", "growth")
		cmd.Env = append(cmd.Env, "HUFFGRADE_CACHE="+cache)
		require.NoError(t, cmd.Start())
		require.Eventually(t, oneWorker, waitLimit, pollInterval)
		require.NoError(t, cmd.Process.Signal(signal))
		require.Error(t, cmd.Wait())
		require.Eventually(t, noWorker, waitLimit, pollInterval, signal)
	}
}

// The grader gets stuck when it opens a pipe that nobody writes to, because that cannot be cancelled.
func TestSIGTERMEndsAGraderThatIsStuck(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	cache := t.TempDir()
	require.NoError(t, syscall.Mkfifo(dir+"/pipe", 0o600))
	cmd := command(t, dir, "grader", "demo", "pipe")
	cmd.Env = append(cmd.Env, "HUFFGRADE_CACHE="+cache)
	require.NoError(t, cmd.Start())

	// The grader opens its cache just before it opens the pipe.
	cacheIsOpen := func() bool {
		entries, _ := os.ReadDir(cache)
		return len(entries) > 0
	}
	require.Eventually(t, cacheIsOpen, waitLimit, pollInterval)
	require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
	require.EqualError(t, cmd.Wait(), "exit status 2")
}

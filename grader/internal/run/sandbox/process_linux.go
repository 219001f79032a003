package sandbox

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// KillWithParent sets up cmd, which must not have started, to be killed when this process ends.
// It also keeps the terminal's Ctrl-C from cmd, so that an interruption is never taken for cmd's own fault.
func KillWithParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
}

// LimitMemory has the kernel limit the heap of the Go program with this process id, which has
// just started, to about the given number of bytes.
func LimitMemory(pid, bytes int) {
	limit := uint64(bytes) + runtimeOverheadBytes
	// This fails only if the program has ended, or has a lower limit already.
	_ = unix.Prlimit(pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: limit, Max: limit}, nil)
}

// schedulerTimes returns the total time for which the threads of a process have run, and for which
// they have been ready to run but waiting for a processor. It reports false if those cannot be read.
func schedulerTimes(pid int) (running, waiting time.Duration, known bool) {
	for _, stats := range threadFiles(pid, "schedstat") {
		var ran, waited time.Duration
		_, _ = fmt.Sscan(stats, &ran, &waited)
		running += ran
		waiting += waited
	}
	return running, waiting, running > 0
}

// isRunnable reports whether some thread of a process is running, or is waiting for a processor or a disk.
func isRunnable(pid int) bool {
	return slices.ContainsFunc(threadFiles(pid, "stat"), func(stat string) bool {
		return strings.Contains(stat, ") R ") || strings.Contains(stat, ") D ")
	})
}

// threadFiles returns the content of the named file in /proc for each thread of a process.
func threadFiles(pid int, name string) (contents []string) {
	dir := fmt.Sprintf("/proc/%d/task", pid)
	threads, _ := os.ReadDir(dir)
	for _, thread := range threads {
		data, _ := os.ReadFile(filepath.Join(dir, thread.Name(), name))
		contents = append(contents, string(data))
	}
	return contents
}

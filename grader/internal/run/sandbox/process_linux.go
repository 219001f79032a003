package sandbox

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// KillWithParent makes cmd die with this process. It also keeps the terminal's Ctrl-C
// from cmd, so that being interrupted is never mistaken for cmd's own fault.
func KillWithParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
}

// LimitMemory bounds the heap of a Go program that has just started.
func LimitMemory(pid, bytes int) {
	limit := uint64(bytes) + runtimeMappings
	// It fails only if the program has ended, or is more limited already.
	_ = unix.Prlimit(pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: limit, Max: limit}, nil)
}

// RunQueueDelay returns how long the threads of a process have waited for a processor.
func RunQueueDelay(pid int) time.Duration {
	var total time.Duration
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	for _, name := range threads {
		var running, waiting time.Duration
		data, _ := os.ReadFile(name)
		_, _ = fmt.Sscan(string(data), &running, &waiting)
		total += waiting
	}
	return total
}

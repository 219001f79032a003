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

// RunQueueDelay returns the total time for which the threads of a process have been ready to run
// but waiting for a processor. It returns 0 if that cannot be read.
func RunQueueDelay(pid int) time.Duration {
	var total time.Duration
	statFiles, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	for _, name := range statFiles {
		var running, waiting time.Duration
		data, _ := os.ReadFile(name)
		_, _ = fmt.Sscan(string(data), &running, &waiting)
		total += waiting
	}
	return total
}

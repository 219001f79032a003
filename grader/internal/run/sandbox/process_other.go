//go:build !linux

package sandbox

import (
	"os/exec"
	"time"
)

// KillWithParent does nothing on this system. A worker whose grader has died ends when its call does.
func KillWithParent(*exec.Cmd) {}

// LimitMemory does nothing on this system.
func LimitMemory(_, _ int) {}

// RunQueueDelay returns 0, because this system does not say how long a process has waited for a processor.
func RunQueueDelay(int) time.Duration { return 0 }

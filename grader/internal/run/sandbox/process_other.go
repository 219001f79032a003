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

// schedulerTimes reports false, because this system does not say how a process has spent its time.
func schedulerTimes(int) (running, waiting time.Duration, known bool) { return 0, 0, false }

// isRunnable reports true, because this system does not say whether a process is asleep.
func isRunnable(int) bool { return true }

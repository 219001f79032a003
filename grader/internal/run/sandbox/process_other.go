//go:build !linux

package sandbox

import (
	"os/exec"
	"time"
)

// KillWithParent does nothing here. An orphaned worker ends when its call does.
func KillWithParent(*exec.Cmd) {}

// LimitMemory does nothing here.
func LimitMemory(_, _ int) {}

// RunQueueDelay is not known here.
func RunQueueDelay(int) time.Duration { return 0 }

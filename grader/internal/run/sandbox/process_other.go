//go:build !linux

package sandbox

import (
	"os/exec"
	"time"
)

// Tether does nothing here. An orphaned worker ends when its call does.
func Tether(*exec.Cmd) {}

// LimitMemory does nothing here.
func LimitMemory(_, _ int) {}

// Starved is not known here.
func Starved(int) time.Duration { return 0 }

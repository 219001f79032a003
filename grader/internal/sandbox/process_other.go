//go:build !linux

package sandbox

import (
	"os/exec"
	"time"
)

// Tether does nothing here. A worker ends by itself once its input is closed.
func Tether(*exec.Cmd) {}

// LimitMemory does nothing here.
func LimitMemory(_, _ int) {}

// Starved is not known here.
func Starved(int) time.Duration { return 0 }

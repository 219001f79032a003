package worker

import (
	"time"

	"example.com/huffgrade/grader/internal/run/sandbox"
)

// A clock is the backstop for what the step counter cannot see. It does not
// count time that the worker spent waiting for a busy machine.
type clock struct {
	pid     int
	limit   time.Duration
	timer   *time.Timer
	started time.Time
	due     time.Time // when the timer should fire

	// Nearly every call is over in microseconds, so starvation is first read
	// only when one is not.
	measured bool
	starved  time.Duration
}

func startClock(pid int, limit time.Duration) *clock {
	now := time.Now()
	return &clock{pid: pid, limit: limit, started: now, due: now.Add(limit / 20), timer: time.NewTimer(limit / 20)}
}

// expired is asked whenever the timer fires, and sets it again if time is left.
func (c *clock) expired() bool {
	// If the timer is late, the grader itself was stopped or the machine stood still.
	if time.Since(c.due) > time.Second {
		c.started = time.Now()
	}
	if !c.measured {
		c.measured, c.starved = true, sandbox.RunQueueDelay(c.pid)
	}
	// A worker could starve itself with threads, so the allowance has an end.
	allowance := min(sandbox.RunQueueDelay(c.pid)-c.starved, 9*c.limit)
	left := c.limit + allowance - time.Since(c.started)
	if left <= c.limit/50 {
		return true
	}
	c.due = time.Now().Add(left)
	c.timer.Reset(left)
	return false
}

package worker

import (
	"time"

	"example.com/huffgrade/grader/internal/run/sandbox"
)

// A timeout limits the time of one call, for work that the step counter cannot see.
// It does not count time that the process spent waiting for a processor on a busy machine.
type timeout struct {
	pid     int
	limit   time.Duration
	started time.Time
	timer   *time.Timer
	due     time.Time // when timer should fire

	// initialDelay is the process's run queue delay when timer first fired, or nil before that.
	// Nearly every call is over in microseconds, so it is not worth reading at the start.
	initialDelay *time.Duration
}

// startTimeout starts timing a call in the process with this id.
func startTimeout(pid int, limit time.Duration) *timeout {
	now := time.Now()
	firstCheck := limit / 20
	return &timeout{pid: pid, limit: limit, started: now, due: now.Add(firstCheck), timer: time.NewTimer(firstCheck)}
}

// expired reports whether the call has used up its time. It is for when the timer has
// fired, and it sets the timer again if time is left.
func (t *timeout) expired() bool {
	// A timer that is this late means that the grader was suspended, or the machine was.
	if time.Since(t.due) > time.Second {
		t.started = time.Now()
	}
	delay := sandbox.RunQueueDelay(t.pid)
	if t.initialDelay == nil {
		t.initialDelay = &delay
	}
	// A worker could delay itself with threads of its own, so the allowance is capped.
	allowance := min(delay-*t.initialDelay, 9*t.limit)
	left := t.limit + allowance - time.Since(t.started)
	if left <= t.limit/50 {
		return true
	}
	t.due = time.Now().Add(left)
	t.timer.Reset(left)
	return false
}

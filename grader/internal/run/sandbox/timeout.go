package sandbox

import (
	"os"
	"time"
)

// A Timeout limits how long a process may take over one task. It does not count time that the process
// spent waiting for a processor, so a busy machine does not use it up. It also notices when the process sleeps.
type Timeout struct {
	// Timer fires whenever it is time to call Check.
	Timer *time.Timer

	pid      int
	limit    time.Duration
	started  time.Time
	interval time.Duration // between the last check and the next

	// first and last are the process's times at the first check and the latest. Nearly every
	// task is over before the first check, so the times are not worth reading at the start.
	first, last schedulerSample
}

// A schedulerSample is how long a process had run, and had waited for a processor, at some time.
type schedulerSample struct {
	at               time.Time
	running, waiting time.Duration
}

// The time between checks starts at minInterval, and doubles up to maxInterval.
const minInterval, maxInterval = 10 * time.Millisecond, 200 * time.Millisecond

// StartTimeout starts timing a task of the process with this id.
func StartTimeout(pid int, limit time.Duration) *Timeout {
	interval := min(minInterval, limit)
	return &Timeout{Timer: time.NewTimer(interval), pid: pid, limit: limit, started: time.Now(), interval: interval}
}

// Check reports whether the task has used up its time, and whether the process has been asleep since the last
// check. It is for when Timer has fired, and it sets Timer again if time is left. Where the system does
// not say how a process spends its time, the limit is on elapsed time and asleep is always false.
func (t *Timeout) Check() (expired, asleep bool) {
	now := schedulerSample{at: time.Now()}
	var known bool
	now.running, now.waiting, known = schedulerTimes(t.pid)
	if t.first.at.IsZero() {
		t.first = now
		t.last = schedulerSample{at: t.started, running: now.running, waiting: now.waiting}
		known = false
	}
	elapsed := now.at.Sub(t.last.at)
	// A check that is this late means that the grader was suspended, or the machine was.
	if elapsed > t.interval+time.Second {
		t.started = now.at
		known = false
	}
	asleep = known && (now.running-t.last.running)+(now.waiting-t.last.waiting) < elapsed/10 && !isRunnable(t.pid)
	t.last = now

	// A process could delay itself with threads of its own, so the allowance is capped.
	allowance := min(now.waiting-t.first.waiting, 9*t.limit)
	left := t.limit + allowance - now.at.Sub(t.started)
	if left <= t.limit/50 {
		return true, asleep
	}
	t.interval = min(2*t.interval, maxInterval, left)
	t.Timer.Reset(t.interval)
	return false, asleep
}

// KillAfter kills a process once a [Timeout] with this limit expires. The function that it
// returns stops the timing, and reports whether the process was killed. It is never killed after that.
func KillAfter(process *os.Process, limit time.Duration) (stop func() (killed bool)) {
	timeout := StartTimeout(process.Pid, limit)
	// Frequent checks serve only to notice sleep, which does not matter here.
	timeout.interval = min(maxInterval, limit/10)
	timeout.Timer.Reset(timeout.interval)
	stopped := make(chan struct{})
	killed := make(chan bool, 1)
	go func() {
		defer close(killed)
		defer timeout.Timer.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-timeout.Timer.C:
				if expired, _ := timeout.Check(); expired {
					_ = process.Kill()
					killed <- true
					return
				}
			}
		}
	}()
	return func() bool {
		close(stopped)
		return <-killed
	}
}

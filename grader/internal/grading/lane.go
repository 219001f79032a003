package grading

import (
	"context"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/run/worker"
)

// A function that never ends would use its whole budget on every case. So once it
// has run out of patience its limits are cut short: after one overrun if it has
// never returned, and otherwise after three. Nothing else ever changes a limit.
const patience, shortSteps, shortTime = 3, 200, 30

// turn is how long a lane keeps a processor while others wait for one.
const turn = 500 * time.Millisecond

// A lane makes calls one at a time: those of the cases that call the same
// functions. Nothing in it depends on what other lanes do, or when.
type lane struct {
	*built
	ctx            context.Context
	exercise       string
	limits         course.Limits
	stateful       bool // so its process serves nobody else
	timers, prints bool // see [inspect.Package]

	worker *worker.Worker
	hidden bool      // it is making the calls of a hidden case
	open   bool      // the worker is in the middle of a series
	since  time.Time // when it got its processor; zero if it has none

	past   map[string]history
	cut    bool  // the current case ran into a short limit
	killed bool  // the system killed the worker during it
	err    error // the first failure to make a call at all
}

type history struct {
	returned bool
	overruns int        // of the full limits
	fault    call.Fault // the last limit that it ran into so
}

func (h history) short() bool { return h.overruns >= patience || h.overruns > 0 && !h.returned }

// lane returns a lane, which the caller must close.
func (b *built) lane(exercise string) *lane {
	l := &lane{built: b, ctx: b.deadline, exercise: exercise, limits: b.Course.LimitsOf(exercise), stateful: b.Builder.GivenIsStateful(exercise), past: map[string]history{}}
	for _, name := range b.packages.ImportClosure(exercise) {
		p := b.packages[name]
		l.stateful, l.timers, l.prints = l.stateful || p.Stateful, l.timers || p.SchedulesCallbacks, l.prints || p.Prints
	}
	return l
}

func (l *lane) close() {
	l.release()
	if !l.since.IsZero() {
		l.processors.Release(1)
		l.since = time.Time{}
	}
}

// release gives up the worker.
func (l *lane) release() {
	switch {
	case l.worker == nil:
	case l.stateful || l.open:
		l.worker.Stop()
	default:
		l.pool.put(l.worker, l.hidden)
	}
	l.worker, l.open = nil, false
}

// prepare readies the lane for a hidden or a visible input. A process that has
// seen a hidden one could print it during a visible one, so they are kept apart.
func (l *lane) prepare(hidden bool) {
	if hidden != l.hidden {
		l.release()
	}
	l.hidden = hidden
}

// wait waits for a processor, and gives others their turn if it has had its own.
func (l *lane) wait() {
	if !l.since.IsZero() && time.Since(l.since) > turn {
		if !l.stateful && !l.open {
			l.release() // or every waiting lane would hold a process, and its memory
		}
		l.processors.Release(1)
		l.since = time.Time{}
	}
	if l.since.IsZero() && l.err == nil {
		if l.err = l.processors.Acquire(l.ctx, 1); l.err == nil {
			l.since = time.Now()
		}
	}
}

func (l *lane) start() *worker.Worker {
	if l.worker == nil {
		l.worker = l.pool.take(l.newWorker(l.exercise), l.hidden)
	}
	return l.worker
}

func (l *lane) call(request call.Request) call.Outcome {
	if l.wait(); l.err != nil {
		return call.Outcome{Fault: call.Exit}
	}
	if l.open && !request.Follows {
		l.release()
	}
	past, limits := l.past[request.Func], l.limits
	if past.short() {
		limits = shortened(limits)
	} else {
		limits = limits.Scaled(request.Room)
	}
	request.Last, request.Quiet = l.timers, !l.stateful && !l.prints
	var outcome call.Outcome
	outcome, l.err = l.start().Call(l.ctx, limited(request, limits), limits.Time)
	l.open, l.killed = request.More, l.killed || outcome.Fault == call.Killed
	switch {
	case outcome.Fault == call.None:
		past.returned = true
	case outcome.Fault.HitLimit() && past.short():
		// It was stopped before it could show which limit it was heading for.
		l.cut, outcome.Fault = true, past.fault
	case outcome.Fault.HitLimit():
		past.overruns, past.fault = past.overruns+1, outcome.Fault
		l.worker.Stop() // it may be holding all the memory that it was allowed
	}
	l.past[request.Func] = past
	return outcome
}

// callAll is for code whose calls cannot tell how they were made. It has the short
// limits, and whatever runs into those is made again by call.
func (l *lane) callAll(requests []call.Request) []call.Outcome {
	overran := slices.ContainsFunc(slices.Collect(maps.Values(l.past)), func(h history) bool { return h.overruns > 0 })
	if l.wait(); l.stateful || l.prints || overran || l.err != nil {
		return nil
	}
	limits := shortened(l.limits)
	for i := range requests {
		requests[i] = limited(requests[i], limits)
		requests[i].Quiet = true
	}
	outcomes := l.start().CallAll(l.ctx, requests, limits.Time)
	if slices.ContainsFunc(outcomes, func(o call.Outcome) bool { return o.Fault != call.None }) {
		return nil
	}
	for i := range outcomes {
		l.past[requests[i].Func] = history{returned: true}
	}
	return outcomes
}

func shortened(l course.Limits) course.Limits {
	l.Steps, l.Memory, l.Time = l.Steps/shortSteps, l.Memory/shortSteps, l.Time/shortTime
	return l
}

func limited(request call.Request, limits course.Limits) call.Request {
	request.Steps, request.Bytes, request.StackBytes = limits.Steps, limits.MaxAllocation(), limits.Stack
	return request
}

func (l *lane) try(c *course.Case) judge.Attempt {
	l.wait()
	l.prepare(c.Hidden)
	if c.Calls != nil && l.stateful {
		l.release()
		defer l.release()
	}
	j := judge.Judge{Course: l.Course, Call: l.call, CallAll: l.callAll, Stateless: !l.stateful, Pantry: &l.pantry}
	l.cut, l.killed = false, false
	a := j.Try(c)
	if l.killed {
		// That is the machine's doing, unless it happens again.
		a = j.Try(c)
	}
	a.Cut = l.cut && a.Overran()
	return a
}

// decide returns an attempt for each case that it reached.
func (l *lane) decide(cases []*course.Case, stopped *atomic.Bool) map[*course.Case]judge.Attempt {
	attempts := map[*course.Case]judge.Attempt{}
	var cut []*course.Case
	for _, c := range cases {
		if l.options.FailFast && stopped.Load() {
			return attempts
		}
		a := l.try(c)
		if l.err != nil {
			return attempts
		}
		attempts[c] = a
		if l.cut {
			cut = append(cut, c)
		}
		if !a.Passed() {
			l.failed(c, a)
		}
		if l.options.FailFast && !a.Passed() || l.options.hurry && a.Overran() {
			stopped.Store(true)
			return attempts
		}
	}
	// A function that turns out to return on some input gets its limits back.
	for _, c := range cut {
		if !slices.ContainsFunc(c.Series(), func(call *course.Case) bool { return l.past[call.Func.ID()].short() }) {
			if a := l.try(c); l.err == nil {
				attempts[c] = a
			}
		}
	}
	return attempts
}

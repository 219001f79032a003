package grading

import (
	"context"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
)

// shrunk is how many of a function's failures are worth the wait.
const shrunk = 3

// narrow makes failures easier to follow, for as long as one call may take, twice over.
// It has a lane of its own, since nothing that it does may change a verdict.
func (b *built) narrow(exercise string, cases []*course.Case, attempts map[*course.Case]judge.Attempt) {
	l := b.lane(exercise)
	defer l.close()
	l.wait()
	var cancel context.CancelFunc
	l.ctx, cancel = context.WithTimeout(l.ctx, b.Sandbox.ScaleTimeout(2*l.limits.Time))
	defer cancel()
	j := judge.Judge{Course: b.Course, Call: func(request call.Request) call.Outcome {
		if l.stateful && !request.Follows {
			l.release()
		}
		return l.call(request)
	}}
	before := map[bool][]judge.Attempt{} // the hidden cases have a process of their own
	left := shrunk
	for _, c := range cases {
		a, reached := attempts[c]
		if !reached || l.err != nil {
			continue
		}
		better := a
		if l.prepare(c.Hidden); l.stateful && c.Calls == nil {
			better = j.Isolate(a, before[c.Hidden])
			before[c.Hidden] = append(before[c.Hidden], a)
		}
		if c.Generated != nil && !a.Passed() && left > 0 {
			better, left = j.Shrink(better, l.stateful), left-1
		}
		attempts[c] = better
	}
}

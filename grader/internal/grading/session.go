package grading

import (
	"cmp"
	"context"
	"fmt"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/worker"
	"example.com/huffgrade/grader/internal/submission"
)

// A Session calls a submission's functions outside any case. It builds each
// exercise when it is first needed.
type Session struct {
	grader     Grader
	submission *submission.Submission
	built      map[string]*built
	workers    map[string]*worker.Worker

	traced string // see Options
	events func(call.Event)
}

// Session returns a session, which the caller must close. widen may be nil.
func (g *Grader) Session(s *submission.Submission, widen func(course.Limits) course.Limits) *Session {
	c := g.Course
	if widen != nil {
		c = c.WithLimits(widen)
	}
	return &Session{
		grader: Grader{Course: c, Builder: g.Builder, Sandbox: g.Sandbox}, submission: s,
		built: map[string]*built{}, workers: map[string]*worker.Worker{},
	}
}

// Close ends the session's workers.
func (s *Session) Close() {
	for _, w := range s.workers {
		w.Stop()
	}
}

// Call returns what a function returned, or else a verdict that says why it did not. It
// uses the worker of the named exercise, which has those that it imports too.
func (s *Session) Call(ctx context.Context, name string, one judge.Call) (call.Outcome, *report.Case, error) {
	c, f, request := s.grader.Course, one.Func, one.Request
	if s.built[name] == nil {
		b, err := s.grader.build(ctx, s.submission, []string{name}, Options{traced: s.traced, keep: true})
		if err != nil {
			return call.Outcome{}, nil, err
		}
		s.built[name], s.workers[name] = b, b.newWorker(name)
		s.workers[name].Events = s.events
	}
	b := s.built[name]
	if b.packages[f.Package] == nil {
		return call.Outcome{}, nil, fmt.Errorf("%s does not import %s, so their functions cannot be called together; try each on its own", name, f.Package)
	}
	var outcome call.Outcome
	verdict := cmp.Or(b.unready(f), b.targets[name].Verdict)
	if verdict == nil {
		var err error
		request.Func = f.ID()
		limits := c.LimitsOf(name).Scaled(course.ScaleFor(f, request.Args))
		outcome, err = s.workers[name].Call(ctx, limited(request, limits), limits.Time)
		verdict = b.initVerdict(name, err)
		if verdict == nil && err != nil {
			return outcome, nil, err
		}
		outcome = judge.Conformed(outcome, f)
	}
	if verdict == nil && outcome.Fault != call.None {
		verdict = new(judge.Fault(c, f.Package, outcome))
	}
	if verdict != nil {
		verdict = new(b.inStudentsTerms(name, f, *verdict))
	}
	return outcome, verdict, nil
}

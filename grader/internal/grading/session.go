package grading

import (
	"context"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/judge"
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
}

// Session returns a session whose calls have these limits. The caller must close it.
func (g *Grader) Session(s *submission.Submission, limits course.Limits) *Session {
	limited := *g.Course
	limited.Limits = limits
	return &Session{Grader{Course: &limited, Builder: g.Builder, Sandbox: g.Sandbox}, s, map[string]*built{}, map[string]*worker.Worker{}}
}

// Close ends the session's workers.
func (s *Session) Close() {
	for _, w := range s.workers {
		w.Stop()
	}
}

// Call returns what f returned, or else a verdict that says why it did not.
func (s *Session) Call(ctx context.Context, f *signature.Func, request call.Request) (call.Outcome, *report.Case, error) {
	c, name := s.grader.Course, f.Package
	if s.built[name] == nil {
		b, err := s.grader.build(ctx, s.submission, []string{name}, Options{})
		if err != nil {
			return call.Outcome{}, nil, err
		}
		s.built[name], s.workers[name] = b, b.newWorker(name)
	}
	b := s.built[name]
	var outcome call.Outcome
	verdict := b.unready(f)
	if verdict == nil {
		var err error
		request.Func = f.ID()
		limits := c.Limits.Times(course.Room(f, request.Args))
		outcome, err = s.workers[name].Call(ctx, limited(request, limits), limits.Time)
		verdict = b.initVerdict(name, err)
		if verdict == nil && err != nil {
			return outcome, nil, err
		}
	}
	outcome = judge.Conformed(outcome, f)
	if verdict == nil && outcome.Fault != call.None {
		verdict = new(judge.Fault(c, name, outcome))
	}
	if verdict != nil {
		verdict = new(b.inStudentsTerms(*verdict))
	}
	return outcome, verdict, nil
}

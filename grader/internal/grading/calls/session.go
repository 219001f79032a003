package calls

import (
	"cmp"
	"context"
	"fmt"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/worker"
	"example.com/huffgrade/grader/internal/submission"
)

// A Session calls a submission's functions outside any case. It builds each exercise
// when that is first needed, and keeps one worker for it.
type Session struct {
	tools      check.Tools
	submission *submission.Submission
	programs   map[string]*program // by exercise
	workers    map[string]*worker.Worker

	traced  string           // the exercise that is built to send events, if any
	onEvent func(call.Event) // takes those events
}

// NewSession returns a session for s. The caller must close it.
func NewSession(tools check.Tools, s *submission.Submission) *Session {
	return &Session{tools: tools, submission: s, programs: map[string]*program{}, workers: map[string]*worker.Worker{}}
}

// Close stops the session's workers.
func (s *Session) Close() {
	for exercise, w := range s.workers {
		w.Stop()
		s.programs[exercise].Close()
	}
}

// Call makes one call in the worker of an exercise, which also has the exercises that it imports. If
// the function gives no answer, the verdict says why. An error is not the student's fault.
func (s *Session) Call(ctx context.Context, exercise string, in judge.Invocation) (call.Outcome, *report.Case, error) {
	p, err := s.programOf(ctx, exercise)
	if err != nil {
		return call.Outcome{}, nil, err
	}
	c, f := s.tools.Course, in.Func
	if p.Packages[f.Package] == nil {
		return call.Outcome{}, nil, fmt.Errorf("%s does not import %s, so their functions cannot be called together; "+
			"try each on its own", exercise, f.Package)
	}
	var outcome call.Outcome
	verdict := cmp.Or(p.stubOrBuildFailure(f), p.buildVerdict(p.targets[exercise].Failure))
	if verdict == nil {
		request := in.Request
		request.Func = f.ID()
		request.Limits = callLimits(c.LimitsOf(exercise).Scaled(course.ScaleFor(f, request.Args)))
		outcome, err = s.workers[exercise].Call(ctx, request)
		if outcome.Fault == call.Killed {
			err = errKilled
		}
		verdict = p.initFailureVerdict(exercise, err)
		if verdict == nil && err != nil {
			return outcome, nil, err
		}
		if request.Accounting != call.CountGrowth {
			outcome = judge.Conform(c, outcome, f)
		}
	}
	if verdict == nil && outcome.Fault != call.None {
		verdict = new(judge.FaultVerdict(c, f.Package, outcome, judge.SizeOfInput(in.Request.Args)))
	}
	if verdict != nil {
		verdict = new(p.forStudent(exercise, f, *verdict))
	}
	return outcome, verdict, nil
}

// MeasureWork returns how many steps the function of a growth rule takes on the rule's input. If
// the function does not finish, the verdict says why. An error is not the fault of the code.
func (s *Session) MeasureWork(ctx context.Context, rule *course.Rule) (steps int, verdict *report.Case, err error) {
	var notCalled *report.Case
	j := judge.Judge{Course: s.tools.Course, Call: func(in judge.Invocation) (outcome call.Outcome) {
		outcome, notCalled, err = s.Call(ctx, rule.Func.Package, in)
		return outcome
	}}
	outcome, verdict := j.MeasureWork(rule, rule.Growth.Size)
	return outcome.Steps, cmp.Or(notCalled, verdict), err
}

// programOf returns an exercise's program. The first time, it builds that and makes its worker.
func (s *Session) programOf(ctx context.Context, exercise string) (*program, error) {
	if p := s.programs[exercise]; p != nil {
		return p, nil
	}
	job, err := check.NewJob(s.tools, s.submission, []string{exercise}, check.JobOptions{})
	if err != nil {
		return nil, err
	}
	p, err := buildProgram(ctx, job, s.traced)
	if err != nil {
		job.Close()
		return nil, err
	}
	s.programs[exercise] = p
	s.workers[exercise] = p.newWorker(exercise)
	s.workers[exercise].OnEvent = s.onEvent
	return p, nil
}

// A seriesResult is what came of the last call that [Session.callSeries] made.
type seriesResult struct {
	made    []judge.Invocation // the calls that were made, in order
	outcome call.Outcome
	verdict *report.Case // as from Session.Call
}

// callSeries makes calls in order, and stops after one that leaves the rest unable to run.
func (s *Session) callSeries(
	ctx context.Context, exercise string, calls []judge.Invocation,
) (r seriesResult, err error) {
	for i, in := range calls {
		r.made = calls[:i+1]
		r.outcome, r.verdict, err = s.Call(ctx, exercise, in)
		notCalled := r.verdict != nil && r.outcome.Fault == call.None
		lacksNamedResult := in.Request.Results.Names != nil && (r.verdict != nil || r.outcome.Err != nil)
		if err != nil || r.outcome.Fault.Fatal() || notCalled || lacksNamedResult {
			break
		}
	}
	return r, err
}

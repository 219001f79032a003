package calls

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// Replay implements [check.Replayer].
func (r *runner) Replay(ctx context.Context, exercise, caseName string) (*course.Case, *report.Replay, error) {
	kept, ran := r.kept.Load(exercise)
	if !ran {
		return nil, nil, nil
	}
	var chosen *caseResult
	for _, result := range kept.(*caseResults).all {
		replayable := result.attempt != nil && !result.Hidden && result.verdict.Status != report.Todo
		if replayable && (chosen == nil || isBetterToReplay(result, chosen, caseName)) {
			chosen = result
		}
	}
	if chosen == nil || caseName == "" && chosen.attempt.Passed() {
		return nil, nil, nil
	}
	request := replayRequest{
		Tools: r.Tools, submission: r.Submission, exercise: exercise, calls: chosen.attempt.Invocations(),
		traced: true, neverEnds: chosen.attempt.HitLimit(),
	}
	replay, err := request.run(ctx)
	return chosen.Case, replay, err
}

// isBetterToReplay reports whether a later case is more worth replaying than an earlier one. The case
// called caseName is best. Later functions tend to use earlier ones, so the first function to fail is kept.
func isBetterToReplay(later, earlier *caseResult, caseName string) bool {
	laterFailed := later.verdict.Status == report.Failed
	switch {
	case strings.EqualFold(later.Name, caseName):
		return true
	case strings.EqualFold(earlier.Name, caseName):
		return false
	case earlier.verdict.Status != report.Failed:
		return laterFailed
	}
	failsAlike := later.attempt.Func() == earlier.attempt.Func() && later.verdict.Reason == earlier.verdict.Reason
	return laterFailed && failsAlike && later.attempt.SimplerThan(*earlier.attempt)
}

// Try makes the calls that a student typed, and returns their result. If traced is true, the replay
// also has every line that they ran. If no call can be made, the error is a [check.NoReplayError].
func Try(
	ctx context.Context, tools check.Tools, s *submission.Submission, text string, traced bool,
) (*report.Replay, error) {
	series, err := tools.Course.ReadCalls(text)
	calls := judge.InvocationsOf(series)
	if incomplete, ok := errors.AsType[*course.IncompleteCallsError](err); ok {
		calls, err = completeFromCases(ctx, tools, s, incomplete)
	}
	if err != nil {
		return nil, err
	}
	// The worker of the latest exercise has the best chance of importing the others.
	order := tools.Course.Order
	latest := slices.MaxFunc(calls, func(a, b judge.Invocation) int {
		return slices.Index(order, a.Func.Package) - slices.Index(order, b.Func.Package)
	})
	request := replayRequest{Tools: tools, submission: s, exercise: latest.Func.Package, calls: calls, traced: traced}
	return request.run(ctx)
}

// completeFromCases recovers the full calls behind a call that the student pasted from a report, but that
// cannot be run as it is, because it has a shortened value or an undefined $name.
//
// For each function that the call could name, it runs all the cases of that function's exercise on s. It looks for
// a case whose deciding call a report would show as the pasted text, ignoring white space, and prefers a failing
// case to a passing one. It returns the calls that repeat that case, with any earlier calls that the case needs.
// If no case matches, it returns incomplete as the error.
func completeFromCases(
	ctx context.Context, tools check.Tools, s *submission.Submission, incomplete *course.IncompleteCallsError,
) ([]judge.Invocation, error) {
	withoutSpaces := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for _, f := range incomplete.Funcs {
		attempts, err := attemptsOf(ctx, tools, s, tools.Course.Exercise(f.Package))
		if err != nil {
			return nil, err
		}
		for _, passed := range []bool{false, true} {
			for _, a := range attempts {
				_, last := judge.FormatCalls(tools.Course, a.Invocations())
				if a.Passed() == passed && withoutSpaces(last) == withoutSpaces(incomplete.Last) {
					return a.Invocations(), nil
				}
			}
		}
	}
	return nil, incomplete
}

// attemptsOf runs all the function-call cases of one exercise, and returns their attempts.
func attemptsOf(
	ctx context.Context, tools check.Tools, s *submission.Submission, e *course.Exercise,
) ([]judge.Attempt, error) {
	job, err := check.NewJob(tools, s, []string{e.Name}, check.JobOptions{})
	if err != nil {
		return nil, err
	}
	defer job.Close()
	r, err := newRunner(ctx, job)
	if err != nil {
		return nil, err
	}
	results, err := r.runCases(ctx, &check.Pass{Exercise: e, Cases: e.CallCases()})
	if err != nil {
		return nil, err
	}
	return results.attempts(), nil
}

// A replayRequest asks for the replay of some calls in the worker of one exercise.
type replayRequest struct {
	check.Tools
	submission *submission.Submission
	exercise   string
	calls      []judge.Invocation
	traced     bool // record every line that runs
	neverEnds  bool // the last call is known to run into a limit
}

// run makes the calls to find their result, unless they never end. It then makes them again in
// a traced build, if asked to. That build stops after some lines, so it cannot give the result itself.
func (request replayRequest) run(ctx context.Context) (*report.Replay, error) {
	r := &report.Replay{Version: report.Version, Exercise: request.exercise, Trace: []report.Step{}}
	for i := range request.calls {
		request.calls[i].Request.Arguments.DetectMutation = false
	}
	result := seriesResult{made: request.calls}
	if !request.neverEnds {
		session := NewSession(request.Tools, request.submission)
		defer session.Close()
		var err error
		if result, err = session.callSeries(ctx, request.exercise, request.calls); err != nil {
			return nil, err
		}
	}
	if verdict := result.verdict; verdict != nil {
		notCalled := result.outcome.Fault == call.None
		if notCalled || verdict.Status != report.Failed && !request.traced {
			return nil, check.NoReplayError(verdict.Message)
		}
	}
	last := result.made[len(result.made)-1]
	r.Verdict = result.verdict
	r.Printed = result.outcome.Printed
	if result.verdict == nil && !request.neverEnds {
		r.Result = judge.FormatResult(request.Course, last.Func, result.outcome)
	}
	r.Earlier, r.Input = judge.FormatCalls(request.Course, result.made)
	request.addPictures(r, "", last.Func.Params, last.Request.Args)
	request.addPictures(r, "result", last.Func.Results, result.outcome.Results)
	if !request.traced {
		return r, nil
	}
	return r, request.addTrace(ctx, r, result.made)
}

// addPictures adds to r a picture of each value that the course can draw. If caption is
// empty, a picture is captioned with the name of its field.
func (request replayRequest) addPictures(
	r *report.Replay, caption string, fields []signature.Field, values []value.Value,
) {
	for i, v := range values {
		if picture, ok := request.Course.Codec.Draw(v, fields[i].Type); ok {
			picture.Caption = cmp.Or(caption, fields[i].Name)
			r.Pictures = append(r.Pictures, picture)
		}
	}
}

// maxTracedCalls is the length of the longest series in which every call is traced. In a
// longer one, or one that names no result, only the last call is.
const maxTracedCalls = 6

// addTrace makes the calls in a traced build, and adds to r the student's lines that ran, with their source.
func (request replayRequest) addTrace(ctx context.Context, r *report.Replay, calls []judge.Invocation) error {
	tools := request.Tools
	tools.Course = tools.Course.WithLimits(func(l course.Limits) course.Limits { return l.Scaled(2) })
	recorder := newRecorder(request.Course)
	session := NewSession(tools, request.submission)
	defer session.Close()
	session.traced = r.Exercise
	session.onEvent = recorder.add

	namesResults := slices.ContainsFunc(calls, func(in judge.Invocation) bool {
		return in.Request.Results.Names != nil
	})
	for i := range calls {
		if i == len(calls)-1 || namesResults && len(calls) <= maxTracedCalls {
			calls[i].Request.Trace = request.Course.API.Root + "/" + r.Exercise
		}
	}
	result, err := session.callSeries(ctx, r.Exercise, calls)
	if err != nil {
		return err
	}
	r.Truncated = result.outcome.Fault.HitLimit()
	r.Sources = map[string][]string{}
	for _, step := range recorder.steps {
		file, isOwn := session.programs[r.Exercise].StudentFile(step.File)
		if !isOwn {
			continue
		}
		if r.Sources[file.Path] == nil {
			r.Sources[file.Path] = strings.Split(strings.TrimSuffix(string(file.Source), "\n"), "\n")
		}
		if 0 < step.Line && step.Line <= len(r.Sources[file.Path]) {
			step.File = file.Path
			r.Trace = append(r.Trace, step)
		}
	}
	return nil
}

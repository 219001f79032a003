package calls

import (
	"context"
	"errors"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/findings"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// maxShrunk is how many of a queue's failures are shrunk. More would not be worth the wait.
const maxShrunk = 3

// minimizeFailures replaces failing attempts with ones that have fewer calls and smaller inputs. It
// takes at most twice the time limit of a call. It has a queue of its own, so it cannot change a verdict.
// It reports false if the clock or the machine cut the search short, so that another run might find other attempts.
func (r *runner) minimizeFailures(ctx context.Context, exercise string, cases []*caseResult) (finished bool) {
	q := r.newQueue(ctx, exercise)
	defer q.close()
	q.acquireProcessor()
	var cancel context.CancelFunc
	q.ctx, cancel = context.WithTimeout(ctx, r.Sandbox.ScaleTimeout(2*q.limits.Time))
	defer cancel()
	j := judge.Judge{Course: r.Course, Call: func(in judge.Invocation) call.Outcome {
		if q.stateful && !in.Request.Position.HasPrevious() {
			q.releaseWorker()
		}
		return q.call(in)
	}}
	cost := judge.SameProcess
	if q.stateful {
		cost = judge.NewProcess
	}
	earlier := map[bool][]judge.Attempt{} // Hidden and visible cases ran in different processes.
	shrunk := 0
	for _, result := range cases {
		if result.attempt == nil || q.err != nil {
			continue
		}
		original := *result.attempt
		simpler := original
		q.switchTo(result.Case)
		if q.stateful && result.Calls == nil {
			simpler = j.Isolate(original, earlier[result.Hidden])
			earlier[result.Hidden] = append(earlier[result.Hidden], original)
		}
		if result.Generated != nil && !original.Passed() && shrunk < maxShrunk {
			simpler = j.Shrink(simpler, cost)
			shrunk++
		}
		result.attempt = &simpler
	}
	return q.err == nil && !q.ranOutOfTime && !q.wasKilled
}

// addDiagnoses names each function's known mistake in its wrong answers, if one mistake accounts for
// all its cases. If results holds only some of the exercise's cases, it runs them all to find that out.
func (r *runner) addDiagnoses(ctx context.Context, e *course.Exercise, results *caseResults) error {
	isWrong := func(result *caseResult) bool { return result.verdict != nil && result.verdict.Reason == report.Wrong }
	if !slices.ContainsFunc(results.all, isWrong) || results.stopped.Load() {
		return nil
	}
	evidence := results
	if all := e.CallCases(); len(results.all) < len(all) {
		var err error
		evidence, err = r.runCases(ctx, &check.Pass{Exercise: e, Cases: all})
		if err != nil || evidence.stopped.Load() {
			return err
		}
	}
	for _, f := range e.Package.Funcs {
		diagnosis := r.judge().Diagnosis(f, evidence.attempts())
		for _, result := range results.all {
			if diagnosis != "" && isWrong(result) && result.attempt != nil && result.attempt.Func() == f {
				result.verdict.Diagnosis = diagnosis
				result.verdict.DiagnosisSource = report.FromKit
			}
		}
	}
	return nil
}

// maxFindings is as many findings as a beginner can take in.
const maxFindings = 5

// reportFindings reports the Go mistakes in the code that the failing cases of a pass can have run.
func (r *runner) reportFindings(ctx context.Context, pass *check.Pass, results *caseResults) error {
	e := pass.Exercise
	failing := map[*signature.Func]bool{}
	evidence := map[findings.Evidence]bool{findings.AnyFailure: true}
	for _, result := range results.all {
		verdict := result.verdict
		if verdict == nil || verdict.Status != report.Failed || !verdict.Ran || failing[result.Func] {
			continue
		}
		failing[result.Func] = true
		if verdict.Earlier != nil {
			evidence[findings.FailureAfterCall] = true
		}
		if verdict.DiagnosisSource == report.FromLeakedState {
			evidence[findings.LeakedState] = true
		}
	}
	if len(failing) == 0 {
		return nil
	}
	// The adapter calls the functions of the exercises that it imports on the way to any case.
	adapter := r.Course.API.Packages[signature.AdapterDir]
	usedByAdapter := adapter != nil && slices.Contains(r.Course.ExercisesAmong(adapter.Imports), e.Name)
	suspects := slices.DeleteFunc(slices.Clone(e.Package.Funcs), func(f *signature.Func) bool {
		return !failing[f] && !usedByAdapter
	})
	found, err := r.Builder.Analyzer.Findings(ctx, r.Packages, typed.ScopeOf(r.Course, e.Name, suspects...))
	if _, overLimit := errors.AsType[*toolchain.Rejection](err); overLimit || ctx.Err() != nil {
		// Findings are only advice, so the verdicts stand without them. Another run may have time to find them.
		for _, result := range results.all {
			if result.verdict != nil {
				result.verdict.Timed = true
			}
		}
		return nil
	}
	reported := 0
	for _, finding := range found {
		at := r.Locate(finding.At.Filename, finding.At.Line)
		if at != nil && evidence[finding.Requires] && reported < maxFindings {
			pass.ReportFinding(report.Finding{Location: *at, Message: finding.Message})
			reported++
		}
	}
	return err
}

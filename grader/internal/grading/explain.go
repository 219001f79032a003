package grading

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// Explain replays the simplest failing input of the first of the named exercises that fails. If
// caseFilter is set, it replays a case that the filter selects, even one that passes. It never
// replays a hidden case. If there is nothing to replay, the error is a [check.NoReplayError].
func (g *Grader) Explain(
	ctx context.Context, s *submission.Submission, names []string, caseFilter string,
) (*report.Replay, error) {
	names, err := g.selectExercises(names, caseFilter)
	if err != nil {
		return nil, err
	}
	run, err := g.newRun(s, names, check.JobOptions{Mode: check.ForReplay}, Options{})
	if err != nil {
		return nil, err
	}
	defer run.job.Close()
	*run.timeLeft = math.MaxInt64 // A replay is for one person who is waiting, so it has no deadline.
	if err := run.prepare(ctx, names); err != nil {
		return nil, err
	}
	name, err := run.exerciseToExplain(ctx, names, caseFilter)
	if err != nil {
		return nil, err
	}
	e := withoutMisleadingAdvice(*run.results[name])
	for _, kind := range run.kinds {
		replayer, ok := kind.(check.Replayer)
		if !ok {
			continue
		}
		replayed, replay, err := replayer.Replay(ctx, name, caseFilter)
		if err != nil {
			return nil, err
		}
		if replay != nil {
			i := slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Name == replayed.Name })
			replay.Verdict = &e.Cases[i]
			replay.FixFirst = e.FixFirst
			replay.Findings = e.Findings
			replay.Printed = "" // The verdict has what was printed.
			return replay, nil
		}
	}
	typical := e.Cases[max(0, slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Status == e.Status }))]
	return nil, check.NoReplayError("There is no failing call of " + name + " to replay: " +
		cmp.Or(typical.Message, "it passes."))
}

// exerciseToExplain returns the first of the named exercises that fails, or else the first that the
// user asked for by name or by case. It grades one at a time, since the later ones would only be a wait.
func (run *gradingRun) exerciseToExplain(ctx context.Context, names []string, caseFilter string) (string, error) {
	for _, name := range names {
		if err := run.gradeExercises(ctx, []string{name}, caseFilter); err != nil {
			return "", err
		}
		if run.results[name].Status == report.Failed || len(names) == 1 {
			return name, run.blameDependencies(ctx, []string{name})
		}
	}
	if caseFilter != "" {
		return names[0], nil
	}
	for _, name := range names {
		if run.results[name].Status == report.Todo {
			return "", check.NoReplayError("No case fails, so there is nothing to explain yet. " +
				name + " has functions still to write.")
		}
	}
	return "", check.NoReplayError("No case fails, so there is nothing to explain. " +
		"To replay one that passes, name it with --case.")
}

// Try makes the calls that a student typed, and returns their result. If traced is true, the
// replay also has every line that they ran.
func (g *Grader) Try(ctx context.Context, s *submission.Submission, text string, traced bool) (*report.Replay, error) {
	return calls.Try(ctx, g.Tools, s, text, traced)
}

// Session returns a session that calls the functions of s outside any case. The caller must
// close it. If adjust is not nil, it is applied to the limits of each exercise.
func (g *Grader) Session(s *submission.Submission, adjust func(course.Limits) course.Limits) *calls.Session {
	tools := g.Tools
	if adjust != nil {
		tools.Course = tools.Course.WithLimits(adjust)
	}
	return calls.NewSession(tools, s)
}

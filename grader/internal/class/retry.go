package class

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// A retryingGrader grades many submissions at once. If a busy machine may have made a case
// fail, it grades that submission again while nothing else is being graded.
type retryingGrader struct {
	grader    *grading.Grader
	only      []string               // the exercises to grade; nil for all
	reference *submission.Submission // the solutions, for --follow-through; nil without that flag
	machine   sync.RWMutex           // held for reading by each first attempt, and for writing by a retry
}

// grade returns the report of s. It is safe for concurrent use.
func (g *retryingGrader) grade(ctx context.Context, s *submission.Submission) (*report.Report, error) {
	g.machine.RLock()
	r, err := g.gradeExercises(ctx, s, g.only)
	g.machine.RUnlock()
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.Exercises, hasUncertainCase) {
		return r, nil
	}

	g.machine.Lock()
	defer g.machine.Unlock()
	retried, err := g.gradeExercises(ctx, s, exercisesToRetry(r))
	if err != nil {
		return nil, fmt.Errorf("rerunning what ran out of time: %w", err)
	}
	for _, e := range retried.Exercises {
		*r.Exercise(e.Name) = e
	}
	r.Tally()
	return r, nil
}

// gradeExercises grades the named exercises of s once, or all of them if exercises is nil.
func (g *retryingGrader) gradeExercises(
	ctx context.Context, s *submission.Submission, exercises []string,
) (*report.Report, error) {
	return g.grader.Grade(ctx, s, grading.Options{
		Exercises:      exercises,
		Reference:      g.reference,
		TemporaryBuild: true,
		Serial:         true, // Students are graded side by side, so each takes one processor.
	})
}

// hasUncertainCase reports whether a busy machine could have caused a failure in e.
func hasUncertainCase(e report.Exercise) bool {
	return slices.ContainsFunc(e.Cases, func(c report.Case) bool { return c.Uncertain })
}

// exercisesToRetry names the exercises of r that failed, were blocked, or used a reference solution.
// An uncertain failure may have caused any of those, because it affects every exercise that imports its own.
func exercisesToRetry(r *report.Report) []string {
	var names []string
	for _, e := range r.Exercises {
		if e.Status == report.Failed || e.Status == report.Blocked || e.Borrowed != nil {
			names = append(names, e.Name)
		}
	}
	return names
}

package class

import (
	"context"
	"fmt"
	"slices"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// A retryingGrader grades the submissions of a class. If a busy machine may have made a case
// fail, it grades that exercise a second time. No other submission waits for that.
type retryingGrader struct {
	grader    *grading.Grader
	only      []string               // the exercises to grade; nil for all
	reference *submission.Submission // the solutions, for --follow-through; nil without that flag
}

// grade returns the report of s. It uses the Memory and the OnSleep of options, and sets the
// other options itself. It is safe for concurrent use.
func (g *retryingGrader) grade(
	ctx context.Context, s *submission.Submission, options grading.Options,
) (*report.Report, error) {
	options.Exercises = g.only
	options.Reference = g.reference
	options.TemporaryBuild = true
	options.OneOfMany = true
	r, err := g.grader.Grade(ctx, s, options)
	if err != nil || !isUncertain(r) {
		return r, err
	}
	// What is certain has been remembered, so only the rest is run again.
	if r, err = g.grader.Grade(ctx, s, options); err != nil {
		return nil, fmt.Errorf("rerunning what ran out of time: %w", err)
	}
	return r, nil
}

// isUncertain reports whether a busy machine could have caused a failure in r.
func isUncertain(r *report.Report) bool {
	return slices.ContainsFunc(r.Exercises, func(e report.Exercise) bool {
		return slices.ContainsFunc(e.Cases, func(c report.Case) bool { return c.Uncertain })
	})
}

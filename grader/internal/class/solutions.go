package class

import (
	"context"
	"fmt"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission"
)

// trySolutions says at once if the course's own answers fail a case.
func trySolutions(ctx context.Context, to console.Console, g *grading.Grader, only []string) (warning string, _ error) {
	if _, has := g.Course.Solutions(); !has {
		return "", nil
	}
	solutions, err := submission.Solutions(g.Course)
	if err != nil {
		return "", err
	}
	r, err := g.Grade(ctx, solutions, grading.Options{Exercises: only})
	if err != nil {
		return "", err
	}
	var failed []string
	for _, e := range r.Exercises {
		for _, cs := range e.Cases {
			if cs.Status != report.Failed {
				continue
			}
			if failed = append(failed, e.Name+": "+cs.Name); cs.File != "" {
				failed[len(failed)-1] += fmt.Sprintf(" (%s:%d)", cs.File, cs.Line)
			}
		}
	}
	if failed != nil {
		warning = fmt.Sprintf("WARNING: the solutions fail %s, so right answers may lose points: %s. Run grader verify before you hand out any grade.", plain.Plural(len(failed), "case"), some(failed))
		to.Logf("%s", warning)
	}
	return warning, nil
}

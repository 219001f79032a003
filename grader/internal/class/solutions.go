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

// checkSolutions grades the reference solutions with the given options.
// If they fail a case, that case may be wrong, so checkSolutions logs a warning at once and also
// returns it. The warning is "" if they fail none, or if the course has no solutions.
func checkSolutions(
	ctx context.Context, out console.Console, g *grading.Grader, options grading.Options,
) (warning string, err error) {
	if _, hasSolutions := g.Course.Solutions(); !hasSolutions {
		return "", nil
	}
	solutions, err := submission.Solutions(g.Course)
	if err != nil {
		return "", err
	}
	r, err := g.Grade(ctx, solutions, options)
	if err != nil {
		return "", err
	}
	failed := describeFailedCases(r)
	if len(failed) == 0 {
		return "", nil
	}
	warning = fmt.Sprintf("WARNING: the solutions fail %s, so right answers may lose points: %s. "+
		"Run grader verify before you hand out any grade.", plain.Plural(len(failed), "case"), shortList(failed))
	out.Logf("%s", warning)
	return warning, nil
}

// describeFailedCases returns "EXERCISE: CASE (FILE:LINE)" for each failed case of r.
// The part in brackets is left out for a case that has no file.
func describeFailedCases(r *report.Report) []string {
	var descriptions []string
	for _, e := range r.Exercises {
		for _, c := range e.Cases {
			if c.Status != report.Failed {
				continue
			}
			description := e.Name + ": " + c.Name
			if c.File != "" {
				description += fmt.Sprintf(" (%s:%d)", c.File, c.Line)
			}
			descriptions = append(descriptions, description)
		}
	}
	return descriptions
}

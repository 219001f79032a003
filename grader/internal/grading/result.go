package grading

import (
	"context"
	"errors"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// setResult scores the outcome of an exercise, and stores that as the exercise's result.
func (run *gradingRun) setResult(e *course.Exercise, outcome *exerciseOutcome) {
	source := run.job.Packages[e.Name]
	result := run.results[e.Name]
	*result = report.Exercise{
		Name: e.Name, Title: e.Title, Optional: e.Optional, File: mainFile(source),
		Cases: withPoints(e, outcome.Verdicts), Findings: outcome.Findings, Badges: outcome.Badges,
		Notes: outcome.Notes,
	}
	result.Tally()
	if result.Count(report.Todo) > 0 {
		result.Written = writtenFuncs(e, source)
	}
	run.early.finished(e.Name, result.Status)
}

// withPoints returns the verdicts in the order of e's cases, each with its name and its share of the points.
func withPoints(e *course.Exercise, verdicts map[string]storedVerdict) (cases []report.Case) {
	var totalWeight float64
	for _, c := range e.Cases {
		totalWeight += c.Weight
	}
	for _, c := range e.Cases {
		stored, reported := verdicts[c.Name]
		if !reported {
			continue
		}
		verdict := c.Label(stored.verdict())
		if totalWeight > 0 {
			verdict.MaxScore = e.Points * c.Weight / totalWeight
		}
		cases = append(cases, verdict)
	}
	return cases
}

// mainFile returns the path of the file in which the student works on a package.
func mainFile(p *inspect.Package) string {
	for _, file := range p.Files {
		if file.Name == p.Name+".go" || len(p.Files) == 1 {
			return file.Path
		}
	}
	return layout.Stub(p.Name)
}

// writtenFuncs returns the names of the functions that e asks for and that are no longer stubs in p.
func writtenFuncs(e *course.Exercise, p *inspect.Package) []string {
	return slices.DeleteFunc(e.Package.AskedNames(), func(name string) bool {
		_, declared := p.Declared[name]
		return !declared || p.Stubs[name]
	})
}

// addBadges adds to the outcome of e the badges whose rules the source keeps, if every case of e has passed.
func (run *gradingRun) addBadges(ctx context.Context, e *course.Exercise, outcome *exerciseOutcome) error {
	notPassed := func(c *course.Case) bool { return outcome.Verdicts[c.Name].Status != report.Passed }
	if slices.ContainsFunc(e.Cases, notPassed) {
		return nil
	}
	violations, err := run.job.Builder.Analyzer.Violations(ctx, run.job.Packages, e.Name, e.Badges)
	if _, overLimit := errors.AsType[*toolchain.Rejection](err); overLimit {
		outcome.badgesUnchecked = true
		return nil
	}
	for i, violation := range violations {
		if violation == nil {
			outcome.Badges = append(outcome.Badges, e.Badges[i].Name)
		}
	}
	return err
}

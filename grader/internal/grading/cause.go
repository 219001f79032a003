package grading

import (
	"slices"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// trace looks for the cause of each failure in the exercises that it imports.
func (b *built) trace(names []string) error {
	var suspects []string
	for _, name := range names {
		status := b.results[name].Status
		if !b.options.FailFast && (status == report.Failed || status == report.Blocked && b.options.Reference != nil) {
			suspects = slices.Concat(suspects, b.imported(name), []string{name})
		}
	}
	if err := b.run(suspects, ""); err != nil {
		return err
	}
	// In the course's order, so that an earlier exercise is cleared first.
	var failing []string
	for _, name := range b.Course.Order {
		result := b.results[name]
		if result == nil || result.Status == report.Passed {
			continue
		}
		if slices.Contains(suspects, name) {
			if err := b.traceOne(name, failing); err != nil {
				return err
			}
		}
		if result.Status != report.Passed && !onlyUnreached(result) {
			failing = append(failing, name)
		}
	}
	return nil
}

// onlyUnreached reports whether nothing is known against an exercise, though the deadline failed it.
func onlyUnreached(e *report.Exercise) bool {
	return !slices.ContainsFunc(e.Cases, func(c report.Case) bool { return c.Status != report.Passed && !c.Unreached })
}

// traceOne is given the earlier exercises that fail by their own fault.
func (b *built) traceOne(name string, failing []string) error {
	result, imported := b.results[name], b.imported(name)
	causes := slices.DeleteFunc(slices.Clone(failing), func(dep string) bool { return !slices.Contains(imported, dep) })
	if len(causes) == 0 || result.Status == report.Todo {
		return nil
	}
	// A fault found without making a call, such as a broken rule, is the exercise's own.
	called := slices.ContainsFunc(result.Cases, func(c report.Case) bool { return c.Status == report.Failed && c.Ran })
	if i := slices.IndexFunc(causes, func(dep string) bool { return b.results[dep].Status == report.Failed }); i >= 0 && called {
		result.FixFirst = causes[i]
	}
	if b.options.Reference == nil {
		return nil
	}
	again, err := b.borrow(name, causes)
	if err != nil {
		return err
	}
	if err := again.run([]string{name}, b.options.Case); err != nil {
		return err
	}
	if better := again.results[name]; beats(better, result) {
		*result = *better
		result.Borrowed = causes
	}
	return nil
}

// borrow builds an exercise on the reference version of its causes. Those may
// import exercises that the student's did not, which are borrowed along with them.
func (b *built) borrow(name string, causes []string) (*built, error) {
	own := append(b.imported(name), name)
	loans := map[string][]inspect.File{}
	for _, other := range b.Course.Order {
		if slices.Contains(causes, other) || !slices.Contains(own, other) {
			loans[other] = b.options.Reference.Packages[other]
		}
	}
	again, err := b.build(b.ctx, b.submission.With(loans), []string{name}, b.options)
	again.borrowed, again.deadline = loans, b.deadline
	return again, err
}

// beats counts cases too, for an exercise that has no points.
func beats(a, b *report.Exercise) bool {
	return a.Score > b.Score || a.Score == b.Score && a.Count(report.Passed) > b.Count(report.Passed)
}

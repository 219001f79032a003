package grading

import (
	"context"
	"slices"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// blameDependencies looks for the cause of each named exercise's failure in the exercises that it
// imports, which it grades if they have no result yet. Where it finds one, blameOne updates the failing
// exercise's result. Under FailFast it does nothing.
func (run *gradingRun) blameDependencies(ctx context.Context, names []string) error {
	if run.options.FailFast {
		return nil
	}
	var suspects []string
	for _, name := range names {
		status := run.results[name].Status
		if status == report.Failed || status == report.Blocked && run.options.Reference != nil {
			suspects = slices.Concat(suspects, run.importedExercises(name), []string{name})
		}
	}
	if err := run.gradeExercises(ctx, suspects, ""); err != nil {
		return err
	}
	// Going in the course's order clears an earlier exercise before it can be blamed for a later one.
	var failing []string
	for _, name := range run.job.Course.Order {
		result := run.results[name]
		if result == nil || result.Status == report.Passed {
			continue
		}
		if slices.Contains(suspects, name) {
			if err := run.blameOne(ctx, name, failing); err != nil {
				return err
			}
		}
		if hasKnownFault(result) {
			failing = append(failing, name)
		}
	}
	return nil
}

// hasKnownFault reports whether some case of an exercise did not pass, other than because of the deadline.
func hasKnownFault(e *report.Exercise) bool {
	return slices.ContainsFunc(e.Cases, func(c report.Case) bool { return c.Status != report.Passed && !c.Unreached })
}

// blameOne names the exercise to fix before the named one, if it imports one of the failing exercises.
// If there is a reference, it also grades the exercise on their solutions, and keeps the better result.
func (run *gradingRun) blameOne(ctx context.Context, name string, failing []string) error {
	result := run.results[name]
	imported := run.importedExercises(name)
	causes := slices.DeleteFunc(slices.Clone(failing), func(other string) bool {
		return !slices.Contains(imported, other)
	})
	if len(causes) == 0 || result.Status == report.Todo {
		return nil
	}
	// A fault that was found without running the code, such as a broken rule, is the exercise's own.
	failedRunning := slices.ContainsFunc(result.Cases, func(c report.Case) bool {
		return c.Status == report.Failed && c.Ran
	})
	firstFailed := slices.IndexFunc(causes, func(cause string) bool {
		return run.results[cause].Status == report.Failed
	})
	if failedRunning && firstFailed >= 0 {
		result.FixFirst = causes[firstFailed]
	}
	if run.options.Reference == nil {
		return nil
	}
	retry, err := run.gradeOnReference(ctx, name, causes)
	if err == nil && isBetter(retry, result) {
		*result = *retry
		result.Borrowed = causes
	}
	return err
}

// gradeOnReference grades an exercise with the reference solutions in place of causes. Those
// may import exercises that the student's code did not, which are borrowed along with them.
func (run *gradingRun) gradeOnReference(
	ctx context.Context, name string, causes []string,
) (*report.Exercise, error) {
	studentsOwn := append(run.importedExercises(name), name)
	jobOptions := run.job.JobOptions
	jobOptions.Borrowed = map[string][]inspect.File{}
	for _, other := range run.job.Course.Order {
		if slices.Contains(causes, other) || !slices.Contains(studentsOwn, other) {
			jobOptions.Borrowed[other] = run.options.Reference.Packages[other]
		}
	}
	options := run.options
	options.OnFirstFailure = nil
	retry, err := run.grader.newRun(run.job.Submission, []string{name}, jobOptions, options)
	if err != nil {
		return nil, err
	}
	defer retry.job.Close()
	retry.timeLeft = run.timeLeft
	retry.slept = run.slept
	err = retry.gradeExercises(ctx, []string{name}, options.Case)
	return retry.results[name], err
}

// isBetter reports whether a has more points than b, or as many points and more cases that pass.
func isBetter(a, b *report.Exercise) bool {
	return a.Score > b.Score || a.Score == b.Score && a.Count(report.Passed) > b.Count(report.Passed)
}

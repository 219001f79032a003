package verify

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// checkBasics is the first stage. It grades the solutions and the stubs, and returns five claims: the solutions
// pass, the stubs pass nothing, the stubs are current, each exercise is complete, and every forbidden name exists.
func (v verifier) checkBasics(ctx context.Context) ([]claim, error) {
	options := grading.Options{Exercises: v.selected}
	solutionsReport, err := v.grader.Grade(ctx, v.solutions, options)
	if err != nil {
		return nil, err
	}
	// The grader uses the stub of any exercise that a submission lacks.
	stubsReport, err := v.grader.Grade(ctx, &submission.Submission{}, options)
	if err != nil {
		return nil, err
	}
	stubsAreCurrent, err := v.checkStubsAreCurrent()
	if err != nil {
		return nil, err
	}
	return []claim{
		v.checkSolutionsPass(solutionsReport),
		checkStubsPassNothing(stubsReport),
		stubsAreCurrent,
		v.checkExercisesAreComplete(),
		v.checkForbiddenNamesExist(),
	}, nil
}

// checkSolutionsPass checks, given the report on the solutions, that the solutions pass every case and
// earn every badge.
func (v verifier) checkSolutionsPass(r *report.Report) claim {
	// While the solutions fail, every changed version of them fails too, and so seems to be caught.
	result := claim{isPrerequisite: true}
	var total, hidden int
	for _, exercise := range r.Exercises {
		result.problems = append(result.problems, describeFailures(exercise, "the solution")...)
		total += len(exercise.Cases)
		for _, c := range exercise.Cases {
			if c.Hidden {
				hidden++
			}
		}
		for _, badge := range v.grader.Course.Exercise(exercise.Name).Badges {
			if exercise.Status == report.Passed && !slices.Contains(exercise.Badges, badge.Name) {
				result.addProblem(course.Place{File: exercise.File},
					"the solution does not earn the badge %q; rewrite it, or remove the badge", badge.Name)
			}
		}
	}
	result.text = fmt.Sprintf("the solutions pass every case (%d visible and %d hidden)", total-hidden, hidden)
	return result
}

// describeFailures returns a problem for each case of exercise that a right answer did not pass.
// answerName names that answer in the problems. Cases that could not run for the same reason, such as
// one compile error, share a single problem.
func describeFailures(exercise report.Exercise, answerName string) []string {
	var problems []string
	for _, c := range exercise.Cases {
		if c.Status == report.Passed {
			continue
		}
		if c.Ran {
			calls := strings.Join(slices.Concat(c.Earlier, []string{c.Input}), "; ")
			problems = append(problems, fmt.Sprintf("%s:%d: %q disagrees with %s: %s: %s",
				c.File, c.Line, c.Name, answerName, calls, c.Message))
			continue
		}
		if problem := c.Message + " (" + answerName + ")"; !slices.Contains(problems, problem) {
			problems = append(problems, problem)
		}
	}
	return problems
}

// checkStubsPassNothing checks, given the report on the stubs, that every case has the status
// [report.Todo]. For each exercise it names only the first case that has another status.
func checkStubsPassNothing(r *report.Report) claim {
	result := claim{text: "the stubs compile and pass nothing"}
	for _, exercise := range r.Exercises {
		i := slices.IndexFunc(exercise.Cases, func(c report.Case) bool { return c.Status != report.Todo })
		if i < 0 {
			continue
		}
		c := exercise.Cases[i]
		detail := ""
		if c.Message != "" {
			detail = ": " + c.Message
		}
		result.addProblem(course.Place{File: exercise.File}, "%q has the status %s when it is run on the stub; "+
			"each case must call something that the student writes, and the stub must compile%s",
			c.Name, c.Status, detail)
	}
	return result
}

// checkStubsAreCurrent checks that "grader stubs" has nothing to write. If only some exercises are
// selected, it checks only the handout archive's copies of their files. The built-in course is not on
// disk, so the claim is always true of that course.
func (v verifier) checkStubsAreCurrent() (claim, error) {
	if v.grader.Course.Dir == "" {
		return claim{text: "the stubs are those that were built in"}, nil
	}
	plan, err := stubs.NewPlan(v.grader.Course.Source)
	if err != nil {
		return claim{}, err
	}
	result := claim{text: "the stubs are current"}
	if v.selected == nil {
		for _, name := range plan.Stale {
			result.addProblem(course.Place{File: name}, "it is out of date; run grader stubs")
		}
		return result, nil
	}
	for _, name := range plan.StaleInArchive {
		if v.isSelected(path.Base(path.Dir(name))) {
			result.addProblem(course.Place{File: name},
				"it is out of date in %s; run grader stubs", course.HandoutArchive)
		}
	}
	return result, nil
}

// checkExercisesAreComplete checks that each exercise has a README, hints and a visible case that is
// worth points, and that each of its cases checks something.
func (v verifier) checkExercisesAreComplete() claim {
	result := claim{text: "every exercise has a README, hints, and cases that check something"}
	isVisibleWithPoints := func(c *course.Case) bool { return !c.Hidden && c.Weight > 0 }
	for _, exercise := range v.selectedExercises() {
		readme := layout.Readme(exercise.Name)
		if len(bytes.TrimSpace(v.grader.Course.HandoutFiles[readme])) == 0 {
			result.addProblem(course.Place{File: readme},
				"reports send students to this README, and there is none; write it, and run grader stubs")
		}
		if len(exercise.Hints) == 0 {
			result.addProblem(exercise.Place, "%s has no hints; list two or three under hints", exercise.Name)
		}
		if !slices.ContainsFunc(exercise.Cases, isVisibleWithPoints) {
			result.addProblem(exercise.Place,
				"no visible case of %s has any points; give points to at least one visible case", exercise.Name)
		}
		for _, c := range exercise.Cases {
			isSeries := c.Calls != nil
			if isSeries && !c.Unchanged && !slices.ContainsFunc(c.Calls, hasExpectation) {
				result.addProblem(c.Place,
					"no call of %q says what must come back; add want, error or after, or run grader fill", c.Name)
			}
		}
	}
	return result
}

// hasExpectation reports whether a call's results, or its arguments after the call, are checked.
func hasExpectation(call *course.Case) bool { return !call.ResultsUnchecked || call.After != nil }

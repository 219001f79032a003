// Package verify implements "grader verify", which checks that a course's cases accept right
// answers and catch wrong answers.
package verify

import (
	"context"
	"fmt"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
)

// Run checks the named exercises, or the whole course if none are named. It prints each check with
// the problems that the check found, and reports whether there were no problems. If mutants is true,
// Run also checks that the cases catch small changes to the solutions, which takes much longer.
func Run(ctx context.Context, env grading.Env, exercises []string, mutants bool) (passed bool, err error) {
	source, err := env.Source()
	if err != nil {
		return false, err
	}
	manifest, err := course.ReadManifest(source)
	if err != nil {
		return false, err
	}
	selected, err := manifest.ResolveNames(exercises...)
	if err != nil {
		return false, err
	}
	grader, err := env.Open(ctx, course.Options{Hidden: true, Only: selected})
	if err != nil {
		return false, err
	}
	defer grader.Close()
	solutions, err := submission.Solutions(grader.Course)
	if err != nil {
		return false, err
	}
	v := verifier{grader: grader, solutions: solutions, selected: selected, console: env.Console}
	stages := []stage{v.checkBasics, v.checkTrivialAnswers, v.checkCorpus}
	if mutants {
		stages = append(stages, v.checkMutants)
	}
	return runStages(ctx, env.Console, stages)
}

// A claim is a statement that should be true of a course, with the problems that make it false.
type claim struct {
	text     string
	problems []string // most start with a file and a line; there are none if the claim is true
	// isPrerequisite means that the later stages are pointless while this claim is false.
	isPrerequisite bool
}

// addProblem adds a formatted problem that starts with the file and line of place. If place has no
// line, the problem names line 1.
func (c *claim) addProblem(place course.Place, format string, args ...any) {
	problem := fmt.Sprintf("%s:%d: %s", place.File, max(1, place.Line), fmt.Sprintf(format, args...))
	c.problems = append(c.problems, problem)
}

// A stage checks a group of related claims. It returns an error only if it could not check them.
type stage func(context.Context) ([]claim, error)

// runStages runs the stages in order, prints each stage's claims as soon as the stage ends, and
// reports whether every claim is true. It stops after a stage in which a prerequisite is false.
func runStages(ctx context.Context, out console.Console, stages []stage) (passed bool, err error) {
	passed = true
	for _, check := range stages {
		claims, err := check(ctx)
		if err != nil {
			return false, err
		}
		stop := false
		for _, c := range claims {
			if err := render.Claim(out.Out, c.text, c.problems, out.Color); err != nil {
				return false, err
			}
			if len(c.problems) > 0 {
				passed = false
				stop = stop || c.isPrerequisite
			}
		}
		if stop {
			break
		}
	}
	return passed, nil
}

// A verifier holds what every stage needs.
type verifier struct {
	grader    *grading.Grader // its course must have been loaded with the hidden cases
	solutions *submission.Submission
	selected  []string        // the names of the exercises to check, or nil for all of them
	console   console.Console // for progress bars
}

// isSelected reports whether the named exercise is to be checked.
func (v verifier) isSelected(exercise string) bool {
	return v.selected == nil || slices.Contains(v.selected, exercise)
}

// selectedExercises returns the exercises to be checked, in the order of the course.
func (v verifier) selectedExercises() []*course.Exercise {
	return filter(v.grader.Course.Exercises, func(e *course.Exercise) bool { return v.isSelected(e.Name) })
}

// filter returns a new slice of the items for which keep returns true.
func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

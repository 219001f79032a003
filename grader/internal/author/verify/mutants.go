package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/author/mutate"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A mutant is an exercise's solution with one small change in one file.
type mutant struct {
	mutate.Mutant
	exercise string
	path     string        // the path of the changed file
	outcome  mutantOutcome // set when the mutant has been graded
}

// A mutantOutcome is the result of grading a mutant.
type mutantOutcome int

const (
	mutantDoesNotCompile mutantOutcome = iota
	mutantCaught                       // it failed a case
	mutantSurvived                     // it passed every case
)

// checkMutants is the stage that checks that the cases catch every small change to the solutions,
// except for the changes that [course.SurvivorsFile] lists as right answers.
func (v verifier) checkMutants(ctx context.Context) ([]claim, error) {
	listed, err := course.ReadSurvivors(v.grader.Course.Source)
	if err != nil {
		return nil, err
	}
	listed = filter(listed, func(survivor course.Survivor) bool {
		return v.isSelected(layout.Exercise(strings.TrimPrefix(survivor.Solution, layout.SolutionsRoot+"/")))
	})
	mutants, err := v.generateMutants()
	if err != nil {
		return nil, err
	}
	err = v.console.ForEach(ctx, "mutants", len(mutants), func(ctx context.Context, i int) (err error) {
		mutants[i].outcome, err = v.gradeMutant(ctx, mutants[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	return checkSurvivors(mutants, listed), nil
}

// generateMutants returns every mutant of the selected exercises' solutions.
func (v verifier) generateMutants() ([]mutant, error) {
	var mutants []mutant
	for _, exercise := range v.selectedExercises() {
		for _, file := range v.solutions.Packages[exercise.Name] {
			changes, err := mutate.All(file.Source)
			if err != nil {
				return nil, err
			}
			for _, change := range changes {
				mutants = append(mutants, mutant{Mutant: change, exercise: exercise.Name, path: file.Path})
			}
		}
	}
	return mutants, nil
}

// gradeMutant runs the cases of m's exercise on m, as far as the first failure, and returns the outcome.
func (v verifier) gradeMutant(ctx context.Context, m mutant) (mutantOutcome, error) {
	files := slices.Clone(v.solutions.Packages[m.exercise])
	changed := slices.IndexFunc(files, func(file inspect.File) bool { return file.Path == m.path })
	files[changed].Source = m.Source
	options := grading.Options{Exercises: []string{m.exercise}, FailFast: true, TemporaryBuild: true}
	r, err := v.grader.Grade(ctx, v.solutions.With(map[string][]inspect.File{m.exercise: files}), options)
	switch {
	case err != nil:
		return 0, err
	case r.Exercises[0].Cases[0].Reason == report.Compile:
		return mutantDoesNotCompile, nil
	case r.Exercises[0].Status != report.Passed:
		return mutantCaught, nil
	}
	return mutantSurvived, nil
}

// checkSurvivors compares graded mutants with the survivors that the course lists. It returns two
// claims: that every mutant which survived is listed, and that every listed mutant survived.
//
// Each entry in the list accounts for only one mutant, so that the same change on another line of the
// file is still reported.
func checkSurvivors(mutants []mutant, listed []course.Survivor) []claim {
	var survivorsAreListed claim
	var compiled, caught int
	unused := slices.Clone(listed)
	for _, m := range mutants {
		if m.outcome == mutantDoesNotCompile {
			continue
		}
		compiled++
		if m.outcome == mutantCaught {
			caught++
			continue
		}
		if i := lastEntryFor(m, unused); i >= 0 {
			unused = slices.Delete(unused, i, i+1)
			continue
		}
		survivorsAreListed.addProblem(course.Place{File: m.path, Line: m.Line},
			"no case catches this change\n- %s\n+ %s", m.From, m.To)
	}
	survivorsAreListed.text = fmt.Sprintf(
		"each mutant is caught or is a right answer: %d compile, %d are caught, %d are listed",
		compiled, caught, len(listed)-len(unused))
	if len(survivorsAreListed.problems) > 0 {
		advice := "For each change, add a case that catches it. If the changed code is also a right answer, " +
			"list the change in " + course.SurvivorsFile + " instead."
		survivorsAreListed.problems = append(survivorsAreListed.problems, advice)
	}

	listIsCurrent := claim{text: "every listed survivor still survives"}
	for _, survivor := range unused {
		listIsCurrent.addProblem(survivor.Place,
			"this mutant is caught or no longer exists; remove it, or check that the case which catches it is fair")
	}
	return []claim{survivorsAreListed, listIsCurrent}
}

// lastEntryFor returns the index of the last of the entries that describes m, or -1 if none does.
func lastEntryFor(m mutant, entries []course.Survivor) int {
	for i, entry := range slices.Backward(entries) {
		if entry.Solution == m.path && entry.From == m.From && entry.To == m.To {
			return i
		}
	}
	return -1
}

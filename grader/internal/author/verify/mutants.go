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

type mutant struct {
	mutate.Mutant
	exercise string
	file     int
	result   report.Exercise
}

// Mutants checks that the cases catch every small change to the solutions, but
// for those that the course lists as right answers.
func (v Verifier) Mutants(ctx context.Context) ([]Claim, error) {
	listed, err := course.ReadSurvivors(v.Grader.Course.Source)
	if err != nil {
		return nil, err
	}
	var mutants []mutant
	listed = slices.DeleteFunc(listed, func(s course.Survivor) bool {
		return !v.wants(layout.Exercise(strings.TrimPrefix(s.Solution, "solutions/")))
	})
	for _, e := range v.exercises() {
		for i, file := range v.Solutions.Packages[e.Name] {
			all, err := mutate.All(file.Source)
			if err != nil {
				return nil, err
			}
			for _, m := range all {
				mutants = append(mutants, mutant{Mutant: m, exercise: e.Name, file: i})
			}
		}
	}
	err = v.Progress.ForEach(ctx, "mutants", len(mutants), func(ctx context.Context, i int) error {
		m := &mutants[i]
		files := slices.Clone(v.Solutions.Packages[m.exercise])
		files[m.file].Source = m.Source
		s := v.Solutions.With(map[string][]inspect.File{m.exercise: files})
		r, err := v.Grader.Grade(ctx, s, grading.Options{Exercises: []string{m.exercise}, FailFast: true, TemporaryBuild: true})
		if err == nil {
			m.result = r.Exercises[0]
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return v.survival(mutants, listed), nil
}

func (v Verifier) survival(mutants []mutant, listed []course.Survivor) []Claim {
	var claim Claim
	compiled, caught, excused := 0, 0, 0
	used := make([]bool, len(listed))
	for _, m := range mutants {
		if m.result.Cases[0].Reason == report.Compile {
			continue
		}
		file := v.Solutions.Packages[m.exercise][m.file].Path
		// An entry excuses one mutant, so that its twin on another line stands out.
		i := -1
		for j, s := range listed {
			if !used[j] && s.Solution == file && s.From == m.From && s.To == m.To {
				i = j
			}
		}
		compiled++
		switch {
		case m.result.Status != report.Passed:
			caught++
		case i >= 0:
			used[i] = true
			excused++
		default:
			claim.faultf(course.Place{File: file, Line: m.Line}, "no case catches this change\n- %s\n+ %s", m.From, m.To)
		}
	}
	claim.Text = fmt.Sprintf("each mutant is caught or is a right answer: %d compile, %d are caught, %d are listed", compiled, caught, excused)
	if len(claim.Faults) > 0 {
		claim.Faults = append(claim.Faults, "For each, add a case; or if it is a right answer too, list it in "+course.SurvivorsFile+".")
	}
	current := Claim{Text: "every listed survivor still survives"}
	for i, s := range listed {
		if !used[i] {
			current.faultf(s.Place, "this mutant is caught or no longer exists; remove it, or check that the case which catches it is fair")
		}
	}
	return []Claim{claim, current}
}

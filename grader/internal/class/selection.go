package class

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
)

// A selection is the set of exercises that are graded, in the course's order.
type selection struct {
	only      []string // the names that --only chose; nil if it was not given, which selects every exercise
	exercises []*course.Exercise
	maxScore  float64 // the total points of exercises
}

// selectExercises returns the exercises of c that the values of --only name, or all of them if
// there are no values. One value may hold several names, separated by spaces.
//
// Exercises without points would give 0 to a student who passes everything. So it is an error if
// the selection has no points and either --only chose it or a gradebook is to be filled in.
func selectExercises(c *course.Course, o Options) (selection, error) {
	names, err := c.ResolveNames(strings.Fields(strings.Join(o.Only, " "))...)
	if err != nil {
		return selection{}, err
	}
	var selected selection
	for _, e := range c.Exercises {
		if names != nil {
			if !slices.Contains(names, e.Name) {
				continue
			}
			selected.only = append(selected.only, e.Name)
		}
		selected.exercises = append(selected.exercises, e)
		selected.maxScore += e.Points
	}
	switch {
	case selected.maxScore == 0 && selected.only != nil:
		return selection{}, fmt.Errorf("--only %s is worth no points, so every student would score 0; "+
			"add an exercise that has points, or set points at the top of its case file",
			strings.Join(selected.only, ","))
	case selected.maxScore == 0 && o.Gradebook != "":
		return selection{}, errors.New("this course is worth no points, so every grade would be 0; " +
			"set points in its case files, or leave out --gradebook")
	}
	return selected, nil
}

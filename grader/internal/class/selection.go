package class

import (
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
func selectExercises(c *course.Course, values []string) (selection, error) {
	names, err := c.ResolveNames(strings.Fields(strings.Join(values, " "))...)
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
	return selected, nil
}

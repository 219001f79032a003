package class

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
)

func TestASelectionWithoutPointsIsRefused(t *testing.T) {
	t.Parallel()
	extra := &course.Exercise{Name: "extra"}
	c := &course.Course{Exercises: []*course.Exercise{{Name: "sum", Points: 10}, extra}}
	c.Order = []string{"sum", "extra"}

	_, err := selectExercises(c, Options{Only: []string{"extra"}})
	assert.ErrorContains(t, err, "--only extra is worth no points")
	selected, err := selectExercises(c, Options{Only: []string{"extra", "sum"}})
	require.NoError(t, err)
	assert.Equal(t, 10.0, selected.maxScore)

	practice := &course.Course{Exercises: []*course.Exercise{extra}}
	_, err = selectExercises(practice, Options{})
	assert.NoError(t, err)
	_, err = selectExercises(practice, Options{Gradebook: "book.csv"})
	assert.ErrorContains(t, err, "this course is worth no points")
}

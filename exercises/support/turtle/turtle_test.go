package turtle_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/exercises/support/turtle"
)

func TestTurtleDrawsOnlyWhileThePenIsDown(t *testing.T) {
	t.Parallel()
	pen := turtle.New()
	pen.Forward(2)
	pen.Left(90)
	pen.PenUp()
	pen.Forward(3)
	pen.PenDown()
	pen.Right(90)
	pen.Forward(-1)

	got := pen.Segments()
	require.Len(t, got, 2)
	assert.Equal(t, turtle.Segment{X2: 2}, got[0])
	assert.InDeltaSlice(t, []float64{2, 3, 1, 3}, []float64{got[1].X1, got[1].Y1, got[1].X2, got[1].Y2}, 1e-12)
}

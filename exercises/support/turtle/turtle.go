// Package turtle is given code: a Logo turtle that records the lines it draws.
// X grows to the east and Y to the north.
package turtle

import (
	"math"
	"slices"
)

// A Segment is a straight line from (X1, Y1) to (X2, Y2).
type Segment struct {
	X1, Y1, X2, Y2 float64
}

// A Turtle has a position, a heading and a pen.
type Turtle struct {
	x, y     float64
	degrees  float64 // anticlockwise from east
	lifted   bool
	segments []Segment
}

// New returns a turtle at the origin, heading east, with its pen down.
func New() *Turtle { return &Turtle{} }

// Forward moves the turtle by d, backwards if d is negative. It draws a
// segment if the pen is down.
func (t *Turtle) Forward(d float64) {
	sin, cos := math.Sincos(t.degrees * math.Pi / 180)
	x, y := t.x+d*cos, t.y+d*sin
	if !t.lifted {
		t.segments = append(t.segments, Segment{t.x, t.y, x, y})
	}
	t.x, t.y = x, y
}

// Left turns the turtle anticlockwise.
func (t *Turtle) Left(degrees float64) { t.degrees = math.Mod(t.degrees+degrees, 360) }

// Right turns the turtle clockwise.
func (t *Turtle) Right(degrees float64) { t.Left(-degrees) }

// PenUp makes the turtle move without drawing.
func (t *Turtle) PenUp() { t.lifted = true }

// PenDown makes the turtle draw as it moves.
func (t *Turtle) PenDown() { t.lifted = false }

// Segments returns everything drawn so far, in order.
func (t *Turtle) Segments() []Segment { return slices.Clone(t.segments) }

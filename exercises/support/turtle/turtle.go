// Package turtle is code that is given to you. A turtle is a pen that you steer,
// as in the language Logo. The turtle records each line that it draws.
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

// A Turtle has a position, a heading (the direction that it faces) and a pen.
type Turtle struct {
	x, y     float64
	degrees  float64 // the heading, measured anticlockwise from east
	penIsUp  bool
	segments []Segment
}

// New returns a turtle at (0, 0), heading east, with its pen down.
func New() *Turtle { return &Turtle{} }

// Forward moves the turtle forward by the distance d, or backwards if d is
// negative. If the pen is down, the turtle draws a segment as it moves.
func (t *Turtle) Forward(d float64) {
	sin, cos := math.Sincos(t.degrees * math.Pi / 180)
	x, y := t.x+d*cos, t.y+d*sin
	if !t.penIsUp {
		t.segments = append(t.segments, Segment{t.x, t.y, x, y})
	}
	t.x, t.y = x, y
}

// Left turns the turtle anticlockwise, without moving it.
func (t *Turtle) Left(degrees float64) { t.degrees = math.Mod(t.degrees+degrees, 360) }

// Right turns the turtle clockwise, without moving it.
func (t *Turtle) Right(degrees float64) { t.Left(-degrees) }

// PenUp makes the turtle move without drawing.
func (t *Turtle) PenUp() { t.penIsUp = true }

// PenDown makes the turtle draw as it moves.
func (t *Turtle) PenDown() { t.penIsUp = false }

// Segments returns all the segments that the turtle has drawn so far, in order.
func (t *Turtle) Segments() []Segment { return slices.Clone(t.segments) }

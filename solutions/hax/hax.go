// Package hax draws hexagons within hexagons, by recursion.
package hax

import "example.com/huffgrade/exercises/support/turtle"

// Hax returns the strokes of the hax figure of side d (positive) and depth k ≤ 5.
//
// A depth below 1 draws nothing. Otherwise the figure is a regular hexagon of
// side d, drawn anticlockwise from its lower-left corner heading east. At that
// corner, and at every second corner after it, is a figure of side d/2 and
// depth k-1 that shares the corner and lies inside the hexagon.
//
// Only the ink counts. Strokes may come in any order or direction, be split or
// drawn twice, and the figure may be anywhere on the page; but it may not be
// turned or scaled. Keep to 40,000 strokes or fewer.
func Hax(d float64, k int) []turtle.Segment {
	pen := turtle.New()
	draw(pen, d, k)
	return pen.Segments()
}

// draw leaves the turtle where it found it, heading the same way.
func draw(pen *turtle.Turtle, d float64, k int) {
	if k < 1 {
		return
	}
	for range 3 {
		draw(pen, d/2, k-1)
		for range 2 {
			pen.Forward(d)
			pen.Left(60)
		}
	}
}

// Package hax draws hexagons within hexagons, by recursion.
package hax

import "example.com/huffgrade/exercises/support/turtle"

// Hax returns the strokes of the hax figure of side d and depth k, where d > 0 and k ≤ 5.
//
// If k is below 1, the figure is empty. Otherwise it is a regular hexagon of side d, drawn
// anticlockwise from its lower-left corner, heading east. There is a smaller figure at that
// corner and at every second corner after it. Each smaller figure has side d/2 and
// depth k-1, shares its corner with the hexagon, and lies inside the hexagon.
//
// Only the finished picture is checked. You may draw the strokes in any order or direction,
// split a stroke, or draw a stroke twice. The figure may be anywhere on the page, but you
// may not turn it or change its size. Return at most 40,000 strokes.
func Hax(d float64, k int) []turtle.Segment {
	pen := turtle.New()
	draw(pen, d, k)
	return pen.Segments()
}

// draw draws one figure. The turtle ends at the place where it started, heading the same way.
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

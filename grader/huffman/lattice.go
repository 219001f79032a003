package huffman

import "math"

// Every stroke of a hax figure lies on a lattice of equilateral triangles. The side of a triangle,
// called one lattice unit, is the side of the figure's smallest hexagon. The ink of a figure is
// the set of lattice edges that its strokes cover.

// A point is a corner of the lattice. It is reached from the origin by
// so many units to the east and then so many units to the north-east.
type point struct{ east, northEast int }

// A heading is one of the six directions of the lattice. Headings count
// anticlockwise from east, in turns of 60°.
type heading int

const (
	east heading = iota
	northEast
	northWest
	west
	southWest
	southEast
)

// unitSteps holds, for each heading, the point that is one unit from the origin in that heading.
var unitSteps = [...]point{
	east: {1, 0}, northEast: {0, 1}, northWest: {-1, 1},
	west: {-1, 0}, southWest: {0, -1}, southEast: {1, -1},
}

// moved returns the point that is the given number of units from p in the heading h.
func (p point) moved(h heading, units int) point {
	return point{p.east + unitSteps[h].east*units, p.northEast + unitSteps[h].northEast*units}
}

// cartesian returns the ordinary coordinates of p, in lattice units.
func (p point) cartesian() (x, y float64) {
	return float64(p.east) + float64(p.northEast)/2, float64(p.northEast) * math.Sqrt(3) / 2
}

// An edge is one side of a lattice triangle. Its heading is always east, northEast
// or northWest, so that each edge has only one representation.
type edge struct {
	start   point
	heading heading
}

// newEdge returns the edge that runs one unit from start in any of the six headings.
func newEdge(start point, h heading) edge {
	if h >= west {
		return edge{start.moved(h, 1), h - west}
	}
	return edge{start, h}
}

// segment returns e in ordinary coordinates.
func (e edge) segment() segment {
	x1, y1 := e.start.cartesian()
	x2, y2 := e.start.moved(e.heading, 1).cartesian()
	return segment{x1, y1, x2, y2}
}

// The edges that have one heading form parallel lines, which are numbered by whole numbers.
// lineCoordinates and edgeOnLine convert to and from a position on such a line.

// lineCoordinates returns the number of the line with heading h that passes through (x, y), and
// how many units along that line the position is. If no line passes there, line is not whole.
// h must be east, northEast or northWest.
func lineCoordinates(x, y float64, h heading) (line, along float64) {
	unitsEast := x - y/math.Sqrt(3)
	unitsNorthEast := 2 * y / math.Sqrt(3)
	switch h {
	case east:
		return unitsNorthEast, unitsEast
	case northEast:
		return unitsEast, unitsNorthEast
	default:
		return unitsEast + unitsNorthEast, unitsNorthEast
	}
}

// edgeOnLine returns the edge with heading h that lies on the line with the given number, and starts at the
// position along, in units. It is the inverse of [lineCoordinates]. h must be east, northEast or northWest.
func edgeOnLine(line, along int, h heading) edge {
	switch h {
	case east:
		return edge{point{along, line}, h}
	case northEast:
		return edge{point{line, along}, h}
	default:
		return edge{point{line - along, along}, h}
	}
}

// outerSide returns the side of the largest hexagon, in lattice units, for a depth of at least 1.
func outerSide(depth int) int { return 1 << (depth - 1) }

// hexagonCentres returns the centres of all the hexagons in the figure of the given depth, whose
// lower-left corner is the origin. The centres are grouped by the size of the hexagon, largest first.
func hexagonCentres(depth int) [][]point {
	levels := [][]point{{{0, outerSide(depth)}}}
	for side := outerSide(depth); side > 1; side /= 2 {
		// The three smaller hexagons are half-way from a centre to every second corner.
		var smaller []point
		for _, centre := range levels[len(levels)-1] {
			for _, h := range []heading{east, northWest, southWest} {
				smaller = append(smaller, centre.moved(h, side/2))
			}
		}
		levels = append(levels, smaller)
	}
	return levels
}

// hexagonEdges returns the edges around the hexagon with the given centre and side.
func hexagonEdges(centre point, side int) []edge {
	var edges []edge
	for toCorner := east; toCorner <= southEast; toCorner++ {
		corner := centre.moved(toCorner, side)
		toNextCorner := (toCorner + 2) % 6
		for units := range side {
			edges = append(edges, newEdge(corner.moved(toNextCorner, units), toNextCorner))
		}
	}
	return edges
}

// haxInk returns each edge of the figure of the given depth once. The lower-left
// corner of the figure is the origin. The depth must be at least 1.
func haxInk(depth int) []edge {
	var ink []edge
	seen := map[edge]bool{}
	for level, centres := range hexagonCentres(depth) {
		for _, centre := range centres {
			for _, e := range hexagonEdges(centre, outerSide(depth)>>level) {
				if !seen[e] {
					seen[e] = true
					ink = append(ink, e)
				}
			}
		}
	}
	return ink
}

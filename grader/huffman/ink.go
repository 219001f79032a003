package huffman

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/huffgrade/grader/kit"
)

// Every stroke of a hax figure lies on a lattice of triangles whose side is that
// of the smallest hexagon. Its ink is the set of lattice edges that it covers.

const (
	maxHaxDepth = 7
	slack       = 1e-3 // of the smallest hexagon's side
)

// A point is so many steps east and so many north-east.
type point struct{ east, northEast int }

// An edge runs one step from a point, in one of the first three headings.
type edge struct {
	point
	heading int
}

// headings are anticlockwise from east, 60° apart.
var headings = [6]point{{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}}

func (p point) moved(heading, steps int) point {
	return point{p.east + headings[heading].east*steps, p.northEast + headings[heading].northEast*steps}
}

func (p point) plane() (x, y float64) {
	return float64(p.east) + float64(p.northEast)/2, float64(p.northEast) * math.Sqrt(3) / 2
}

// hexagonCentres lists the figure's hexagons by size, the largest first. Each
// has its three children half-way from its centre to every second corner.
func hexagonCentres(depth int) [][]point {
	side := 1 << (depth - 1)
	levels := [][]point{{{0, side}}}
	for ; side > 1; side /= 2 {
		var next []point
		for _, centre := range levels[len(levels)-1] {
			next = append(next, centre.moved(0, side/2), centre.moved(2, side/2), centre.moved(4, side/2))
		}
		levels = append(levels, next)
	}
	return levels
}

// haxInk returns the edges of the figure whose lower-left corner is the origin.
func haxInk(depth int) (edges []edge) {
	seen := map[edge]bool{}
	for level, centres := range hexagonCentres(depth) {
		side := 1 << (depth - 1 - level)
		for _, centre := range centres {
			for i := range 6 * side {
				corner, heading := i/side, (i/side+2)%6
				e := edge{centre.moved(corner, side).moved(heading, i%side), heading}
				if heading >= 3 {
					e = edge{e.moved(heading, 1), heading - 3}
				}
				if !seen[e] {
					seen[e], edges = true, append(edges, e)
				}
			}
		}
	}
	return edges
}

func (e edge) segment() segment {
	x1, y1 := e.plane()
	x2, y2 := e.moved(e.heading, 1).plane()
	return segment{x1, y1, x2, y2}
}

func (s segment) length() float64 { return math.Hypot(s.X2-s.X1, s.Y2-s.Y1) }

func bounds(strokes []segment) (box segment) {
	box = segment{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, s := range strokes {
		box = segment{min(box.X1, s.X1, s.X2), min(box.Y1, s.Y1, s.Y2), max(box.X2, s.X1, s.X2), max(box.Y2, s.Y1, s.Y2)}
	}
	return box
}

// strokesOf returns a trial's strokes that have any length, in lattice units.
func strokesOf(t kit.Trial) (strokes []segment, depth int) {
	depth = kit.As[int](t.Args[1])
	unit := math.Ldexp(kit.As[float64](t.Args[0]), 1-max(1, depth))
	for _, s := range kit.As[[]segment](t.Got[0]) {
		s = (segment{s.X1 / unit, s.Y1 / unit, s.X2 / unit, s.Y2 / unit})
		if !(s.length() < slack/100) {
			strokes = append(strokes, s)
		}
	}
	return strokes, depth
}

func judgeInk(t kit.Trial) error {
	strokes, depth := strokesOf(t)
	switch {
	case depth > maxHaxDepth:
		return fmt.Errorf("same-ink judges depths up to %d only", maxHaxDepth)
	case depth < 1 && len(strokes) > 0:
		return fmt.Errorf("a depth below 1 draws nothing, but there are %d strokes", len(strokes))
	case depth < 1:
		return nil
	}
	if err := checkInk(strokes, depth); err != nil {
		return err
	}
	// The strokes are now known to cover just these edges.
	length := float64(len(haxInk(depth))) / float64(int(1)<<(depth-1))
	if text, ok := t.Params["ink"]; ok {
		if want, err := strconv.ParseFloat(text, 64); err != nil || math.Abs(want-length) > 1e-9 {
			return fmt.Errorf("the ink is %v times d, and the case says %s", length, text)
		}
	}
	return nil
}

func checkInk(strokes []segment, depth int) error {
	if len(strokes) == 0 {
		return errors.New("nothing is drawn")
	}
	ink, side := haxInk(depth), float64(int(1)<<(depth-1))
	box := bounds(strokes)
	if width, height := box.X2-box.X1, box.Y2-box.Y1; !(math.Abs(width-2*side) < slack && math.Abs(height-math.Sqrt(3)*side) < slack) {
		return fmt.Errorf("the drawing is %.3g d wide and %.3g d high; the figure is 2 d wide and 1.73 d high", width/side, height/side)
	}
	covered := map[edge][]span{}
	for _, e := range ink {
		covered[e] = nil
	}
	stray := 0
	for _, s := range strokes {
		dx, dy := -box.X1-side/2, -box.Y1
		if !trace(segment{s.X1 + dx, s.Y1 + dy, s.X2 + dx, s.Y2 + dy}, covered) {
			stray++
		}
	}
	missing := 0
	for _, spans := range covered {
		if !whole(spans) {
			missing++
		}
	}
	switch share := max(1, 100*missing/len(ink)); {
	case stray > 0 && missing > 0:
		return fmt.Errorf("%d of the strokes are off the figure, and %d%% of its ink is missing", stray, share)
	case stray > 0:
		return fmt.Errorf("the figure is all there, but %d of the strokes add ink that is not in it", stray)
	case missing > 0:
		return fmt.Errorf("every stroke is on the figure, but %d%% of its ink is missing", share)
	}
	return nil
}

// A span is a part of an edge, from 0 to 1.
type span struct{ from, to float64 }

// trace adds a stroke to the edges under it, and reports whether all of it is on them.
func trace(s segment, covered map[edge][]span) bool {
	lattice := func(x, y float64) [2]float64 { return [2]float64{x - y/math.Sqrt(3), 2 * y / math.Sqrt(3)} }
	a, b := lattice(s.X1, s.Y1), lattice(s.X2, s.Y2)
	// For each heading: which line a point is on, and how far along it.
	line := func(p [2]float64, heading int) (which, along float64) {
		return [3]float64{p[1], p[0], p[0] + p[1]}[heading], [3]float64{p[0], p[1], p[1]}[heading]
	}
	for heading := range 3 {
		whichA, from := line(a, heading)
		whichB, to := line(b, heading)
		which := math.Round(whichA)
		if math.Abs(whichA-which) > slack || math.Abs(whichB-which) > slack {
			continue
		}
		from, to = min(from, to), max(from, to)
		on := true
		for step := math.Floor(from + slack); step < to-slack; step++ {
			w, n := int(which), int(step)
			e := edge{[3]point{{n, w}, {w, n}, {w - n, n}}[heading], heading}
			if spans, ok := covered[e]; ok {
				covered[e] = append(spans, span{from - step, to - step})
			} else {
				on = false
			}
		}
		return on
	}
	return false
}

func whole(spans []span) bool {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	reach := 0.0
	for _, s := range spans {
		if s.from <= reach+2*slack {
			reach = max(reach, s.to)
		}
	}
	return reach >= 1-2*slack
}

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

// This file judges hax figures by their ink, which is the set of edges that their strokes cover on a
// lattice of triangles. Lengths are in lattice units: one unit is the side of the smallest hexagon.

const (
	// maxHaxDepth is the greatest depth that judgeInk can judge.
	maxHaxDepth = 7
	// inkTolerance is how far a stroke may be from its exact position, in lattice units.
	inkTolerance = 1e-3
	// inkParam is the key, under a case's "params", of the total length of the
	// figure's ink as a multiple of d, the side of the largest hexagon.
	inkParam = "ink"
)

// judgeInk accepts any strokes that cover exactly the ink of the hax figure, wherever the figure is
// on the page. If the case gives inkParam, the length of the figure's ink must also equal that number.
func judgeInk(t kit.Trial) error {
	strokes, depth := trialStrokes(t)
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
	param, ok := t.Params[inkParam]
	if !ok {
		return nil
	}
	// The strokes are now known to cover exactly the edges of haxInk.
	length := float64(len(haxInk(depth))) / float64(outerSide(depth))
	if want, err := strconv.ParseFloat(param, 64); err != nil || math.Abs(want-length) > 1e-9 {
		return fmt.Errorf("the ink is %v times d, and the case says %s", length, param)
	}
	return nil
}

// trialStrokes returns the line segments that one call of the drawing exercise Hax returned, and the depth
// that the call asked for. The segments are scaled so that the smallest figure at that depth has size 1.
// Segments of almost no length are left out.
func trialStrokes(t kit.Trial) (strokes []segment, depth int) {
	depth = kit.As[int](t.Args[1])
	unit := math.Ldexp(kit.As[float64](t.Args[0]), 1-max(1, depth))
	for _, s := range kit.As[[]segment](t.Got[0]) {
		scaled := segment{s.X1 / unit, s.Y1 / unit, s.X2 / unit, s.Y2 / unit}
		// A length that is NaN fails this test, so the stroke is kept and rejected later.
		if math.Hypot(scaled.X2-scaled.X1, scaled.Y2-scaled.Y1) < inkTolerance/100 {
			continue
		}
		strokes = append(strokes, scaled)
	}
	return strokes, depth
}

// A box is a rectangle whose sides are parallel to the axes.
type box struct{ minX, minY, maxX, maxY float64 }

// boundingBox returns the smallest box that holds all the strokes.
func boundingBox(strokes []segment) box {
	b := box{minX: math.Inf(1), minY: math.Inf(1), maxX: math.Inf(-1), maxY: math.Inf(-1)}
	for _, s := range strokes {
		b.minX = min(b.minX, s.X1, s.X2)
		b.minY = min(b.minY, s.Y1, s.Y2)
		b.maxX = max(b.maxX, s.X1, s.X2)
		b.maxY = max(b.maxY, s.Y1, s.Y2)
	}
	return b
}

// size returns the width and the height of b.
func (b box) size() (width, height float64) { return b.maxX - b.minX, b.maxY - b.minY }

// checkInk returns an error unless the strokes, which are in lattice units, cover all the
// ink of the figure of the given depth and nothing else. The figure may be anywhere on the page.
func checkInk(strokes []segment, depth int) error {
	if len(strokes) == 0 {
		return errors.New("nothing is drawn")
	}
	side := float64(outerSide(depth))
	bounds := boundingBox(strokes)
	width, height := bounds.size()
	rightSize := math.Abs(width-2*side) < inkTolerance && math.Abs(height-math.Sqrt(3)*side) < inkTolerance
	if !rightSize {
		return fmt.Errorf("the drawing is %.3g d wide and %.3g d high; the figure is 2 d wide and 1.73 d high",
			width/side, height/side)
	}

	// Move the drawing so that its lower-left corner is the origin.
	dx := -bounds.minX - side/2
	dy := -bounds.minY
	covered := newCoverage(haxInk(depth))
	stray := 0
	for _, s := range strokes {
		if !covered.addStroke(segment{s.X1 + dx, s.Y1 + dy, s.X2 + dx, s.Y2 + dy}) {
			stray++
		}
	}

	missing := covered.incompleteEdges()
	percentMissing := max(1, 100*missing/len(covered))
	switch {
	case stray > 0 && missing > 0:
		return fmt.Errorf("%d of the strokes are off the figure, and %d%% of its ink is missing", stray, percentMissing)
	case stray > 0:
		return fmt.Errorf("the figure is all there, but %d of the strokes add ink that is not in it", stray)
	case missing > 0:
		return fmt.Errorf("every stroke is on the figure, but %d%% of its ink is missing", percentMissing)
	}
	return nil
}

// An interval is the range that a stroke covers along the line of an edge.
// The edge itself runs from 0 to 1, and the interval may reach past either end.
type interval struct{ from, to float64 }

// A coverage maps each edge of the right figure to the parts of the edge that strokes have covered.
type coverage map[edge][]interval

// newCoverage returns a coverage of the given edges, with nothing covered yet.
func newCoverage(ink []edge) coverage {
	c := coverage{}
	for _, e := range ink {
		c[e] = nil
	}
	return c
}

// addStroke records the parts of edges that s covers, and reports whether all of s lies on the figure.
func (c coverage) addStroke(s segment) bool {
	for _, h := range []heading{east, northEast, northWest} {
		line1, along1 := lineCoordinates(s.X1, s.Y1, h)
		line2, along2 := lineCoordinates(s.X2, s.Y2, h)
		line := math.Round(line1)
		if math.Abs(line1-line) > inkTolerance || math.Abs(line2-line) > inkTolerance {
			continue
		}
		from, to := min(along1, along2), max(along1, along2)
		onFigure := true
		for start := math.Floor(from + inkTolerance); start < to-inkTolerance; start++ {
			e := edgeOnLine(int(line), int(start), h)
			if parts, ok := c[e]; ok {
				c[e] = append(parts, interval{from - start, to - start})
			} else {
				onFigure = false
			}
		}
		return onFigure
	}
	return false
}

// incompleteEdges returns the number of edges that are not yet covered from end to end.
func (c coverage) incompleteEdges() int {
	count := 0
	for _, parts := range c {
		if !coversWholeEdge(parts) {
			count++
		}
	}
	return count
}

// coversWholeEdge reports whether the parts together reach from 0 to 1 with no gap. It sorts parts.
func coversWholeEdge(parts []interval) bool {
	const maxGap = 2 * inkTolerance
	slices.SortFunc(parts, func(a, b interval) int { return cmp.Compare(a.from, b.from) })
	coveredTo := 0.0
	for _, part := range parts {
		if part.from <= coveredTo+maxGap {
			coveredTo = max(coveredTo, part.to)
		}
	}
	return coveredTo >= 1-maxGap
}

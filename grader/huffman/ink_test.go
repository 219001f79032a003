package huffman

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/kit"
)

// drawByCorners returns the strokes of the hax figure that starts at (x, y) with the given angle.
// It walks from corner to corner, and so is independent of the judge, which works from centres on a lattice.
func drawByCorners(x, y, angle, d float64, depth int) (all []segment) {
	for corner := 0; corner < 6 && depth > 0; corner++ {
		if corner%2 == 0 {
			all = append(all, drawByCorners(x, y, angle, d/2, depth-1)...)
		}
		s := segment{x, y, x + d*math.Cos(angle), y + d*math.Sin(angle)}
		all = append(all, s)
		x, y = s.X2, s.Y2
		angle += math.Pi / 3
	}
	return all
}

// haxTrial returns a trial in which Hax(d, depth) returned got.
func haxTrial(d float64, depth int, got []segment) kit.Trial {
	return kit.Trial{Func: fnHax, Args: values(d, depth), Got: values(got)}
}

// part returns the piece of s between two fractions of its length.
func (s segment) part(from, to float64) segment {
	dx, dy := s.X2-s.X1, s.Y2-s.Y1
	return segment{s.X1 + from*dx, s.Y1 + from*dy, s.X1 + to*dx, s.Y1 + to*dy}
}

func TestKnownFigures(t *testing.T) {
	t.Parallel()
	for i, known := range []struct {
		hexagons int
		ink      string
	}{{1, "6"}, {4, "10.5"}, {13, "17.25"}, {40, "27.375"}, {121, "42.5625"}} {
		depth := i + 1
		assert.Len(t, slices.Concat(hexagonCentres(depth)...), known.hexagons)
		for _, d := range []float64{1e-6, 0.3, 200, 1e9} {
			trial := haxTrial(d, depth, drawByCorners(0, 0, 0, d, depth))
			trial.Params = map[string]string{"ink": known.ink}
			assert.NoError(t, judgeInk(trial), "depth %d, side %v", depth, d)
			trial.Params["ink"] = "7"
			assert.ErrorContains(t, judgeInk(trial), "the ink is "+known.ink+" times d")
		}
	}
}

func TestSameInk(t *testing.T) {
	t.Parallel()
	right := drawByCorners(0, 0, 0, 8, 3)
	parts := func(from, to float64) []segment {
		return mapSlice(right, func(s segment) segment { return s.part(from, to) })
	}
	plus := func(s segment) []segment { return append(slices.Clone(right), s) }
	reordered := slices.Clone(right)
	slices.Reverse(reordered)
	withDiagonal := append(drawByCorners(0, 0, 0, 8, 1), segment{0, 0, 8, 8 * math.Sqrt(3)})
	for _, test := range []struct {
		name    string
		depth   int
		got     []segment
		wantErr string
	}{
		{"reordered", 3, reordered, ""},
		{"reversed", 3, parts(1, 0), ""},
		{"split", 3, slices.Concat(parts(0.37, 1), parts(0, 0.37)), ""},
		{"overdrawn", 3, slices.Concat(right, right, parts(0.2, 0.9)), ""},
		{"shifted", 3, drawByCorners(-1234.5, 0.77, 0, 8, 3), ""},
		{"turned onto itself", 3, drawByCorners(0, 0, 2*math.Pi/3, 8, 3), ""},
		{"a stroke of no length", 3, plus(segment{99, 99, 99, 99}), ""},
		{"depth 0", 0, nil, ""},
		{"a negative depth", -3, nil, ""},

		{"gapped", 3, slices.Concat(parts(0, 0.4), parts(0.45, 1)), "ink is missing"},
		{"turned by 60°", 3, drawByCorners(0, 0, math.Pi/3, 8, 3), "off the figure"},
		{"turned by 30°", 3, drawByCorners(0, 0, math.Pi/6, 8, 3), "1.73 d wide and 2 d high"},
		{"scaled", 3, drawByCorners(0, 0, 0, 16, 3), "4 d wide"},
		{"too shallow", 3, drawByCorners(0, 0, 0, 8, 2), "39% of its ink is missing"},
		{"too deep", 3, drawByCorners(0, 0, 0, 8, 4), "add ink"},
		{"a stroke off the lattice", 3, plus(segment{1, 1, 2, 5}), "1 of the strokes add ink"},
		{"a diagonal on the lattice", 1, withDiagonal, "1 of the strokes add ink"},
		{"a stroke that overshoots", 3, plus(segment{0, 0, 8.5, 0}), "1 of the strokes add ink"},
		{"NaN", 3, plus(segment{0, 0, math.NaN(), 0}), "the drawing is"},
		{"infinity", 3, plus(segment{math.Inf(1), 0, math.Inf(1), 0}), "the drawing is"},
		{"nothing", 3, nil, "nothing is drawn"},
		{"something at depth 0", 0, right, "draws nothing"},
		{"past the deepest", 8, right, "up to 7"},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			requireErrorText(t, test.wantErr, judgeInk(haxTrial(8, test.depth, test.got)))
		})
	}
}

func TestFigurePicturesSkipWhatCannotBeDrawn(t *testing.T) {
	t.Parallel()
	got := []segment{{0, 0, 8, 0}, {0, 0, math.NaN(), 0}, {0, 0, math.Inf(1), 0}}
	pictures := explain(haxTrial(8, 1, got)).Pictures
	assert.Contains(t, pictures[0].SVG, `d="M6.0 234.0L234.0 234.0"`)
	assert.Equal(t, 6, strings.Count(pictures[1].SVG, "L"))
}

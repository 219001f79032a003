package huffman

import (
	"fmt"
	"html"
	"math"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// shown decides which branches a drawing of at most so many leaves opens: the
// shallowest first. The others are drawn as a count of their leaves.
func (t *tree) shown(most int) map[*tree]bool {
	open := map[*tree]bool{}
	for waiting := []*tree{t}; len(waiting) > 0 && len(open) < most-1; waiting = waiting[1:] {
		if b := waiting[0]; !b.isLeaf() {
			open[b], waiting = true, append(waiting, b.Left, b.Right)
		}
	}
	return open
}

// tip labels a subtree that a drawing does not open.
func (t *tree) tip() string {
	if t.isLeaf() {
		return fmt.Sprintf("%s: %d", show(t.Symbol), t.Weight)
	}
	return fmt.Sprintf("%d symbols: %d", len(t.leaves()), t.Weight)
}

// text draws t sideways, with the root at the top left.
func (t *tree) text(most int) string {
	var out strings.Builder
	open := t.shown(most)
	var draw func(t *tree, indent string)
	draw = func(t *tree, indent string) {
		if !open[t] {
			fmt.Fprintln(&out, t.tip())
			return
		}
		fmt.Fprintf(&out, "(%d)\n%s├─0 ", t.Weight, indent)
		draw(t.Left, indent+"│   ")
		out.WriteString(indent + "└─1 ")
		draw(t.Right, indent+"    ")
	}
	draw(t, "")
	return strings.TrimSuffix(out.String(), "\n")
}

// svg draws t with the root at the left and a row for each leaf, so that long
// symbols never collide.
func (t *tree) svg(most int) string {
	const row, column, letter = 26, 48, 8
	var edges, labels strings.Builder
	open, rows, width := t.shown(most), 0, 0
	label := func(x, y int, anchor, text string) {
		fmt.Fprintf(&labels, `<text x="%d" y="%d" text-anchor="%s">%s</text>`, x, y, anchor, html.EscapeString(text))
	}
	var draw func(t *tree, x int) (y int)
	draw = func(t *tree, x int) int {
		if !open[t] {
			rows++
			label(x+4, rows*row, "start", t.tip())
			width = max(width, x+12+letter*len([]rune(t.tip())))
			return rows*row - 4
		}
		weight := fmt.Sprint(t.Weight)
		fork := x + 8 + letter*len(weight)
		next := fork + column/2
		top, bottom := draw(t.Left, next), draw(t.Right, next)
		y := (top + bottom) / 2
		fmt.Fprintf(&edges, "M%d %dH%dV%dH%d", next, top, fork, bottom, next)
		label(fork-4, y+4, "end", weight)
		label(fork+column/4, top-3, "middle", "0")
		label(fork+column/4, bottom-3, "middle", "1")
		return y
	}
	draw(t, 0)
	body := `<path fill="none" stroke="currentColor" d="` + edges.String() + `"/>` +
		`<g fill="currentColor" font-family="monospace" font-size="13">` + labels.String() + `</g>`
	return svg(width, rows*row+10, body)
}

func svg(width, height int, body string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">%s</svg>`, width, height, body)
}

// figure draws strokes to fit a square, north up.
func figure(strokes []segment) string {
	const size, margin, most = 240, 6, 8000
	var finite []segment
	for _, s := range strokes[:min(len(strokes), most)] {
		if math.Abs(s.X1)+math.Abs(s.Y1)+math.Abs(s.X2)+math.Abs(s.Y2) < 1e100 {
			finite = append(finite, s)
		}
	}
	box := bounds(finite)
	scale := (size - 2*margin) / max(box.X2-box.X1, box.Y2-box.Y1, 1e-100)
	var path strings.Builder
	for _, s := range finite {
		fmt.Fprintf(&path, "M%.1f %.1fL%.1f %.1f",
			margin+(s.X1-box.X1)*scale, size-margin-(s.Y1-box.Y1)*scale, margin+(s.X2-box.X1)*scale, size-margin-(s.Y2-box.Y1)*scale)
	}
	return svg(size, size, `<path fill="none" stroke="currentColor" stroke-linecap="round" d="`+path.String()+`"/>`)
}

func haxPictures(t kit.Trial) []kit.Picture {
	strokes, depth := strokesOf(t)
	var right []segment
	if 1 <= depth && depth <= maxHaxDepth {
		right = each(haxInk(depth), edge.segment)
	}
	return []kit.Picture{{Caption: "your figure", SVG: figure(strokes)}, {Caption: "the right figure", SVG: figure(right)}}
}

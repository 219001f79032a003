package huffman

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// expandedBranches returns the branches whose subtrees are shown in a drawing of t that has room
// for maxTips tips. A tip is a leaf, or a collapsed branch that is drawn as a count of its leaves.
// Branches nearer the root are expanded first.
func (t *tree) expandedBranches(maxTips int) map[*tree]bool {
	expanded := map[*tree]bool{}
	queue := []*tree{t}
	for len(queue) > 0 && len(expanded) < maxTips-1 {
		next := queue[0]
		queue = queue[1:]
		if !next.isLeaf() {
			expanded[next] = true
			queue = append(queue, next.Left, next.Right)
		}
	}
	return expanded
}

// tipLabel returns the label for t when t is drawn without subtrees:
// "A: 4" for a leaf, and "3 symbols: 5" for a collapsed branch.
func (t *tree) tipLabel() string {
	if t.isLeaf() {
		return fmt.Sprintf("%s: %d", formatSymbol(t.Symbol), t.Weight)
	}
	return fmt.Sprintf("%d symbols: %d", len(t.leaves()), t.Weight)
}

// drawText draws t for a terminal, sideways, with the root at the top left.
// If t has more than maxTips leaves, the deepest branches are collapsed.
func (t *tree) drawText(maxTips int) string {
	var out strings.Builder
	expanded := t.expandedBranches(maxTips)
	var draw func(sub *tree, indent string)
	draw = func(sub *tree, indent string) {
		if !expanded[sub] {
			fmt.Fprintln(&out, sub.tipLabel())
			return
		}
		fmt.Fprintf(&out, "(%d)\n%s├─0 ", sub.Weight, indent)
		draw(sub.Left, indent+"│   ")
		out.WriteString(indent + "└─1 ")
		draw(sub.Right, indent+"    ")
	}
	draw(t, "")
	return strings.TrimSuffix(out.String(), "\n")
}

// These are sizes in the SVG picture of a tree, in pixels.
const (
	rowHeight = 26
	armLength = 24 // from the fork of a branch to the start of each subtree
	charWidth = 8
)

// drawSVG draws t as an SVG document, with the root at the left. Each leaf has a row of its own, so
// that long symbols never overlap. If t has more than maxTips leaves, the deepest branches are collapsed.
func (t *tree) drawSVG(maxTips int) string {
	canvas := &treeCanvas{expanded: t.expandedBranches(maxTips)}
	canvas.draw(t, 0)
	lines := `<path fill="none" stroke="currentColor" d="` + canvas.lines.String() + `"/>`
	labels := `<g fill="currentColor" font-family="monospace" font-size="13">` + canvas.labels.String() + `</g>`
	return svgDocument(canvas.width, canvas.rows*rowHeight+10, lines+labels)
}

// A treeCanvas collects the parts of the SVG picture of one tree.
type treeCanvas struct {
	expanded map[*tree]bool  // the branches whose subtrees are shown
	lines    strings.Builder // SVG path commands
	labels   strings.Builder // SVG text elements
	rows     int             // the number of rows used so far
	width    int             // the width used so far, in pixels
}

// draw draws t in the next free rows, with its left end at x. It returns the y coordinate of the root of t.
func (c *treeCanvas) draw(t *tree, x int) (y int) {
	if !c.expanded[t] {
		c.rows++
		label := t.tipLabel()
		c.addLabel(x+4, c.rows*rowHeight, "start", label)
		c.width = max(c.width, x+12+charWidth*utf8.RuneCountInString(label))
		return c.rows*rowHeight - 4
	}
	weight := strconv.FormatInt(t.Weight, 10)
	forkX := x + 8 + charWidth*len(weight)
	childX := forkX + armLength
	leftY := c.draw(t.Left, childX)
	rightY := c.draw(t.Right, childX)
	y = (leftY + rightY) / 2
	fmt.Fprintf(&c.lines, "M%d %dH%dV%dH%d", childX, leftY, forkX, rightY, childX)
	c.addLabel(forkX-4, y+4, "end", weight)
	c.addLabel(forkX+armLength/2, leftY-3, "middle", "0")
	c.addLabel(forkX+armLength/2, rightY-3, "middle", "1")
	return y
}

// addLabel adds text at (x, y), escaped for HTML. anchor is a value of SVG's text-anchor attribute.
func (c *treeCanvas) addLabel(x, y int, anchor, text string) {
	fmt.Fprintf(&c.labels, `<text x="%d" y="%d" text-anchor="%s">%s</text>`, x, y, anchor, html.EscapeString(text))
}

// svgDocument wraps body in an svg element of the given size in pixels.
func svgDocument(width, height int, body string) string {
	const format = `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">%s</svg>`
	return fmt.Sprintf(format, width, height, body)
}

// drawStrokes draws strokes as an SVG document, scaled to fit a square, with north at the top.
// It draws the first 8,000 strokes only, and skips any stroke that has a huge, infinite or NaN coordinate.
func drawStrokes(strokes []segment) string {
	const (
		size       = 240
		margin     = 6
		maxStrokes = 8000
	)
	var finite []segment
	for _, s := range strokes[:min(len(strokes), maxStrokes)] {
		if math.Abs(s.X1)+math.Abs(s.Y1)+math.Abs(s.X2)+math.Abs(s.Y2) < 1e100 {
			finite = append(finite, s)
		}
	}
	bounds := boundingBox(finite)
	width, height := bounds.size()
	scale := (size - 2*margin) / max(width, height, 1e-100)
	toPixels := func(x, y float64) string {
		return fmt.Sprintf("%.1f %.1f", margin+(x-bounds.minX)*scale, size-margin-(y-bounds.minY)*scale)
	}
	var path strings.Builder
	for _, s := range finite {
		path.WriteString("M" + toPixels(s.X1, s.Y1) + "L" + toPixels(s.X2, s.Y2))
	}
	body := `<path fill="none" stroke="currentColor" stroke-linecap="round" d="` + path.String() + `"/>`
	return svgDocument(size, size, body)
}

package yamlnode

import (
	"strconv"
	"strings"
	"unicode"
)

// A cell is one character as it is shown, an escape counting as one.
type cell struct {
	text   string
	inside bool // a quote is open after it
}

// String writes n as YAML on one line.
func (n *Node) String() string {
	cells := n.cells(nil, false)
	return window(cells, 0, len(cells))
}

// Brief is like String, but shows about width characters at most.
func (n *Node) Brief(width int) string { return window(n.cells(nil, false), 0, width) }

// Diff shows got and want around their first difference, in about width
// characters each, and says how many bytes of each come before it.
func Diff(got, want *Node, width int) (g, w string, same int) {
	a, b := got.cells(nil, false), want.cells(nil, false)
	at := 0
	for at < len(a) && at < len(b) && a[at].text == b[at].text {
		at++
	}
	isSpace := func(cells []cell) bool { return at < len(cells) && cells[at] == cell{" ", true} }
	if isSpace(a) || isSpace(b) {
		showSpaces(a)
		showSpaces(b)
	}
	from := max(0, min(at-width*2/3, max(len(a), len(b))-width))
	g, w = window(a, from, from+width), window(b, from, from+width)
	same = len(opening(a, from))
	for _, c := range a[from:at] {
		same += len(c.text)
	}
	return g, w, same
}

func showSpaces(cells []cell) {
	for i, c := range cells {
		if c == (cell{" ", true}) {
			cells[i].text = "␣"
		}
	}
}

// window shows cells[from:to]. A cut is marked outside the quotes, so that
// everything inside them is really in the text.
func window(cells []cell, from, to int) string {
	var out strings.Builder
	out.WriteString(opening(cells, from))
	to = min(to, len(cells))
	if to > 0 && to < len(cells) && cells[to-1].inside && !cells[to].inside {
		to++
	}
	for _, c := range cells[from:to] {
		out.WriteString(c.text)
	}
	if to < len(cells) {
		if to > 0 && cells[to-1].inside {
			out.WriteByte('"')
		}
		out.WriteString("…")
	}
	return out.String()
}

func opening(cells []cell, from int) string {
	switch {
	case from == 0:
		return ""
	case cells[from-1].inside:
		return `…"`
	}
	return "…"
}

func (n *Node) cells(out []cell, inList bool) []cell {
	if n.Kind == Scalar {
		return n.scalarCells(out)
	}
	open, shut := "[", "]"
	if n.Kind == Mapping {
		open, shut = "{", "}"
		if inList && len(n.Keys) == 1 {
			open, shut = "", ""
		}
	}
	out = plain(out, open)
	for i, item := range n.Items {
		if i > 0 {
			out = plain(out, ", ")
		}
		if n.Kind == Mapping {
			out = plain(n.Keys[i].scalarCells(out), ": ")
		}
		out = item.cells(out, n.Kind == List)
	}
	return plain(out, shut)
}

func (n *Node) scalarCells(out []cell) []cell {
	odd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.+-", r)
	}
	if n.Ref != "" || !n.Quoted && strings.Trim(n.Text, "-.") != "" && !strings.ContainsFunc(n.Text, odd) {
		return plain(out, n.Text)
	}
	out = append(out, cell{`"`, true})
	for rest := strconv.Quote(n.Text)[1:]; len(rest) > 1; {
		_, _, tail, _ := strconv.UnquoteChar(rest, '"')
		out, rest = append(out, cell{rest[:len(rest)-len(tail)], true}), tail
	}
	return append(out, cell{`"`, false})
}

func plain(out []cell, text string) []cell {
	for c := range strings.SplitSeq(text, "") {
		out = append(out, cell{text: c})
	}
	return out
}

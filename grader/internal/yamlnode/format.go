package yamlnode

import (
	"strconv"
	"strings"
	"unicode"
)

// A cell is one character of a node's one-line form. An escape such as \n is a
// single cell, so that cutting the line never splits an escape.
type cell struct {
	text     string
	inQuotes bool // whether a quoted string is still open after this cell
}

// quotedSpace is a space inside a quoted string.
var quotedSpace = cell{text: " ", inQuotes: true}

// String returns n as one line of YAML.
func (n *Node) String() string {
	cells := n.appendCells(nil)
	return excerpt(cells, 0, len(cells))
}

// Brief is like [Node.String], but cuts the line after about width characters and marks the cut with "…".
func (n *Node) Brief(width int) string { return excerpt(n.appendCells(nil), 0, width) }

// Diff returns the one-line forms of got and want, each cut to about width characters around
// their first difference. commonBytes is the length of the part of each result that comes before
// the difference. If the difference is a space inside quotes, all such spaces are shown as "␣".
func Diff(got, want *Node, width int) (gotText, wantText string, commonBytes int) {
	gotCells, wantCells := got.appendCells(nil), want.appendCells(nil)
	common := 0
	for common < min(len(gotCells), len(wantCells)) && gotCells[common].text == wantCells[common].text {
		common++
	}
	differsBySpace := func(cells []cell) bool { return common < len(cells) && cells[common] == quotedSpace }
	if differsBySpace(gotCells) || differsBySpace(wantCells) {
		showSpaces(gotCells)
		showSpaces(wantCells)
	}

	// The difference goes two thirds of the way along, unless the longer line would then end early.
	longest := max(len(gotCells), len(wantCells))
	from := max(0, min(common-width*2/3, longest-width))
	commonBytes = len(leadingCutMark(gotCells, from))
	for _, c := range gotCells[from:common] {
		commonBytes += len(c.text)
	}
	return excerpt(gotCells, from, from+width), excerpt(wantCells, from, from+width), commonBytes
}

// showSpaces replaces each space that is inside quotes with a visible mark.
func showSpaces(cells []cell) {
	for i, c := range cells {
		if c == quotedSpace {
			cells[i].text = "␣"
		}
	}
}

// excerpt returns the text of cells[from:to], where to may be past the end. It marks each cut
// with "…" outside the quotes, so that everything inside the quotes is really in the string.
func excerpt(cells []cell, from, to int) string {
	to = min(to, len(cells))
	endsInQuotes := to > 0 && cells[to-1].inQuotes
	if endsInQuotes && to < len(cells) && !cells[to].inQuotes {
		// Only the closing quote of a string would be cut off, so keep it.
		to++
		endsInQuotes = false
	}
	var out strings.Builder
	out.WriteString(leadingCutMark(cells, from))
	for _, c := range cells[from:to] {
		out.WriteString(c.text)
	}
	if to < len(cells) {
		if endsInQuotes {
			out.WriteByte('"')
		}
		out.WriteString("…")
	}
	return out.String()
}

// leadingCutMark returns the text that goes before an excerpt that starts at cells[from].
// It is empty if nothing was cut, and reopens the quotes if the cut is inside a string.
func leadingCutMark(cells []cell, from int) string {
	switch {
	case from == 0:
		return ""
	case cells[from-1].inQuotes:
		return `…"`
	}
	return "…"
}

// appendCells appends the one-line form of n to out, and returns the extended slice.
func (n *Node) appendCells(out []cell) []cell {
	if n.Kind == Scalar {
		return n.appendScalar(out)
	}
	if n.Kind == Mapping {
		return appendUnquoted(n.appendContents(appendUnquoted(out, "{")), "}")
	}
	return appendUnquoted(n.appendContents(appendUnquoted(out, "[")), "]")
}

// appendContents appends the items of a list, or the entries of a mapping, without the brackets
// around them. Inside a list, a mapping with one key needs no braces, as in [a: 1, b: 2].
func (n *Node) appendContents(out []cell) []cell {
	for i, item := range n.Items {
		if i > 0 {
			out = appendUnquoted(out, ", ")
		}
		if n.Kind == Mapping {
			out = n.Keys[i].appendScalar(out)
			out = appendUnquoted(out, ": ")
		}
		if n.Kind == List && item.Kind == Mapping && len(item.Keys) == 1 {
			out = item.appendContents(out)
		} else {
			out = item.appendCells(out)
		}
	}
	return out
}

// appendScalar appends n's text to out. It uses quotes and Go's escapes if n is
// Quoted or if YAML might misread the text, but never if n has a Ref.
func (n *Node) appendScalar(out []cell) []cell {
	if n.Ref != "" || !n.Quoted && !needsQuotes(n.Text) {
		return appendUnquoted(out, n.Text)
	}
	out = append(out, cell{text: `"`, inQuotes: true})
	quoted := strconv.Quote(n.Text)
	for rest := quoted[1 : len(quoted)-1]; rest != ""; {
		_, _, tail, _ := strconv.UnquoteChar(rest, '"')
		out = append(out, cell{text: rest[:len(rest)-len(tail)], inQuotes: true})
		rest = tail
	}
	return append(out, cell{text: `"`})
}

// needsQuotes reports whether YAML might misread text that is written without quotes.
func needsQuotes(text string) bool {
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.+-", r)
	}
	return strings.Trim(text, "-.") == "" || strings.ContainsFunc(text, isSpecial)
}

// appendUnquoted appends one cell for each character of text, which is outside any quotes.
func appendUnquoted(out []cell, text string) []cell {
	for character := range strings.SplitSeq(text, "") {
		out = append(out, cell{text: character})
	}
	return out
}

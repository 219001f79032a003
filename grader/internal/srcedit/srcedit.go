// Package srcedit changes Go source as text, at positions taken from its syntax tree.
// Unlike printing a changed tree, this leaves every other byte as the author wrote it.
package srcedit

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// An Editor collects changes to one file and applies them together. Every position
// refers to the original source. Replaced ranges must not overlap any other change.
type Editor struct {
	file   *token.File
	source []byte
	edits  []edit
}

// An edit replaces the bytes from start up to end with text.
type edit struct {
	start, end int
	text       string
	order      int // sorts the edits that start at the same offset
}

// New returns an editor for source, which was parsed into syntax with fset.
func New(fset *token.FileSet, syntax *ast.File, source []byte) *Editor {
	return &Editor{file: fset.File(syntax.FileStart), source: source}
}

// Position returns the file name, line and column of pos, ignoring //line comments.
func (e *Editor) Position(pos token.Pos) token.Position { return e.file.PositionFor(pos, false) }

// Text returns the original source from one position up to another.
func (e *Editor) Text(from, to token.Pos) string {
	return string(e.source[e.file.Offset(from):e.file.Offset(to)])
}

// Changed reports whether any change has been made.
func (e *Editor) Changed() bool { return len(e.edits) > 0 }

// Insert adds text at a position, after any text that was inserted there earlier.
func (e *Editor) Insert(at token.Pos, text string) { e.Replace(at, at, text) }

// Append adds text at the end of the file.
func (e *Editor) Append(text string) { e.Insert(e.file.Pos(len(e.source)), text) }

// Replace puts text in place of the source from one position up to another.
func (e *Editor) Replace(from, to token.Pos, text string) {
	e.edits = append(e.edits, edit{e.file.Offset(from), e.file.Offset(to), text, len(e.edits)})
}

// ReplaceKeepingLines puts one line of text in place of node, and adds as many line
// breaks as node had, so that the code after it keeps its line numbers.
func (e *Editor) ReplaceKeepingLines(node ast.Node, text string) {
	lineBreaks := strings.Count(e.Text(node.Pos(), node.End()), "\n")
	e.Replace(node.Pos(), node.End(), text+strings.Repeat("\n", lineBreaks))
}

// Wrap adds text before and after node. A later wrap of the same node goes inside an earlier one.
func (e *Editor) Wrap(node ast.Node, before, after string) {
	e.Insert(node.Pos(), before)
	end := e.file.Offset(node.End())
	e.edits = append(e.edits, edit{end, end, after, -len(e.edits)})
}

// Bytes returns the source with every change applied.
func (e *Editor) Bytes() []byte {
	return e.apply(func(change edit) string { return change.text })
}

// BytesWithOriginalPositions is like Bytes, but follows each change with a line directive,
// so that the compiler and stack traces report the lines and columns of the original source.
func (e *Editor) BytesWithOriginalPositions() []byte {
	return e.apply(func(change edit) string {
		next := e.Position(e.file.Pos(change.end))
		return fmt.Sprintf("%s/*line :%d:%d*/", change.text, next.Line, next.Column)
	})
}

// apply returns the source with each edited range replaced by what textOf returns for it.
func (e *Editor) apply(textOf func(edit) string) []byte {
	sorted := slices.SortedFunc(slices.Values(e.edits), func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.order, b.order))
	})
	var out []byte
	copied := 0
	for _, change := range sorted {
		out = append(out, e.source[copied:change.start]...)
		out = append(out, textOf(change)...)
		copied = change.end
	}
	return append(out, e.source[copied:]...)
}

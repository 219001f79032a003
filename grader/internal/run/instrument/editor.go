package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// An editor collects changes to one file, which may nest but not overlap.
type editor struct {
	Plan
	pkg     *inspect.Package
	file    *ast.File
	source  []byte
	hasMaps bool
	edits   []edit
	kept    []string
	later   *ast.CallExpr // that of the last go or defer
}

type edit struct {
	from, to token.Pos
	text     string
	rank     int // among those at one place
}

// call writes the meter's name for each @.
func (e *editor) call(code string) string { return strings.ReplaceAll(code, "@", e.Meter) }

func (e *editor) position(pos token.Pos) token.Position { return e.pkg.Fset.PositionFor(pos, false) }

func (e *editor) text(from, to token.Pos) string {
	return string(e.source[e.position(from).Offset:e.position(to).Offset])
}

func (e *editor) insert(at token.Pos, text string) {
	e.edits = append(e.edits, edit{at, at, text, len(e.edits)})
}

func (e *editor) replace(node ast.Node, text string) {
	e.edits = append(e.edits, edit{node.Pos(), node.End(), text, len(e.edits)})
}

// wrap goes inside the wraps that were made before it.
func (e *editor) wrap(node ast.Node, before, after string) {
	e.insert(node.Pos(), before)
	e.edits = append(e.edits, edit{node.End(), node.End(), after, -len(e.edits)})
}

// keep adds a use of something, so that its import is not left without one.
func (e *editor) keep(expr string) {
	if !slices.Contains(e.kept, expr) {
		e.kept = append(e.kept, expr)
	}
}

func (e *editor) result() []byte {
	slices.SortFunc(e.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.rank, b.rank)) })
	var out []byte
	done := 0
	for _, change := range e.edits {
		to := e.position(change.to)
		out = fmt.Appendf(append(out, e.source[done:e.position(change.from).Offset]...), "%s/*line :%d:%d*/", change.text, to.Line, to.Column)
		done = to.Offset
	}
	out = append(out, e.source[done:]...)
	for _, expr := range e.kept {
		out = fmt.Appendf(out, "\nvar _ = %s", expr)
	}
	return append(out, '\n')
}

// Package mutate makes small changes to Go source, to see whether tests notice.
package mutate

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
)

// A Mutant is a file with one change. It need not compile.
type Mutant struct {
	Source   []byte
	Line     int
	From, To string // the lines that differ, joined by spaces and without indentation
}

var operators = map[token.Token][]string{
	token.EQL: {"!="}, token.NEQ: {"=="},
	token.LSS: {"<=", ">"}, token.LEQ: {"<", ">"}, token.GTR: {">=", "<"}, token.GEQ: {">", "<"},
	token.ADD: {"-"}, token.SUB: {"+"}, token.MUL: {"+", "/"}, token.QUO: {"*"}, token.REM: {"/"},
	token.SHL: {">>"}, token.SHR: {"<<"}, token.AND: {"|"}, token.OR: {"&"}, token.LAND: {"||"}, token.LOR: {"&&"},
	token.ADD_ASSIGN: {"-=", "="}, token.SUB_ASSIGN: {"+=", "="}, token.MUL_ASSIGN: {"+="}, token.QUO_ASSIGN: {"*="},
	token.INC: {"--"}, token.DEC: {"++"},
}

type mutator struct {
	source  []byte
	file    *token.File
	mutants []Mutant
}

// All returns every mutant of a file, in the order of the source.
func All(source []byte) ([]Mutant, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	m := &mutator{source: source, file: fset.File(file.Package)}
	ast.Inspect(file, m.visit)
	slices.SortStableFunc(m.mutants, func(a, b Mutant) int { return a.Line - b.Line })
	return m.mutants, nil
}

func (m *mutator) visit(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.ImportSpec, *ast.TypeSpec, *ast.FuncType:
		return false
	case *ast.BinaryExpr:
		m.operator(node.OpPos, node.Op)
	case *ast.AssignStmt:
		m.operator(node.TokPos, node.Tok)
	case *ast.IncDecStmt:
		m.operator(node.TokPos, node.Tok)
	case *ast.UnaryExpr:
		if node.Op == token.NOT || node.Op == token.SUB {
			m.replace(node.OpPos, node.OpPos+1, "")
		}
	case *ast.Ident:
		if opposite := map[string]string{"true": "false", "false": "true"}[node.Name]; opposite != "" {
			m.replace(node.Pos(), node.End(), opposite)
		}
	case *ast.BasicLit:
		for _, other := range neighbours(node) {
			m.replace(node.Pos(), node.End(), other)
		}
	case *ast.CallExpr:
		for i := 1; i < len(node.Args); i++ {
			a, b := node.Args[i-1], node.Args[i]
			m.replace(a.Pos(), b.End(), m.text(b.Pos(), b.End())+m.text(a.End(), b.Pos())+m.text(a.Pos(), a.End()))
		}
	case *ast.BlockStmt:
		m.dropEach(node.List)
	case *ast.CaseClause:
		m.dropEach(node.Body)
	case *ast.ReturnStmt:
		// Results beside an error are ignored, so changing them proves nothing.
		if n := len(node.Results); n > 1 && strings.Contains(strings.ToLower(m.text(node.Results[n-1].Pos(), node.End())), "err") {
			for _, result := range node.Results {
				if _, constant := result.(*ast.BasicLit); !constant {
					ast.Inspect(result, m.visit)
				}
			}
			return false
		}
	}
	return true
}

func neighbours(literal *ast.BasicLit) []string {
	switch literal.Kind {
	case token.INT:
		if n, err := strconv.ParseInt(literal.Value, 0, 64); err == nil && n > 0 {
			return []string{strconv.FormatInt(n+1, 10), strconv.FormatInt(n-1, 10)}
		}
		return []string{"1"}
	case token.FLOAT:
		return []string{"(" + literal.Value + " + 1)"}
	case token.CHAR:
		r, _, _, _ := strconv.UnquoteChar(literal.Value[1:], '\'')
		return []string{strconv.QuoteRune(r ^ 1)}
	case token.STRING:
		if len(literal.Value) == len(`""`) {
			return []string{`"x"`}
		}
		return []string{`""`}
	}
	return nil
}

func (m *mutator) operator(at token.Pos, op token.Token) {
	for _, other := range operators[op] {
		m.replace(at, at+token.Pos(len(op.String())), other)
	}
}

func (m *mutator) dropEach(statements []ast.Stmt) {
	for _, statement := range statements {
		// Nothing compiles without its declarations.
		if assign, ok := statement.(*ast.AssignStmt); !ok || assign.Tok != token.DEFINE {
			m.replace(statement.Pos(), statement.End(), "")
		}
	}
}

func (m *mutator) text(from, to token.Pos) string {
	return string(m.source[m.file.Offset(from):m.file.Offset(to)])
}

func (m *mutator) replace(from, to token.Pos, text string) {
	if text == m.text(from, to) {
		return
	}
	start, end := m.file.Offset(from), m.file.Offset(to)
	before := m.source[bytes.LastIndexByte(m.source[:start], '\n')+1 : start]
	after, _, _ := bytes.Cut(m.source[end:], []byte("\n"))
	line := func(middle string) string {
		return strings.Join(strings.Fields(string(before)+middle+string(after)), " ")
	}
	m.mutants = append(m.mutants, Mutant{
		Source: slices.Concat(m.source[:start], []byte(text), m.source[end:]),
		Line:   m.file.Line(from), From: line(m.text(from, to)), To: line(text),
	})
}

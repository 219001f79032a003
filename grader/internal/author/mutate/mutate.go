// Package mutate makes deliberately wrong versions of Go source, in order to find out whether
// a course's cases notice the difference.
package mutate

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/srcedit"
)

// A Mutant is a Go file with one small change. It may not compile.
type Mutant struct {
	Source []byte // the whole changed file
	Line   int    // the line on which the change starts
	// From and To are the affected lines before and after the change. The lines are joined into
	// one, without indentation, and each run of white space is reduced to a single space.
	From, To string
}

// All returns every mutant of a Go file, in order of line. A mutant replaces an operator or a
// literal, removes a "!" or a minus sign, swaps two adjacent arguments, or deletes a statement.
// All returns an error if source does not parse.
func All(source []byte) ([]Mutant, error) {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, "", source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	m := &mutator{fset: fset, syntax: syntax, source: source}
	ast.Inspect(syntax, m.visit)
	slices.SortStableFunc(m.mutants, func(a, b Mutant) int { return a.Line - b.Line })
	return m.mutants, nil
}

// operatorReplacements lists, for each operator, the operators that mutants put in its place.
var operatorReplacements = map[token.Token][]string{
	token.EQL: {"!="},
	token.NEQ: {"=="},
	token.LSS: {"<=", ">"},
	token.LEQ: {"<", ">"},
	token.GTR: {">=", "<"},
	token.GEQ: {">", "<"},

	token.ADD: {"-"},
	token.SUB: {"+"},
	token.MUL: {"+", "/"},
	token.QUO: {"*"},
	token.REM: {"/"},

	token.SHL:  {">>"},
	token.SHR:  {"<<"},
	token.AND:  {"|"},
	token.OR:   {"&"},
	token.LAND: {"||"},
	token.LOR:  {"&&"},

	token.ADD_ASSIGN: {"-=", "="},
	token.SUB_ASSIGN: {"+=", "="},
	token.MUL_ASSIGN: {"+="},
	token.QUO_ASSIGN: {"*="},
	token.INC:        {"--"},
	token.DEC:        {"++"},
}

// oppositeBool maps the name of each boolean constant to the name of the other.
var oppositeBool = map[string]string{"true": "false", "false": "true"}

// A mutator collects the mutants of one file.
type mutator struct {
	fset    *token.FileSet
	syntax  *ast.File
	source  []byte
	mutants []Mutant
}

// visit adds the mutants that change node itself, and reports whether [ast.Inspect] should go on to
// node's children. Imports, type declarations and function signatures are never changed.
func (m *mutator) visit(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.ImportSpec, *ast.TypeSpec, *ast.FuncType:
		return false
	case *ast.BinaryExpr:
		m.replaceOperator(node.OpPos, node.Op)
	case *ast.AssignStmt:
		m.replaceOperator(node.TokPos, node.Tok)
	case *ast.IncDecStmt:
		m.replaceOperator(node.TokPos, node.Tok)
	case *ast.UnaryExpr:
		if node.Op == token.NOT || node.Op == token.SUB {
			m.addMutant(node.OpPos, node.OpPos+1, "")
		}
	case *ast.Ident:
		if opposite, ok := oppositeBool[node.Name]; ok {
			m.addMutant(node.Pos(), node.End(), opposite)
		}
	case *ast.BasicLit:
		for _, replacement := range literalReplacements(node) {
			m.addMutant(node.Pos(), node.End(), replacement)
		}
	case *ast.CallExpr:
		m.swapArguments(node.Args)
	case *ast.BlockStmt:
		m.deleteStatements(node.List)
	case *ast.CaseClause:
		m.deleteStatements(node.Body)
	case *ast.ReturnStmt:
		if m.returnsValuesAndError(node) {
			// Results that come with an error are ignored, so changing a literal one proves nothing.
			for _, result := range node.Results {
				if _, isLiteral := result.(*ast.BasicLit); !isLiteral {
					ast.Inspect(result, m.visit)
				}
			}
			return false
		}
	}
	return true
}

// returnsValuesAndError reports whether statement has several results, of which the last looks like
// an error because its source contains "err" in any letter case.
func (m *mutator) returnsValuesAndError(statement *ast.ReturnStmt) bool {
	if len(statement.Results) < 2 {
		return false
	}
	last := statement.Results[len(statement.Results)-1]
	return strings.Contains(strings.ToLower(m.text(last.Pos(), last.End())), "err")
}

// literalReplacements returns the source of the slightly different values that mutants put in
// place of literal, such as 3 and 1 for 2.
func literalReplacements(literal *ast.BasicLit) []string {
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

// replaceOperator adds a mutant for each replacement of the operator op, which is at pos.
func (m *mutator) replaceOperator(pos token.Pos, op token.Token) {
	for _, replacement := range operatorReplacements[op] {
		m.addMutant(pos, pos+token.Pos(len(op.String())), replacement)
	}
}

// swapArguments adds, for each pair of adjacent arguments, a mutant in which the two change places.
func (m *mutator) swapArguments(args []ast.Expr) {
	for i := 1; i < len(args); i++ {
		left, right := args[i-1], args[i]
		separator := m.text(left.End(), right.Pos())
		m.addMutant(left.Pos(), right.End(), m.text(right.Pos(), right.End())+separator+m.text(left.Pos(), left.End()))
	}
}

// deleteStatements adds, for each statement, a mutant that lacks the statement. It skips ":="
// statements, because the code would not compile without the variables that they declare.
func (m *mutator) deleteStatements(statements []ast.Stmt) {
	for _, statement := range statements {
		if assign, ok := statement.(*ast.AssignStmt); ok && assign.Tok == token.DEFINE {
			continue
		}
		m.addMutant(statement.Pos(), statement.End(), "")
	}
}

// newEditor returns an editor for a fresh copy of the original file.
func (m *mutator) newEditor() *srcedit.Editor { return srcedit.New(m.fset, m.syntax, m.source) }

// text returns the original source from one position up to another.
func (m *mutator) text(from, to token.Pos) string { return m.newEditor().Text(from, to) }

// addMutant adds the mutant that has replacement in place of the source from one position up to
// another. It adds nothing if the replacement is the same as that source.
func (m *mutator) addMutant(from, to token.Pos, replacement string) {
	editor := m.newEditor()
	original := editor.Text(from, to)
	if replacement == original {
		return
	}
	editor.Replace(from, to, replacement)

	lineStart := m.fset.File(from).LineStart(editor.Position(from).Line)
	prefix := editor.Text(lineStart, from)
	suffix, _, _ := strings.Cut(editor.Text(to, m.syntax.FileEnd), "\n")
	m.mutants = append(m.mutants, Mutant{
		Source: editor.Bytes(),
		Line:   m.fset.Position(from).Line,
		From:   collapseSpace(prefix + original + suffix),
		To:     collapseSpace(prefix + replacement + suffix),
	})
}

// collapseSpace trims text, and replaces each run of white space inside it with a single space.
func collapseSpace(text string) string { return strings.Join(strings.Fields(text), " ") }

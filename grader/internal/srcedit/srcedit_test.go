package srcedit_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/srcedit"
)

const source = "package p\n\nfunc f() int {\n\treturn 1\n}\n\nvar last int\n"

// open returns an editor for source, and the body of its function.
func open(t *testing.T) (*srcedit.Editor, *ast.BlockStmt) {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", source, 0)
	require.NoError(t, err)
	return srcedit.New(fset, file, []byte(source)), file.Decls[0].(*ast.FuncDecl).Body
}

func TestChangesApplyInSourceOrderAndWrapsNest(t *testing.T) {
	e, body := open(t)
	assert.False(t, e.Changed())
	one := body.List[0].(*ast.ReturnStmt).Results[0]
	e.Append("// end\n")
	e.Wrap(one, "outer(", ", 0)")
	e.Wrap(one, "inner(", ")")
	e.Insert(body.Lbrace+1, "a();")
	e.Insert(body.Lbrace+1, "b();")

	assert.True(t, e.Changed())
	assert.Equal(t, "1", e.Text(one.Pos(), one.End()))
	const want = "package p\n\nfunc f() int {a();b();\n\treturn outer(inner(1), 0)\n}\n\nvar last int\n// end\n"
	assert.Equal(t, want, string(e.Bytes()))
}

func TestLaterCodeKeepsItsLineNumber(t *testing.T) {
	lineOfLastDeclaration := func(edited []byte) int {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", edited, 0)
		require.NoError(t, err)
		return fset.Position(file.Decls[1].Pos()).Line
	}
	e, body := open(t)
	e.ReplaceKeepingLines(body, "{ panic(0) }")
	assert.Equal(t, 7, lineOfLastDeclaration(e.Bytes()))

	e, body = open(t)
	e.Insert(body.Lbrace+1, "\n\n\n")
	assert.Equal(t, 10, lineOfLastDeclaration(e.Bytes()))
	assert.Equal(t, 7, lineOfLastDeclaration(e.BytesWithOriginalPositions()))
}

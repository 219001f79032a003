package inspect

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/report"
)

func parse(t *testing.T, imports, body string) (*token.FileSet, []*ast.File) {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", "package p\nimport ("+imports+")\nfunc F() { "+body+" }", 0)
	require.NoError(t, err)
	return fset, []*ast.File{file}
}

func TestBroken(t *testing.T) {
	rule := &course.Rule{Forbid: []string{"assignment", "for", "merge", "math/rand", "support.Insert", "slices.Sort*"}}
	for _, test := range []struct{ imports, body, uses string }{
		{"", "x := 1; var y = x == 1; const z = 2", ""},
		{"", `print("for x = 1") /* x++ */`, ""},
		{"", "x = 1", "="},
		{"", "x <<= 1", "<<="},
		{"", "_ := func() { x-- }", "--"},
		{"", "for {}", "for"},
		{"", "for range 3 {}", "for"},
		{`m "example.com/exercises/merge"`, "", "the package merge"},
		{`"math/rand/v2"`, "", "the package rand"},
		{`"example.com/exercises/support"`, "support.Words(s)", ""},
		{`"example.com/exercises/support"`, "f := support.Insert[T]", "support.Insert"},
		{`"slices"`, "slices.IsSorted(s); slices.Insert(s)", ""},
		{`"slices"`, "slices.SortFunc(s, f)", "slices.SortFunc"},
		{`s "slices"`, "s.Sorted(x)", "slices.Sorted"},
		{`. "slices"`, "Sort(x)", "slices.Sort"},
		{`. "slices"`, "Sort := f; Sort(x)", ""},
		{`"slices"`, "slices := mine{}; slices.Sort()", ""},
	} {
		t.Run(test.imports+test.body, func(t *testing.T) {
			fset, files := parse(t, test.imports, test.body)
			verdict := Broken(rule, fset, files)
			if test.uses == "" {
				assert.Nil(t, verdict)
			} else if assert.NotNil(t, verdict) {
				assert.Contains(t, verdict.Message, "this uses "+test.uses+",")
			}
		})
	}
}

func TestARuleAppliesToItsFunctionOrElseToAll(t *testing.T) {
	fset, files := parse(t, "", "for {}")
	f, other := &signature.Func{}, &signature.Func{}
	rule := &course.Rule{Name: "no loops", Message: "Recurse.", Func: f, Forbid: []string{"for"}}
	e := &course.Exercise{Rules: []*course.Rule{rule}}
	assert.Equal(t, &report.Case{Status: report.Failed, Reason: report.Rule, Detail: report.Detail{
		Message: `p.go:3: this uses for, which breaks the rule "no loops". Recurse.`,
		At:      &report.Location{File: "p.go", Line: 3},
	}}, Check(e, f, fset, files))
	assert.Nil(t, Check(e, other, fset, files))
	rule.Func = nil
	assert.NotNil(t, Check(e, other, fset, files))
}

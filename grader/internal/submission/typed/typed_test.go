package typed

import (
	"go/ast"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// packageOf returns a package that has one file, in which code follows the package clause.
func packageOf(t *testing.T, code string) *Package {
	t.Helper()
	parsed := inspect.ParseSyntax("p", []inspect.File{{Name: "a.go", Source: []byte("package p; " + code)}})
	require.NoError(t, parsed.ParseError)
	program := Program{Root: "example.com/exercises", Packages: map[string]*inspect.Package{"p": parsed}}
	return program.Package("p")
}

func TestACallOfAnotherFunctionWithTheSameNameIsNotRecursion(t *testing.T) {
	t.Parallel()
	for source, want := range map[string]int{
		"func f() { f() }": 1, "func f() { g() }; func g() { f() }; func h() { f() }": 2,
		"func f() { var g func(); g = func() { g() }; g() }":                                1,
		"type T[X any] struct{ next *T[X] }; func (t *T[X]) M() { n := t.next; n.M() }":     1,
		"type A int; func (A) M() {}; type B struct{ a A }; func (b B) M() { b.a.M() }":     0,
		`import "strings"; type T int; func (T) String() { new(strings.Builder).String() }`: 0,
		"func f(f func()) { f() }": 0,
	} {
		assert.Len(t, packageOf(t, source).recursiveCalls(), want, source)
	}
}

func TestACallIsDebugCodeIfAllThatItReachesOnlyPrints(t *testing.T) {
	t.Parallel()
	const header = `import ("bytes"; "log"; "os"; "strings"); var total int; var out strings.Builder; `
	for code, isDebug := range map[string]bool{
		`func show() { println() }`:                                            true,
		`func show() { total++; println() }`:                                   false,
		`func show() {}`:                                                       false,
		`const on = false; func show() { if on { total++ } }`:                  true,
		`const on = false; func show() { if !on { return }; total++ }`:         true,
		`var on = false; func show() { if on { total++ } }`:                    false,
		`func show() { log.New(os.Stderr, "", log.Ltime).Print(); total++ }`:   false,
		`var l = log.New(os.Stderr, "", log.Ltime); func show() { l.Print() }`: true,
		`var l = log.New(new(bytes.Buffer), "", 0); func show() { l.Print() }`: false,
		`func show() { var b strings.Builder; b.WriteByte(1); println() }`:     true,
		`func show() { b := &strings.Builder{}; b.WriteByte(1); println() }`:   true,
		`func show() { b := &out; b.WriteByte(1); println() }`:                 false,
		`func show() { f(&out) }; func f(b *T) { b.WriteByte(1); println() }`:  false,
		`func f() { show() }; func show() { println(); f() }`:                  true,

		`func g() { f() }; func f() { show(); total++ }; func show() { println(); f() }`: false,
	} {
		p := packageOf(t, header+code+"; func last() { show() }")
		declarations := p.Syntax[0].Decls
		stmt := declarations[len(declarations)-1].(*ast.FuncDecl).Body.List[0]
		assert.Equal(t, isDebug, p.DebugCode()[stmt], code)
	}
}

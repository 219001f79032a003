package signature

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func load(declarations string) (*API, error) {
	return Load("m", map[string][]byte{
		"exercises/p/p.go":      []byte(`package p; import ("math/big"; g "m/exercises/given"; "time"; "iter"); ` + declarations),
		"exercises/p/p_test.go": []byte("not Go"),
		"exercises/given/given.go": []byte(`package given
			type Box struct{ n int }
			type List struct { Item *Box; Next *List; private chan int }
			var ErrA, errB, Other error
			var ErrorCount int
			type text string
			func (text) Error() string
			const ErrCode, Stop = 1, text("x")`),
		"exercises/internal/adapter/adapter.go": []byte(`package adapter; import "m/exercises/given"
			func BuildBox(int) *given.Box
			func ReadBox(*given.Box) (int, error)`),
	}, []string{"p"})
}

func TestFunctions(t *testing.T) {
	for _, test := range []struct {
		source, id, kind, expr string
		adapted                bool
	}{
		{"func F()", "p.F", "func()", "x.F", false},
		{"func F(a, b byte, c ...rune) error", "p.F", "func(uint8, uint8, ...int32) error", "x.F", false},
		{"func F(map[string][2]*big.Int) (a, b float64, err error)", "p.F", "func(map[string][2]*big.Int) (float64, float64, error)", "x.F", false},
		{"func F([0x10]bool, [1_0]bool)", "p.F", "func([16]bool, [10]bool)", "x.F", false},
		{"type T struct{}; func (t *T) M(int) bool", "p.T.M", "func(*p.T, int) bool", "(*x.T).M", false},
		{"type T []T; func (T) M()", "p.T.M", "func(p.T)", "x.T.M", false},
		{"type T = []string; func F(T)", "p.F", "func([]string)", "x.F", false},
		{"const n = 2; func F([n * 2]int, func(g.Box) time.Duration) (a, b error)", "p.F", "func([4]int, func(given.Box) time.Duration) (error, error)", "x.F", false},
		{"func F(iter.Seq2[int, g.Box]) <-chan struct{}", "p.F", "func(iter.Seq2[int, given.Box]) <-chan struct{}", "x.F", false},
		{"type I interface{ M() int }; type C interface{ ~int; M() }", "p.I.M", "func(p.I) int", "x.I.M", false},
		{"var V []int // TODO", "p.V", "*[]int", "&x.V", false},
		{"func F() g.List", "p.F", "func() given.List", "x.F", true},
		{"func f(any); func F()", "p.F", "func()", "x.F", false},
	} {
		t.Run(test.source, func(t *testing.T) {
			api, err := load(test.source)
			require.NoError(t, err)
			pkg := api.Packages["p"]
			require.Len(t, pkg.Funcs, 1)
			f := pkg.Funcs[0]
			assert.Equal(t, []string{test.id, test.kind, test.expr}, []string{f.ID(), f.Type(ByName), f.Expr("x.")})
			assert.Equal(t, test.adapted, pkg.NeedsAdapter())
		})
	}
}

func TestGivenCode(t *testing.T) {
	api, err := load("func F(list g.List)")
	require.NoError(t, err)
	assert.Equal(t, []string{"ErrA", "Stop"}, api.Packages["given"].Errors)
	assert.Equal(t, []string{"Box"}, api.Adapters)

	list := api.Packages["p"].Funcs[0].Params[0].Type
	require.Len(t, list.Fields, 2)
	item := list.Fields[0].Type
	assert.Equal(t, []any{Adapted, Int, "*given.Box"}, []any{item.Kind, item.Elem.Kind, item.String()})
	assert.Same(t, list, list.Fields[1].Type.Elem)
}

func TestWhatNoCaseCanSpellOrCall(t *testing.T) {
	for source, form := range map[string]Form{
		"func F(any)": Plain, "func F(func())": Plain, "func F(map[[1]int]int)": Plain, "type T struct{ C chan int }; func F([]T)": Plain,
		"func F(g.Missing)": DriverOnly, "func F[T any](T)": DriverOnly, "type t struct{}; func (t) M()": DriverOnly, "type S[T any] struct{}; func (*S[T]) M()": DriverOnly,
	} {
		api, err := load(source)
		require.NoError(t, err)
		f := api.Packages["p"].Funcs[0]
		assert.Equal(t, form, f.Form, source)
		assert.False(t, f.Params[0].Type.Visible(), source)
	}
}

func TestIsStub(t *testing.T) {
	for body, want := range map[string]bool{
		`{ panic("TODO: F") }`:           true,
		"{\n// soon\npanic(\"TODO\")\n}": true,
		`{ panic("unreachable") }`:       false,
		`{ f(); panic("TODO: F") }`:      false,
		`{ print("TODO: F") }`:           false,
		"{ return }":                     false,
		"":                               false,
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func F()"+body, 0)
		require.NoError(t, err)
		assert.Equal(t, want, IsStub(file.Decls[0].(*ast.FuncDecl).Body), body)
	}
}

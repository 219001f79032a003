package signature

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// load returns the API of a course whose exercise p has these declarations.
func load(declarations string) (*API, error) {
	const header = `package p; import ("math/big"; g "m/exercises/given"; "time"; "iter"); `
	return Load("m", map[string][]byte{
		"exercises/p/p.go":      []byte(header + declarations),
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
	t.Parallel()
	for _, test := range []struct {
		source, id, kind, expr string
		adapted                bool
	}{
		{"func F()", "p.F", "func()", "x.F", false},
		{"func F(a, b byte, c ...rune) error", "p.F", "func(uint8, uint8, ...int32) error", "x.F", false},
		{
			"func F(map[string][2]*big.Int) (a, b float64, err error)",
			"p.F", "func(map[string][2]*big.Int) (float64, float64, error)", "x.F", false,
		},
		{"func F([0x10]bool, [1_0]bool)", "p.F", "func([16]bool, [10]bool)", "x.F", false},
		{"type T struct{}; func (t *T) M(int) bool", "p.T.M", "func(*p.T, int) bool", "(*x.T).M", false},
		{"type T []T; func (T) M()", "p.T.M", "func(p.T)", "x.T.M", false},
		{"type T = []string; func F(T)", "p.F", "func([]string)", "x.F", false},
		{
			"const n = 2; func F([n * 2]int, func(g.Box) time.Duration) (a, b error)",
			"p.F", "func([4]int, func(given.Box) time.Duration) (error, error)", "x.F", false,
		},
		{
			"func F(iter.Seq2[int, g.Box]) <-chan struct{}",
			"p.F", "func(iter.Seq2[int, given.Box]) <-chan struct{}", "x.F", false,
		},
		{"type I interface{ M() int }; type C interface{ ~int; M() }", "p.I.M", "func(p.I) int", "x.I.M", false},
		{"var V []int // TODO", "p.V", "*[]int", "&x.V", false},
		{"func F() g.List", "p.F", "func() given.List", "x.F", true},
		{"func f(any); func F()", "p.F", "func()", "x.F", false},
	} {
		t.Run(test.source, func(t *testing.T) {
			t.Parallel()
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
	t.Parallel()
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

func TestOpaqueTypesAndFunctionsThatOnlyADriverCanCall(t *testing.T) {
	t.Parallel()
	for source, form := range map[string]Form{
		"func F(any)":                              Plain,
		"func F(func())":                           Plain,
		"func F(map[[1]int]int)":                   Plain,
		"type T struct{ C chan int }; func F([]T)": Plain,
		"func F(g.Missing)":                        DriverOnly,
		"func F[T any](T)":                         DriverOnly,
		"type t struct{}; func (t) M()":            DriverOnly,
		"type S[T any] struct{}; func (*S[T]) M()": DriverOnly,
	} {
		api, err := load(source)
		require.NoError(t, err)
		f := api.Packages["p"].Funcs[0]
		assert.Equal(t, form, f.Form, source)
		assert.False(t, f.Params[0].Type.Visible(), source)
	}
}

func TestKindPredicates(t *testing.T) {
	t.Parallel()
	kindsWhere := func(predicate func(Kind) bool) (kinds []Kind) {
		for k := String; k <= Opaque; k++ {
			if predicate(k) {
				kinds = append(kinds, k)
			}
		}
		return kinds
	}
	assert.Equal(t, []Kind{Int, Uint, Float}, kindsWhere(Kind.IsNumber))
	assert.Equal(t, []Kind{String, Bool, Int, Uint, Float}, kindsWhere(Kind.IsBasic))
	assert.Equal(t, []Kind{String, Bool, Int, Uint, Float, Time, BigInt}, kindsWhere(Kind.IsScalar))
	assert.Equal(t, []Kind{BigInt, Slice, Array, Map, Struct, Pointer, Adapted, Opaque}, kindsWhere(Kind.MayBeMutable))
}

// loadWithDrivers returns the exercise p, which has a type File, with this source as its file of drivers.
func loadWithDrivers(drivers string) (*Package, error) {
	api, err := Load("m", map[string][]byte{
		"exercises/p/p.go": []byte(`package p; type File struct{}
			func Open() *File; func Unused(); func (*File) Close() error; func (*File) Size() int`),
		"exercises/p/driver_test.go": []byte(drivers),
	}, []string{"p"})
	return api.Packages["p"], err
}

func TestADriverMayCallWhatItsHelpersName(t *testing.T) {
	t.Parallel()
	pkg, err := loadWithDrivers(`package p_test; import ("time"; "m/exercises/p")
		func Try(time.Time) { helper() }
		func helper() { defer func() { recover() }(); p.Open() }`)
	require.NoError(t, err)
	driver := pkg.Func("Try")
	assert.Equal(t, Driver, driver.Form)
	assert.Equal(t, Time, driver.Params[0].Type.Kind)
	assert.True(t, driver.Recovers)
	assert.Equal(t, []*Func{pkg.Func("Open"), pkg.Func("File.Close")}, driver.Calls, "Close needs no mention")
	assert.False(t, pkg.AsksFor("Try"))
}

func TestMistakesInDrivers(t *testing.T) {
	t.Parallel()
	for drivers, want := range map[string]string{
		`package p`:                                 "it must say package p_test",
		`package p_test; import "testing"`:          "a driver cannot import testing",
		`package p_test; import "m/solutions/p"`:    "a driver cannot import m/solutions/p",
		`package p_test; import "m/exercises/none"`: "a driver cannot import m/exercises/none",
		`package p_test; func Open() {}`:            "rename the driver",
		`package p_test; func Try[T any]() {}`:      "a case cannot call Try",
	} {
		_, err := loadWithDrivers(drivers)
		assert.ErrorContains(t, err, want, drivers)
	}
}

func TestAnImportCycleAndAMissingStubAreNotErrors(t *testing.T) {
	t.Parallel()
	api, err := Load("m", map[string][]byte{
		"exercises/a/a.go":           []byte(`package a; import _ "m/exercises/b"; func A()`),
		"exercises/b/b.go":           []byte(`package b; import _ "m/exercises/a"; func B()`),
		"exercises/c/driver_test.go": []byte(`package c_test`),
	}, []string{"a", "b", "c"})
	require.NoError(t, err)
	assert.True(t, api.Packages["a"].AsksFor("A"))
	assert.True(t, api.Packages["b"].AsksFor("B"))
	assert.Empty(t, api.Packages["c"].Name)
}

func TestIsStub(t *testing.T) {
	t.Parallel()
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

package casevalue

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// funcOf returns the function with a declaration such as "F(int) bool", which may use the struct Pair.
func funcOf(t *testing.T, declaration string) *signature.Func {
	t.Helper()
	source := `package p; import ("math/big"; "time")
		type Pair struct { Symbol string; Weight int }
		type Flags uint8; const (Bold Flags = 1; Italic Flags = 4)
		type Colour string; const Red Colour = "red"
		func ` + declaration
	api, err := signature.Load("m", map[string][]byte{"exercises/p/p.go": []byte(source)}, []string{"p"})
	require.NoError(t, err)
	return api.Packages["p"].Funcs[0]
}

// typeOf returns the type that source writes in Go.
func typeOf(t *testing.T, source string) *signature.Type {
	return funcOf(t, "F(x "+source+")").Params[0].Type
}

// read returns the result of reading the YAML text as a value of the type kind.
func read(t *testing.T, c Codec, text string, kind *signature.Type) (value.Value, error) {
	t.Helper()
	documents, mistakes := yamlnode.Parse("x: " + text)
	require.Empty(t, mistakes)
	return c.Read(documents[0].Items[0], kind)
}

func TestTheTypeDecidesHowAValueIsRead(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ kind, text, written string }{
		{"string", "007", `"007"`},
		{"[]string", `[no, null, ~, 1e3, ""]`, `[no, null, "~", "1e3", ""]`},
		{"[]int", "[010, 1_000, +5]", "[10, 1000, 5]"},
		{"[2]int8", "[-128, 127]", "[-128, 127]"},
		{"uint64", "18446744073709551615", "18446744073709551615"},
		{"*big.Int", "018446744073709551616", "18446744073709551616"},
		{"[]float64", "[1.50, 2e-3, 3]", "[1.5, 0.002, 3]"},
		{"[]bool", "[True, no]", "[true, false]"},
		{"[]*int", "[null, ~, 1]", "[null, null, 1]"},
		{"[]*string", `[null, "null"]`, `[null, "null"]`},
		{"map[string]int", "{b: 1, a: 2}", "{a: 2, b: 1}"},
		{"Pair", "{weight: 1, Symbol: a}", "{Symbol: a, Weight: 1}"},
		{"[]Pair", "{ron: 57, doo: 21}", "{ron: 57, doo: 21}"},
		{"[]Pair", "[ron: 57, {Symbol: doo, Weight: 21}]", "{ron: 57, doo: 21}"},
		{"[]Pair", "{Symbol: 1, Weight: 2}", "{Symbol: 1, Weight: 2}"},
		{"[]Pair", "[a: 1, a: 2]", "[{Symbol: a, Weight: 1}, {Symbol: a, Weight: 2}]"},
		{"[]Pair", "[]", "{}"},
		{"float64", "-0", "0"},
		{"[]Flags", "[1, p.Italic, Bold | Italic]", "[Bold, Italic, 5]"},
		{"[]Colour", `[Red, red, "Red"]`, `[Red, Red, "Red"]`},
		{"[]rune", `[é, 7, "7", 97]`, `["é", 7, "7", "a"]`},
		{"[]byte", "[104, 105]", "[104, 105]"},
		{"[]byte", "hi", `"hi"`},
		{"time.Duration", "1h 30m", "1h30m0s"},
		{"[]time.Time", "[2026-10-31, 2026-10-31 14:30]", `[2026-10-31, "2026-10-31T14:30:00Z"]`},
	} {
		t.Run(test.kind+" "+test.text, func(t *testing.T) {
			t.Parallel()
			kind := typeOf(t, test.kind)
			v, err := read(t, nil, test.text, kind)
			require.NoError(t, err)
			assert.Equal(t, test.written, Codec(nil).Write(v, kind).String())
			again, err := read(t, nil, test.written, kind)
			require.NoError(t, err)
			assert.Equal(t, v.Append(nil), again.Append(nil))
		})
	}
}

func TestReadMistakes(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ kind, text, want string }{
		{"string", "", "text is needed here, not nothing"},
		{"string", "[a]", "not a list of 1"},
		{"int", "1.5", "a whole number is needed"},
		{"int", "0x10", "a whole number is needed"},
		{"int8", "128", "out of range for int8"},
		{"int8", "-129", "out of range for int8"},
		{"uint", "-1", "out of range for uint"},
		{"float32", "1e39", "a number is needed"},
		{"bool", "1", "write true or false"},
		{"time.Duration", "5", "a duration is needed"},
		{"byte", "é", "or as one character"},
		{"Flags", "Blod", "did you mean Bold?"},
		{"func()", "f", "cannot write out a func()"},
		{"[]int", "1", "write a list"},
		{"[]int", "\n- x\n- y", "digits, like 42\nline 3:"},
		{"[2]int", "[1]", "give 2 items"},
		{"map[int]int", "[1]", "write {key: value"},
		{"map[int]int", "{1: 1, 01: 2}", "the key 1 is given twice"},
		{"Pair", "[a, 1]", "a mapping of Symbol, Weight"},
		{"Pair", "{Symbol: a}", "the field Weight is missing"},
		{"Pair", "{Symbol: a, Wieght: 1}", "did you mean Weight?"},
		{"Pair", "{Symbol: a, symbol: b, Weight: 1}", "Symbol is given twice"},
	} {
		_, err := read(t, nil, test.text, typeOf(t, test.kind))
		assert.ErrorContains(t, err, test.want)
	}
}

type pair struct {
	Symbol string
	Weight int
}

func TestANotationReplacesTheUsualForm(t *testing.T) {
	t.Parallel()
	c := Codec{{
		Type:  "p.Pair",
		Read:  func(n *kit.Node) (kit.Value, error) { return kit.ValueOf(pair{n.Text, len(n.Text)}), nil },
		Write: func(v kit.Value) *kit.Node { return &kit.Node{Text: kit.As[pair](v).Symbol} },
	}}
	kind := typeOf(t, "[]Pair")
	v, err := read(t, c, "[a, bc]", kind)
	require.NoError(t, err)
	assert.Equal(t, []pair{{"a", 1}, {"bc", 2}}, kit.As[[]pair](kitbridge.Wrap(v)))
	assert.Equal(t, "[a, bc]", c.Write(v, kind).String())
}

func TestWriteResults(t *testing.T) {
	t.Parallel()
	var c Codec
	results := []value.Value{value.Text("1"), value.Text("2")}
	assert.Equal(t, `["1", 2]`, c.WriteResults(results, funcOf(t, "F() (string, int, error)")).String())
}

func TestConform(t *testing.T) {
	t.Parallel()
	type extended struct {
		Extra, Weight int
		Symbol        string
	}
	for _, test := range []struct {
		kind      string
		got, want any // a nil want means that got is refused
	}{
		{"Pair", extended{9, 1, "a"}, pair{"a", 1}},
		{"map[string]int", [][]string{{"b", "1"}, {"a", "2"}}, [][]string{{"a", "2"}, {"b", "1"}}},
		{"*Pair", (*pair)(nil), (*pair)(nil)},
		{"*big.Int", (*int)(nil), (*int)(nil)},
		{"Pair", struct{ Symbol string }{"a"}, nil},
		{"Pair", (*pair)(nil), nil},
		{"int", []int{1}, nil},
		{"int", (*int)(nil), nil},
		{"[]int", 1, nil},
		{"[]int", [][]int{{1}}, nil},
		{"[2]int", []int{1}, nil},
		{"map[string]int", [][]string{{"a"}}, nil},
	} {
		v, ok := Conform(kitbridge.Unwrap(kit.ValueOf(test.got)), typeOf(t, test.kind))
		if assert.Equal(t, test.want != nil, ok, "%v as %s", test.got, test.kind) && ok {
			assert.Equal(t, kitbridge.Unwrap(kit.ValueOf(test.want)), v)
		}
	}
}

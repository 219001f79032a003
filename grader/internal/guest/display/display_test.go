package display

import (
	"errors"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/guest/value"
)

// A node plays the part of a type that a student defines.
type node struct {
	weight int
	next   *node
}

// A brokenError is an error whose method is not written yet.
type brokenError struct{ code int }

func (brokenError) Error() string { panic("TODO") }

// nodeAdapter returns adapters that read a *node with the given function.
func nodeAdapter(read func(*node) (string, error)) value.Adapters {
	return value.Adapters{reflect.TypeFor[*node](): {Read: reflect.ValueOf(read)}}
}

// join puts the text of the pieces together.
func join(pieces value.Value) string {
	var text strings.Builder
	for _, piece := range pieces.Items {
		text.WriteString(piece.Text)
	}
	return text.String()
}

func TestFormat(t *testing.T) {
	t.Parallel()
	var builder strings.Builder
	builder.WriteString("ab")
	ring := &node{weight: 1}
	ring.next = ring
	for _, test := range []struct {
		x    any
		want string
	}{
		{nil, "nil"},
		{(*int)(nil), "nil"},
		{[]int(nil), "[]"},
		{"a\n", `"a\n"`},
		{1.0 / 3, "0.333333"},
		{1e-12, "≈0"},
		{0.0, "0"},
		{'é', "233 'é'"},
		{byte(7), "7"},
		{[]byte("hi"), `[]byte("hi")`},
		{func() {}, "func"},
		{[]any{1, nil, new(true)}, "[1, nil, &true]"},
		{map[string]int{"b": 2, "a": 1}, `{"a": 1, "b": 2}`},
		{node{weight: 3}, "{weight: 3}"},
		{errors.New("no"), `error("no")`},
		{brokenError{4}, "{code: 4}"},
		{big.NewInt(-5), "-5"},
		{&builder, `&Builder("ab")`},
		{ring, "&{weight: 1, next: &{weight: 1, next: &{weight: 1, next: &…}}}"},
		{make([]int, 17), "[" + strings.Repeat("0, ", 16) + "0]"},
		{[18]int{11: 1, 12: 2, 13: 3, 14: 4}, "[" + strings.Repeat("0, ", 11) + "1, … 2 more, 4, 0, 0, 0]"},
		{
			strings.Repeat("a", 125) + strings.Repeat("z", 40),
			`"` + strings.Repeat("a", 120) + `"… 5 more bytes …"` + strings.Repeat("z", 40) + `"`,
		},
	} {
		assert.Equal(t, test.want, join(NewFormatter().Format(test.x, "", nil)))
	}
}

func TestALabelIsAPieceOfItsOwn(t *testing.T) {
	t.Parallel()
	want := value.Items(value.Text("{"), value.Value{Kind: value.Ref, Text: "weight: "}, value.Text("3}"))
	assert.Equal(t, want, NewFormatter().Format(node{weight: 3}, "", nil))
}

func TestTheTracedExercisesPointersKeepTheirNumbers(t *testing.T) {
	t.Parallel()
	adapters := nodeAdapter(func(*node) (string, error) { return "not used", nil })
	exercise := reflect.TypeFor[node]().PkgPath()
	last := &node{weight: 2}
	first := &node{weight: 1, next: last}
	f := NewFormatter()
	assert.Equal(t, "#1{weight: 1, next: #2}", join(f.Format(first, exercise, adapters)))
	assert.Equal(t, "[#2, #1]", join(f.Format([]*node{last, first}, exercise, adapters)))
}

func TestAnotherExercisesTypeIsReadByItsAdapter(t *testing.T) {
	t.Parallel()
	adapters := nodeAdapter(func(*node) (string, error) { return "plain", nil })
	want := value.Items(value.Text("*display.node"), value.Text("plain"))
	assert.Equal(t, value.Items(want), NewFormatter().Format(&node{}, "other", adapters))
	assert.Contains(t, NewFormatter().Format(node{next: &node{}}, "other", adapters).Items, want,
		"in an unexported field")
}

func TestFieldsAreShownIfTheAdapterFails(t *testing.T) {
	t.Parallel()
	for _, read := range []func(*node) (string, error){
		func(*node) (string, error) { return "", errors.New("unreadable") },
		func(*node) (string, error) { panic("TODO") },
	} {
		assert.Equal(t, "&{weight: 1}", join(NewFormatter().Format(&node{weight: 1}, "other", nodeAdapter(read))))
	}
}

func TestAValueThatIsTooBigIsReadOnlyOnce(t *testing.T) {
	t.Parallel()
	reads := 0
	adapters := nodeAdapter(func(*node) (string, error) {
		reads++
		return strings.Repeat("x", maxAdaptedBytes), nil
	})
	large := &node{}
	pieces := NewFormatter().Format([]*node{large, large}, "other", adapters)
	assert.Equal(t, "[(a large node…), (a large node…)]", join(pieces))
	assert.Equal(t, 1, reads)
}

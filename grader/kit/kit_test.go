package kit_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/kit"
)

func TestAsPanicsOnADifferentStructure(t *testing.T) {
	t.Parallel()
	assert.Panics(t, func() { kit.As[int](kit.ValueOf([]int{1})) })
	assert.Panics(t, func() { kit.As[[]int](kit.ValueOf(1)) })
	assert.Panics(t, func() { kit.As[struct{ A int }](kit.ValueOf(1)) })
	assert.Panics(t, func() { kit.As[map[int]int](kit.ValueOf(1)) })
	assert.Panics(t, func() { kit.As[int](kit.ValueOf(struct{ A int }{1})) })
	assert.Panics(t, func() { kit.As[[]int](kit.ValueOf(struct{ A int }{1})) })
}

func TestValueOfPanicsOnACycle(t *testing.T) {
	t.Parallel()
	type ring struct{ Next *ring }
	r := &ring{}
	r.Next = r
	assert.PanicsWithError(t, "the value is too big", func() { kit.ValueOf(r) })
}

func TestAsPanicsOnAValueThatDoesNotFit(t *testing.T) {
	t.Parallel()
	assert.Panics(t, func() { kit.As[int](kit.ValueOf("abc")) })
	assert.Panics(t, func() { kit.As[int8](kit.ValueOf(300)) })
	assert.Panics(t, func() { kit.As[struct{ Wieght int }](kit.ValueOf(struct{ Weight int }{1})) })
}

func TestAsIsTheInverseOfValueOf(t *testing.T) {
	t.Parallel()
	type record struct {
		Name   string
		Counts map[string]int
		Flags  [2]bool
		Big    *big.Int
		Next   *record
	}
	want := record{
		Name:   "é",
		Counts: map[string]int{"a": 1, "b": -2},
		Flags:  [2]bool{true, false},
		Big:    new(big.Int).Lsh(big.NewInt(1), 70),
	}
	got := kit.As[record](kit.ValueOf(record{Big: big.NewInt(1), Next: &want}))
	assert.Equal(t, &want, got.Next)
}

package kit_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/kit"
)

func TestAsPanicsOnAnotherShape(t *testing.T) {
	assert.Panics(t, func() { kit.As[int](kit.ValueOf([]int{1})) })
	assert.Panics(t, func() { kit.As[[]int](kit.ValueOf(1)) })
	assert.Panics(t, func() { kit.As[struct{ A int }](kit.ValueOf(1)) })
	assert.Panics(t, func() { kit.As[map[int]int](kit.ValueOf(1)) })
	assert.Panics(t, func() { kit.As[int](kit.ValueOf(struct{ A int }{1})) })
	assert.Panics(t, func() { kit.As[[]int](kit.ValueOf(struct{ A int }{1})) })
}

func TestValueOfPanicsOnACycle(t *testing.T) {
	type ring struct{ Next *ring }
	r := &ring{}
	r.Next = r
	assert.PanicsWithError(t, "the value is too big", func() { kit.ValueOf(r) })
}

func TestAsRefusesWhatDoesNotFit(t *testing.T) {
	assert.Panics(t, func() { kit.As[int](kit.ValueOf("abc")) })
	assert.Panics(t, func() { kit.As[int8](kit.ValueOf(300)) })
	assert.Panics(t, func() { kit.As[struct{ Wieght int }](kit.ValueOf(struct{ Weight int }{1})) })
}

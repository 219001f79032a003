package support_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/exercises/support"
)

func TestWords(t *testing.T) {
	t.Parallel()
	assert.Empty(t, support.Words(" \t "))
	assert.Equal(t, []string{"Da,", "da", "\n", "\n", "é", "\n", "x", "\n"}, support.Words(" Da,\tda \r\n\ré\nx\n"))
}

func TestText(t *testing.T) {
	t.Parallel()
	assert.Empty(t, support.Text(nil))
	assert.Equal(t, "a b\n\nc", support.Text([]string{"a", "b", "\n", "\n", "c"}))
}

type item struct {
	name   string
	weight int
}

func (i item) Weight() int { return i.weight }

func TestInsertGoesAfterEqualsInANewSlice(t *testing.T) {
	t.Parallel()
	all := []item{{"a", 1}, {"b", 2}, {"c", 3}, {"spare", 9}}
	assert.Equal(t, []item{{"a", 1}, {"b", 2}, {"x", 2}, {"c", 3}}, support.Insert(item{"x", 2}, all[:3]))
	assert.Equal(t, []item{{"a", 1}, {"x", 5}}, support.Insert(item{"x", 5}, all[:1]))
	assert.Equal(t, []item{{"a", 1}, {"b", 2}, {"c", 3}, {"spare", 9}}, all)
}

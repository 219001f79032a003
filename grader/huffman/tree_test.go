package huffman

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/kit"
)

func TestNotationRoundTrips(t *testing.T) {
	for _, text := range []string{"{A: 4}", textbook, `["": 1, ["\n": 2, [null: 3, "a b": 9007199254740993]]]`} {
		assert.Equal(t, text, writeTree(kit.ValueOf(treeOf(t, text))).Brief(80))
	}
}

func TestNotationGivesWeightsAndCodes(t *testing.T) {
	assert.EqualValues(t, 17, treeOf(t, textbook).Weight)
	assert.Equal(t, []code{{"da", "00"}, {"doo", "01"}, {"ron", "1"}}, treeOf(t, "[[{da: 12}, doo: 21], ron: 5_7]").codes())
	assert.Equal(t, []code{{"a", "0"}}, treeOf(t, "{a: 1}").codes())
}

func TestNotationShowsAWrongWeight(t *testing.T) {
	wrong := treeOf(t, "[a: 1, b: 3]")
	wrong.Weight = 2
	assert.Equal(t, `{"a branch that says it weighs 2": [a: 1, b: 3]}`, wrong.String())
}

func TestNotationMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"a":                              "a tree is needed",
		"{a: 1, b: 2}":                   "with one symbol",
		"[a: 1]":                         "two subtrees, not 1",
		"[a: 1, b: 1, c: 1]":             "two subtrees, not 3",
		"[a: 0, b: 1]":                   "positive whole number",
		"{a: 1.5}":                       "positive whole number",
		"- a: 1\n- [b: 1, a: 1]":         `line 2: the symbol "a" is in this tree twice`,
		"[a: 9223372036854775807, b: 1]": "do not fit",
	} {
		_, err := readTree(kitbridge.NodeOf(parse(t, text)))
		assert.ErrorContains(t, err, want, text)
	}
}

func TestDrawingsFoldLargeTreesAndEscapeSymbols(t *testing.T) {
	assert.Equal(t, "(17)\n├─0 A: 8\n└─1 (9)\n    ├─0 3 symbols: 5\n    └─1 4 symbols: 4", treeOf(t, textbook).text(3))
	assert.Contains(t, treeOf(t, `["<b>": 1, a: 1]`).svg(40), "&lt;b&gt;")
}

package huffman

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/kit"
)

func TestNotationRoundTrips(t *testing.T) {
	t.Parallel()
	const awkward = `["": 1, ["\n": 2, [null: 3, "a b": 9007199254740993]]]`
	for _, text := range []string{"{A: 4}", textbook, awkward} {
		assert.Equal(t, text, writeTree(kit.ValueOf(mustTree(t, text))).Brief(80))
	}
}

func TestNotationGivesWeightsAndCodes(t *testing.T) {
	t.Parallel()
	assert.EqualValues(t, 17, mustTree(t, textbook).Weight)
	assert.Equal(t, []code{{"da", "00"}, {"doo", "01"}, {"ron", "1"}},
		mustTree(t, "[[{da: 12}, doo: 21], ron: 5_7]").codes())
	assert.Equal(t, []code{{"a", "0"}}, mustTree(t, "{a: 1}").codes())
}

func TestNotationShowsAWrongWeight(t *testing.T) {
	t.Parallel()
	wrong := mustTree(t, "[a: 1, b: 3]")
	wrong.Weight = 2
	assert.Equal(t, `{"a branch that says it weighs 2": [a: 1, b: 3]}`, wrong.String())
}

func TestNotationMistakes(t *testing.T) {
	t.Parallel()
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
		_, err := readTree(kitbridge.NodeOf(parseYAML(t, text)))
		assert.ErrorContains(t, err, want, text)
	}
}

func TestDrawingsCollapseLargeTreesAndEscapeSymbols(t *testing.T) {
	t.Parallel()
	assert.Equal(t, "(17)\n├─0 A: 8\n└─1 (9)\n    ├─0 3 symbols: 5\n    └─1 4 symbols: 4",
		mustTree(t, textbook).drawText(3))
	assert.Contains(t, mustTree(t, `["<b>": 1, a: 1]`).drawSVG(40), "&lt;b&gt;")
}

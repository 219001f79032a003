package judge

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/yamlnode"
)

func TestValuesThatLookAlikeAreToldApart(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ got, want, note string }{
		{"b\u0430t", "bat", "got has the Cyrillic \u0430 (U+0430) where want has the Latin a (U+0061)"},
		{"a\u00a0b", "a b", "got has a no-break space (U+00A0) where want has a plain space (U+0020)"},
		{
			"e\u0301", "é",
			"got has the Latin e (U+0065) with a separate accent (U+0301) where want has the Latin é (U+00E9)",
		},
		{"é: 2", "e: 1, é: 2", ""},
		{
			"ex", "e\u0301x",
			"got has the Latin e (U+0065) where want has the Latin e (U+0065) with a separate accent (U+0301)",
		},
		{"a\u200bb", "ab", "got has an invisible character (U+200B) where want has the Latin b (U+0062)"},
		{"bat", "bit", ""},
		{"a b", "a\tb", ""},
	} {
		got := &yamlnode.Node{Text: test.got, Quoted: true}
		want := &yamlnode.Node{Text: test.want, Quoted: true}
		assert.Equal(t, test.note, diffOf(got, want).Note)
	}
}

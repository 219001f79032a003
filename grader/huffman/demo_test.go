package huffman

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/kit"
)

// fakeStudent stands in for a student whose answers are right for the text "a a b c".
// Building a tree takes 100 steps, and EncodeSymbol takes one more step for each bit.
func fakeStudent(fn string, args ...kit.Value) (kit.Answer, error) {
	switch fn {
	case fnRun:
		pairs := []pair{{"a", 2}, {"b", 1}, {"c", 1}}
		t := newBranch(newLeaf(pairs[0]), newBranch(newLeaf(pairs[1]), newLeaf(pairs[2])))
		return kit.Answer{Results: values(roundTrip{pairs, t, t.codes(), "001011", "a a b c"})}, nil
	case fnGenerateHuffmanTree:
		t, _, _ := powersOfTwoTree(len(kit.As[[]pair](args[0])))
		return kit.Answer{Results: values(t)}, nil
	case fnEncodeSymbol:
		bits := encodeMessage(kit.As[*tree](args[0]).codes(), []string{kit.As[string](args[1])})
		return kit.Answer{Steps: 100 + len(bits)}, nil
	case fnIsLeaf:
		return kit.Answer{Steps: 101}, nil
	}
	return kit.Answer{Results: values([]segment{{0, 0, 1, 0}})}, nil
}

func TestDemoShowsEverySection(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	saved := map[string]string{}
	save := func(name, svg string) error {
		saved[name] = svg
		return nil
	}
	require.NoError(t, demo(kit.Stage{Text: "a a b c", Out: &out, Call: fakeStudent, Save: save}))
	for _, pattern := range []string{
		`Frequencies: 4 symbols, 3 different\n  a +2 █{36}\n  b +1 █{18}\n`,
		`Codes\n  a +0\n  b +10\n  c +11\n`,
		`ASCII or UTF-8 +56 █+\n  fixed-length +8 █+\n  your Huffman +6 █+\n  entropy bound +6 `,
		`n = 10\n  \(1023\)\n  ├─0 s10: 512\n`,
		`\n +40 +1 +39\n`,
	} {
		assert.Regexp(t, pattern, out.String())
	}
	assert.Contains(t, saved["tree.svg"], ">a: 2</text>")
	assert.Contains(t, saved["hax.svg"], `d="M6.0 234.0L234.0 234.0"`)
}

func TestDemoGoesOnAfterASectionFails(t *testing.T) {
	t.Parallel()
	errUnwritten := errors.New("EncodeSymbol is not written")
	call := func(fn string, args ...kit.Value) (kit.Answer, error) {
		if fn == fnEncodeSymbol {
			return kit.Answer{}, errUnwritten
		}
		return fakeStudent(fn, args...)
	}
	var out strings.Builder
	require.ErrorIs(t, demo(kit.Stage{Text: "a b c", Out: &out, Call: call}), errUnwritten)
	assert.Contains(t, out.String(), "Not shown: the exercise surfinbird gives a wrong result: Frequencies gives a")
	assert.Contains(t, out.String(), "s10: 512")
	assert.Contains(t, out.String(), "Not shown: EncodeSymbol is not written")
	assert.Contains(t, out.String(), "Add --svg DIR")
}

func TestWithCommas(t *testing.T) {
	t.Parallel()
	assert.Equal(t, []string{"0", "999", "1,000", "12,003,040"}, mapSlice([]int64{0, 999, 1000, 12003040}, withCommas))
}

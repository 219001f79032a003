package suggest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestUnknown(t *testing.T) {
	t.Parallel()
	known := []string{"Decode", "DecodeOne", "GenerateHuffmanTree"}
	for name, advice := range map[string]string{
		"Decdoe":    "did you mean Decode?",
		"DECODEONE": "did you mean DecodeOne?",
		"huffman":   "did you mean GenerateHuffmanTree?",
		"Run":       "use one of Decode, DecodeOne, GenerateHuffmanTree",
		"":          "use one of Decode, DecodeOne, GenerateHuffmanTree",
	} {
		assert.Equal(t, `unknown function "`+name+`"; `+advice, Unknown("function", name, known))
	}
	assert.Equal(t, `unknown key "a\n"; there are none here, so remove it`, Unknown("key", "a\n", nil))
	long := strings.Repeat("x", 1000)
	assert.Equal(t, `unknown key "`+long[:60]+`"; use one of a`, Unknown("key", long, []string{"a"}))
}

func TestUnknownAmongManyAlwaysNamesTheNearest(t *testing.T) {
	t.Parallel()
	message := UnknownAmongMany("case", "zzzb", []string{"aaaa", "aaab", "cccb"})
	assert.Equal(t, `unknown case "zzzb"; the nearest is "aaab"`, message)
}

func TestIsTypo(t *testing.T) {
	t.Parallel()
	assert.True(t, IsTypo("ot", []string{"to"}), "two swapped letters are one edit")
	assert.False(t, IsTypo("ab", []string{"to"}), "two edits are too many for a short name")
	assert.True(t, IsTypo("abxy", []string{"abcd"}), "a longer name may have two edits")
}

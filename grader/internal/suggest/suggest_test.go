package suggest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestUnknown(t *testing.T) {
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
	assert.Equal(t, `unknown key "`+strings.Repeat("x", 60)+`"; use one of a`, Unknown("key", strings.Repeat("x", 1000), []string{"a"}))
}

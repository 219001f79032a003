package plain

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestProseLooksAsItWasTyped(t *testing.T) {
	t.Parallel()
	for typed, want := range map[string]string{
		"می\u200cشود":           "می\u200cشود",
		"👩\u200d💻":              "👩\u200d💻",
		"good\x00":              "good",
		"Auf\u200cla\u00adge":   "Auflage",
		"\u200fone\vtwo\u202e!": "one\ntwo!",
	} {
		assert.Equal(t, want, Escape(RemoveInvisible(typed)))
	}
}

func TestEscapeShowsAJoinerThatJoinsNothing(t *testing.T) {
	t.Parallel()
	assert.Equal(t, `\u200da\u200cb`, Escape("\u200da\u200cb"))
}

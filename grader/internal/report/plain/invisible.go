package plain

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// joinsTo reports whether r is a zero-width joiner or non-joiner that is part of the spelling of the text before
// it. That is so after a visible character outside ASCII. Anywhere else a joiner is an invisible mistake.
func joinsTo(before string, r rune) bool {
	if !unicode.Is(unicode.Join_Control, r) {
		return false
	}
	last, size := utf8.DecodeLastRuneInString(before)
	return size > 1 && unicode.IsGraphic(last) && !unicode.IsSpace(last)
}

// RemoveInvisible returns text without the control and formatting characters that [Escape] would
// show as escape sequences. It is for prose, such as a comment from staff, which should look as it was typed.
func RemoveInvisible(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '\n' || r == '\t' || joinsTo(out.String(), r):
			out.WriteRune(r)
		case unicode.IsSpace(r) && !unicode.IsGraphic(r):
			out.WriteByte('\n') // Word saves a line break as a vertical tab.
		case !unicode.In(r, unicode.Cc, unicode.Cf):
			out.WriteRune(r)
		}
	}
	return out.String()
}

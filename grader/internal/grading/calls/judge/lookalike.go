package judge

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/report"
)

// explainLookAlike names the characters at a diff's first difference if they are hard to tell
// apart, such as a Latin and a Cyrillic letter. It returns "" if the difference is plain to see.
func explainLookAlike(d *report.Diff) string {
	start := d.Same
	// An accent that is a character of its own belongs with the letter before it.
	if start > 0 && (startsWithMark(d.Got[start:]) || startsWithMark(d.Want[start:])) {
		_, size := utf8.DecodeLastRuneInString(d.Got[:start])
		start -= size
	}
	gotText := strings.ReplaceAll(d.Got[start:], "␣", " ")
	wantText := strings.ReplaceAll(d.Want[start:], "␣", " ")
	got, gotRest := cutLetter(gotText)
	want, wantRest := cutLetter(wantText)
	if got == "" || want == "" || onlyASCII(got+want) == got+want {
		return ""
	}
	replaced := startAlike(gotRest, wantRest)
	inserted := onlyASCII(got) == "" && startAlike(gotRest, wantText)
	omitted := onlyASCII(want) == "" && startAlike(gotText, wantRest)
	if !replaced && !inserted && !omitted {
		return "" // The values go on to differ plainly.
	}
	return fmt.Sprintf("got has %s where want has %s", describeLetter(got), describeLetter(want))
}

// startAlike reports whether the first few ASCII characters of b also start those of a.
func startAlike(a, b string) bool {
	const lookahead = 8
	b = onlyASCII(b)
	return strings.HasPrefix(onlyASCII(a), b[:min(len(b), lookahead)])
}

// startsWithMark reports whether text starts with a combining character, such as an accent.
func startsWithMark(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return unicode.IsMark(r)
}

// onlyASCII returns text without its characters that are not ASCII.
func onlyASCII(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }), "")
}

// cutLetter splits the first character, with its accents, from a value as a report shows it.
// It returns two empty strings if the text does not start with a whole character.
func cutLetter(shown string) (letter, rest string) {
	r, _, tail, err := strconv.UnquoteChar(shown, 0)
	if err != nil || r == '…' || strings.HasPrefix(shown, `\x`) {
		return "", ""
	}
	rest = strings.TrimLeftFunc(tail, unicode.IsMark)
	return string(r) + tail[:len(tail)-len(rest)], rest
}

// describeLetter names each character of a letter, with its code point.
func describeLetter(letter string) string {
	var parts []string
	for _, r := range letter {
		parts = append(parts, fmt.Sprintf("%s (%U)", describeRune(r), r))
	}
	return strings.Join(parts, " with ")
}

// describeRune says in words what kind of character r is.
func describeRune(r rune) string {
	switch {
	case r == ' ':
		return "a plain space"
	case r == '\u00a0', r == '\u202f':
		return "a no-break space"
	case unicode.IsSpace(r):
		return "white space"
	case unicode.IsMark(r):
		return "a separate accent"
	case !unicode.IsGraphic(r):
		return "an invisible character"
	}
	for name, script := range unicode.Scripts {
		if unicode.Is(script, r) && name != "Common" {
			return "the " + name + " " + string(r)
		}
	}
	return string(r)
}

package judge

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/report"
)

// lookAlike spells out the first difference, unless it is between plain characters.
func lookAlike(d *report.Diff) string {
	from := d.Same
	// An accent that is a character of its own belongs with the letter before it.
	if from > 0 && (startsWithMark(d.Got[from:]) || startsWithMark(d.Want[from:])) {
		_, size := utf8.DecodeLastRuneInString(d.Got[:from])
		from -= size
	}
	gotText, wantText := strings.ReplaceAll(d.Got[from:], "␣", " "), strings.ReplaceAll(d.Want[from:], "␣", " ")
	got, gotRest := letterAt(gotText)
	want, wantRest := letterAt(wantText)
	// Values that go on to differ plainly need no help.
	const ahead = 8
	near := func(a, b string) bool { return strings.HasPrefix(ascii(a), ascii(b)[:min(len(ascii(b)), ahead)]) }
	alike := near(gotRest, wantRest) || ascii(got) == "" && near(gotRest, wantText) || ascii(want) == "" && near(gotText, wantRest)
	if got == "" || want == "" || ascii(got+want) == got+want || !alike {
		return ""
	}
	return fmt.Sprintf("got has %s where want has %s", spelt(got), spelt(want))
}

func startsWithMark(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return unicode.IsMark(r)
}

func ascii(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }), "")
}

// letterAt splits off the first character of a value as it is shown, with its accents.
func letterAt(shown string) (letter, rest string) {
	r, _, tail, err := strconv.UnquoteChar(shown, 0)
	if err != nil || r == '…' || strings.HasPrefix(shown, `\x`) {
		return "", ""
	}
	rest = strings.TrimLeftFunc(tail, unicode.IsMark)
	return string(r) + tail[:len(tail)-len(rest)], rest
}

func spelt(letter string) string {
	var parts []string
	for _, r := range letter {
		parts = append(parts, fmt.Sprintf("%s (%U)", kindOf(r), r))
	}
	return strings.Join(parts, " with ")
}

func kindOf(r rune) string {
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

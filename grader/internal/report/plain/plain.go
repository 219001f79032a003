// Package plain words the parts of a report as plain text. Every format builds
// on it, and so does "go test", which should not wait to link the others.
package plain

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"example.com/huffgrade/grader/kit"
)

// Escape escapes what a terminal would obey or an XML file would reject, and keeps
// line breaks and tabs. Text from a student passes through it before it is shown.
func Escape(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == '\n' || r == '\t' || unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		}
		text = text[size:]
	}
	return out.String()
}

// EscapeLine is like Safe, for text that must stay on one line.
func EscapeLine(text string) string {
	return strings.NewReplacer("\n", `\n`, "\t", " ").Replace(Escape(text))
}

// Width returns how many columns of a terminal text takes.
func Width(text string) (columns int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Truncate ends text with a … if it is wider than so many columns.
func Truncate(text string, columns int) string {
	if Width(text) <= columns {
		return text
	}
	for i, r := range text {
		if columns -= Width(string(r)); columns < 1 {
			return text[:i] + "…"
		}
	}
	return text
}

// TruncateStart is like Cut, but keeps the end.
func TruncateStart(text string, columns int) string {
	over := Width(text) - columns
	if over <= 0 {
		return text
	}
	for i, r := range text {
		if over < 0 {
			return "…" + text[i:]
		}
		over -= Width(string(r))
	}
	return "…"
}

// Wrap breaks each line of text at spaces to fit so many columns.
func Wrap(text string, columns int) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\t", "    "), "\n") {
		line, quoted := "", false
		for word := range strings.SplitAfterSeq(paragraph, " ") {
			// A break inside quotes would hide a space.
			if !quoted && strings.TrimSpace(line) != "" && Width(line+strings.TrimSuffix(word, " ")) > columns {
				lines, line = append(lines, strings.TrimRight(line, " ")), "  "
			}
			line += word
			word = strings.ReplaceAll(word, `\\`, "")
			quoted = quoted != ((strings.Count(word, `"`)-strings.Count(word, `\"`))%2 == 1)
		}
		lines = append(lines, line)
	}
	return lines
}

// Points writes a score to two decimals at most. It rounds down, so that a
// score never looks full when it is not.
func Points(score float64) string {
	return strconv.FormatFloat(math.Floor(score*100+1e-3)/100, 'f', -1, 64)
}

// Number writes n with commas between thousands.
func Number(n *big.Int) string {
	digits := n.String()
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Bits writes all three counts.
func Bits(b *kit.Bits) string {
	used := Number(b.Used) + " bits"
	if used == "1 bits" {
		used = "1 bit"
	}
	return fmt.Sprintf("%s · optimal %s · fixed-length %s", used, Number(b.Optimal), Number(b.Fixed))
}

// Plural writes a number of things, given the word for one of them.
func Plural(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}

// Package plain writes the parts of a report as plain text, and escapes, measures and
// wraps text for a terminal.
//
// Every report format builds on this package. It is separate from package render so that
// a student's "go test", which also uses it, does not have to link the other formats.
package plain

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Escape replaces invalid UTF-8, and every character that a terminal would obey or an XML
// parser would reject, with its Go escape sequence, such as \x1b. It keeps line breaks
// and tabs, and the joiners that Persian, Indic scripts and emoji are spelled with. All text
// that comes from a student must be escaped before it is shown.
func Escape(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		invalid := r == utf8.RuneError && size == 1
		if r == '\n' || r == '\t' || unicode.IsGraphic(r) && !invalid || joinsTo(out.String(), r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		}
		text = text[size:]
	}
	return out.String()
}

// EscapeLine is like [Escape], for text that must stay on one line. It also replaces
// each line break with \n and each tab with a space.
func EscapeLine(text string) string {
	return strings.NewReplacer("\n", `\n`, "\t", " ").Replace(Escape(text))
}

// Width returns the number of terminal columns that text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		columns += runeWidth(r)
	}
	return columns
}

// runeWidth returns 0 for a combining mark or a joiner, 2 for a wide East Asian character and otherwise 1.
func runeWidth(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Join_Control) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Truncate returns text if it fits in the given number of columns. Otherwise it returns
// as much of the start of text as fits, followed by "…".
func Truncate(text string, columns int) string {
	if Width(text) <= columns {
		return text
	}
	used := 0
	for i, r := range text {
		used += runeWidth(r)
		if used >= columns {
			return text[:i] + "…"
		}
	}
	return text
}

// TruncateStart is like [Truncate], but keeps the end of text and puts the "…" first.
func TruncateStart(text string, columns int) string {
	remaining := Width(text)
	if remaining <= columns {
		return text
	}
	for i, r := range text {
		if remaining < columns {
			return "…" + text[i:]
		}
		remaining -= runeWidth(r)
	}
	return "…"
}

// FirstLines returns the first n lines of text, followed by "… and more". If text has
// no more than n line breaks, FirstLines returns it unchanged.
func FirstLines(text string, n int) string {
	lines := strings.SplitAfter(text, "\n")
	if len(lines) <= n+1 {
		return text
	}
	return strings.Join(lines[:n], "") + "… and more"
}

// Wrap splits text into lines, and breaks each line at spaces to fit the given number of
// columns. It indents continuation lines by two spaces, and turns each tab into four.
//
// A line can still be too wide, because Wrap never breaks a word. It never breaks a
// double-quoted string either, since the break would hide a space that is in the string.
func Wrap(text string, columns int) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(text, "\t", "    "), "\n") {
		line := ""
		inQuotes := false
		for word := range strings.SplitAfterSeq(paragraph, " ") {
			canBreak := !inQuotes && strings.TrimSpace(line) != ""
			if canBreak && Width(line+strings.TrimSuffix(word, " ")) > columns {
				lines = append(lines, strings.TrimRight(line, " "))
				line = "  "
			}
			line += word
			if countQuotes(word)%2 == 1 {
				inQuotes = !inQuotes
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// countQuotes returns the number of double quotes in word that no backslash escapes.
func countQuotes(word string) int {
	word = strings.ReplaceAll(word, `\\`, "")
	return strings.Count(word, `"`) - strings.Count(word, `\"`)
}

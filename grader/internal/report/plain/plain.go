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

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// Safe escapes what a terminal would obey or an XML file would reject, and keeps
// line breaks and tabs. Text from a student passes through it before it is shown.
func Safe(text string) string {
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

// Line is like Safe, for text that must stay on one line.
func Line(text string) string { return strings.NewReplacer("\n", `\n`, "\t", " ").Replace(Safe(text)) }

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

// A Role says what a line of a failure is, so that a format can style it.
type Role int

// The roles.
const (
	Fact Role = iota
	Mark      // points at the first difference
	Help      // a diagnosis or a hint
	Aside
)

// A Styled is a line and its role.
type Styled struct {
	Role Role
	Text string
}

// Explain returns all that there is to say of a case that did not pass, in lines
// that fit so many columns where they can be broken.
func Explain(c report.Case, columns int) []Styled {
	var lines []Styled
	verbatim := func(role Role, prefix, text string) {
		for line := range strings.SplitSeq(strings.TrimSuffix(Safe(text), "\n"), "\n") {
			lines = append(lines, Styled{role, prefix + line})
		}
	}
	prose := func(role Role, text string) {
		if text != "" {
			verbatim(role, "", strings.Join(Wrap(Safe(text), columns), "\n"))
		}
	}
	for _, call := range c.Earlier {
		prose(Aside, call)
	}
	if c.Shrunk {
		prose(Fact, "smallest failing input: "+c.Input)
	} else {
		prose(Fact, c.Input)
	}
	if d := c.Diff; d != nil {
		verbatim(Fact, "got  ", d.Got)
		verbatim(Fact, "want ", d.Want)
		if d.Same > 0 && d.Same <= len(d.Got) {
			verbatim(Mark, "     ", strings.Repeat(" ", Width(Safe(d.Got[:d.Same])))+"^")
		}
	} else {
		prose(Fact, c.Message)
	}
	if c.At != nil && c.At.Code != "" {
		verbatim(Aside, fmt.Sprintf("%4d │ ", c.At.Line), c.At.Code)
	}
	if c.Bits != nil {
		prose(Fact, Bits(c.Bits))
	}
	for _, picture := range c.Pictures {
		if picture.Text != "" {
			verbatim(Aside, "", picture.Caption+":")
			verbatim(Fact, "  ", picture.Text)
		}
	}
	if c.Printed != "" {
		verbatim(Aside, "", "your code printed:")
		verbatim(Fact, "│ ", FirstLines(c.Printed, 12))
	}
	prose(Help, c.Diagnosis)
	if c.Hint != "" {
		prose(Help, "hint: "+c.Hint)
	}
	return lines
}

// FirstLines cuts text short after about so many lines.
func FirstLines(text string, most int) string {
	if lines := strings.SplitAfter(text, "\n"); len(lines) > most+1 {
		return strings.Join(lines[:most], "") + "… and more"
	}
	return text
}

// Failure is Explain as one text, with the place of the case.
func Failure(c report.Case) string {
	var out strings.Builder
	for _, line := range Explain(c, 72) {
		out.WriteString(line.Text + "\n")
	}
	if c.File != "" {
		fmt.Fprintf(&out, "the case is at %s:%d\n", Line(c.File), c.Line)
	}
	return out.String()
}

// Count writes a number of things, given the word for one of them.
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}

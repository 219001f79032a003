package render

import (
	"cmp"
	"io"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// The width of text output, in columns. A wide terminal is not filled, since long lines are hard to read.
const (
	minColumns     = 40
	defaultColumns = 80 // used when there is no terminal
	maxColumns     = 100
)

// statusColors maps each status to the color of its symbol.
var statusColors = map[report.Status]color.Attribute{
	report.Passed:  color.FgGreen,
	report.Failed:  color.FgRed,
	report.Blocked: color.FgYellow,
	report.Todo:    color.Faint,
}

// roleStyles maps the role of a line to its style. A role that is missing has no style.
var roleStyles = map[plain.Role][]color.Attribute{
	plain.Caret:     {color.FgRed, color.Bold},
	plain.Advice:    {color.FgCyan},
	plain.Secondary: {color.Faint},
}

// A screen collects lines of text for a terminal. An indent is given as a number of spaces.
type screen struct {
	options Options
	text    strings.Builder
}

// String returns all the text that has been written to the screen.
func (s *screen) String() string { return s.text.String() }

// writeTo writes the screen's text to w.
func (s *screen) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, s.String())
	return err
}

// height returns the number of lines that have been written to the screen.
func (s *screen) height() int { return strings.Count(s.String(), "\n") }

// columns returns the width to which the screen wraps text.
func (s *screen) columns() int {
	return max(minColumns, min(cmp.Or(s.options.Columns, defaultColumns), maxColumns))
}

// styled returns text with the codes for a style around it, or text alone if colors are off.
func (s *screen) styled(text string, style ...color.Attribute) string {
	if !s.options.Color || len(style) == 0 {
		return text
	}
	c := color.New(style...)
	c.EnableColor()
	return c.Sprint(text)
}

// styledSymbol returns the symbol of a status in that status's color.
func (s *screen) styledSymbol(status report.Status) string {
	return s.styled(statusSymbol(status), statusColors[status])
}

// command returns the escaped command line that runs the grader with args. The screen's
// options must have a Command.
func (s *screen) command(args ...string) string { return plain.EscapeLine(s.options.Command(args...)) }

// writeLine writes text and a line break. The caller must have escaped the text.
func (s *screen) writeLine(indent int, text string) {
	s.text.WriteString(strings.Repeat(" ", indent) + text + "\n")
}

// writeBlankLine writes an empty line.
func (s *screen) writeBlankLine() { s.writeLine(0, "") }

// writeWrapped escapes text, wraps it to the width of the screen, and writes it in a style.
func (s *screen) writeWrapped(indent int, text string, style ...color.Attribute) {
	for _, line := range plain.Wrap(plain.Escape(text), s.columns()-indent) {
		s.writeLine(indent, s.styled(line, style...))
	}
}

// writeStyledLines writes each line in the style of its role.
func (s *screen) writeStyledLines(indent int, lines []plain.StyledLine) {
	for _, line := range lines {
		s.writeLine(indent, s.styled(line.Text, roleStyles[line.Role]...))
	}
}

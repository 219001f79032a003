package cli

import (
	"regexp"
	"strings"

	"example.com/huffgrade/grader/internal/report/plain"
)

const (
	// indent starts each line below a title.
	indent = "  "
	// columnGap separates the two columns of a table.
	columnGap = "  "
	// minDescriptionColumns is the least width of the second column of a table.
	minDescriptionColumns = 30
	// continuation ends a line of a shell command that goes on in the next line.
	continuation = ` \`
)

// A page is text made of sections, with an empty line between them. Lines are broken only
// between words, so a line is wider than the page only if a single word does not fit.
type page struct {
	columns  int // the width of the page
	sections []string
}

// A row is one entry of a table: a command or a flag, and what it does.
type row struct {
	term, description string
}

// String returns the page's text, without a line break at the end.
func (p *page) String() string { return strings.Join(p.sections, "\n\n") }

// addSection adds lines as one section.
func (p *page) addSection(lines []string) { p.sections = append(p.sections, strings.Join(lines, "\n")) }

// addText adds text whose paragraphs are separated by empty lines. Each paragraph is filled
// to the page's width, except that a paragraph that starts with a tab is one shell command.
func (p *page) addText(text string) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		if strings.HasPrefix(paragraph, "\t") {
			p.addSection(wrapCommand(paragraph, p.columns))
		} else {
			p.addSection(wrapWords(strings.Fields(paragraph), p.columns))
		}
	}
}

// addCommandLines adds shell commands under a title. It adds nothing if there are no commands.
func (p *page) addCommandLines(title string, commands []string) {
	if len(commands) == 0 {
		return
	}
	lines := []string{title}
	for _, command := range commands {
		lines = append(lines, wrapCommand(command, p.columns)...)
	}
	p.addSection(lines)
}

// addTable adds rows under a title, in two columns. If the page is too narrow for two
// columns, each description goes below its term. It adds nothing if there are no rows.
func (p *page) addTable(title string, rows []row) {
	if len(rows) == 0 {
		return
	}
	termColumns := 0
	for _, r := range rows {
		termColumns = max(termColumns, plain.Width(r.term))
	}
	margin := strings.Repeat(" ", len(indent)+termColumns+len(columnGap))
	sideBySide := p.columns-len(margin) >= minDescriptionColumns
	if !sideBySide {
		margin = strings.Repeat(indent, 4)
	}

	lines := []string{title}
	for _, r := range rows {
		term := strings.TrimRight(indent+r.term, " ")
		description := wrapWords(strings.Fields(r.description), p.columns-len(margin))
		if sideBySide {
			lines = append(lines, term+margin[plain.Width(term):]+description[0])
			description = description[1:]
		} else {
			lines = append(lines, term)
		}
		for _, line := range description {
			lines = append(lines, margin+line)
		}
	}
	p.addSection(lines)
}

// wrapWords joins words with spaces into lines of at most the given width. A word that is
// wider gets a line of its own. The result always has at least one line.
func wrapWords(words []string, columns int) []string {
	var lines []string
	line := ""
	for _, word := range words {
		switch {
		case line == "":
			line = word
		case plain.Width(line+" "+word) <= columns:
			line += " " + word
		default:
			lines = append(lines, line)
			line = word
		}
	}
	return append(lines, line)
}

// shellWord matches one word of a shell command. A space inside quotes does not end the word.
var shellWord = regexp.MustCompile(`('[^']*'|"[^"]*"|\S)+`)

// wrapCommand returns a shell command as indented lines of at most the given width. It never
// breaks a line inside quotes, and it ends each line but the last with a backslash, so that
// the lines can be pasted into a Unix shell.
func wrapCommand(command string, columns int) []string {
	words := shellWord.FindAllString(command, -1)
	if line := indent + strings.Join(words, " "); plain.Width(line) <= columns {
		return []string{line}
	}
	lines := wrapWords(words, columns-2*len(indent)-len(continuation))
	for i := range lines {
		lines[i] = indent + lines[i]
		if i > 0 {
			lines[i-1] += continuation
			lines[i] = indent + lines[i]
		}
	}
	return lines
}

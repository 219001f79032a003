package transcript

import (
	"fmt"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

const (
	// emptyMargin is the margin of a row that has no line number.
	emptyMargin = "    │ "
	// noLineNumber is the line number to give [writer.addRow] for such a row.
	noLineNumber = 0
	// maxIndent is the widest indent, in columns, however deeply calls are nested.
	maxIndent = 16
)

// A writer builds the transcript of one replay at one level of detail.
//
// In its methods, depth is the number of calls around the code that is being written, and
// indent is the number of columns between the margin and the text of a row.
type writer struct {
	replay  *report.Replay
	level   detailLevel
	columns int

	rows        []Row
	valuesShown int    // the number of values in rows, not counting the arguments of calls
	currentFile string // the file whose name was written last
	// objects maps the label of each object, such as #3, to its value when it was last shown.
	objects map[string]string
	// unfinished lists the calls around the current row that never returned, outermost first.
	unfinished []*call
	// lineShowsResults means that the line that was written last changes a variable or ends
	// its function, so its own effects show the results of the calls that it makes.
	lineShowsResults bool
	// stopped means that a note has explained an endless loop or recursion, and no rows may follow.
	stopped bool
}

// newWriter returns a writer that has no rows yet.
func newWriter(r *report.Replay, level detailLevel, columns int) *writer {
	return &writer{replay: r, level: level, columns: columns, objects: map[string]string{}}
}

// room returns the number of columns that are left in a row after the margin and the indent.
func (w *writer) room(indent int) int {
	return w.columns - plain.Width(emptyMargin) - min(indent, maxIndent)
}

// sourceOf returns the source text of the line l, with its indentation and not escaped.
func (w *writer) sourceOf(l *line) string { return w.replay.Sources[l.File][l.Line-1] }

// addRow adds a row for a piece of code, which may be empty. Its effects go beside the code
// for as long as they fit, and the rest go on further rows. All text is escaped, and
// truncated if it is too wide for a row of its own.
func (w *writer) addRow(lineNumber, indent int, code string, effects ...string) {
	const gap = "  "
	padding := strings.Repeat(" ", min(indent, maxIndent))
	room := w.room(0)
	row := Row{Margin: emptyMargin, Code: plain.Truncate(padding+plain.EscapeLine(code), room)}
	if lineNumber > noLineNumber {
		row.Margin = fmt.Sprintf("%3d │ ", lineNumber)
	}
	for _, effect := range effects {
		effect = plain.EscapeLine(effect)
		hasText := row.Effect != "" || strings.TrimSpace(row.Code) != ""
		if hasText && plain.Width(row.Code+row.Effect+gap+effect) <= room {
			row.Effect += gap + effect
			continue
		}
		if hasText {
			w.rows = append(w.rows, row)
			row = Row{Margin: emptyMargin, Code: padding + gap}
		}
		row.Effect = plain.Truncate(effect, room-plain.Width(row.Code))
	}
	w.rows = append(w.rows, row)
}

// addNote adds a remark about the run, wrapped over as many rows as it needs.
func (w *writer) addNote(indent int, text string) {
	for _, part := range plain.Wrap(text, w.room(indent)) {
		w.addRow(noLineNumber, indent, "", part)
	}
}

// addFileName adds a row with the name of a file, unless the last such row named the same file.
func (w *writer) addFileName(file string) {
	if file != w.currentFile {
		w.currentFile = file
		w.rows = append(w.rows, Row{Margin: plain.TruncateStart(plain.EscapeLine(file), w.columns)})
	}
}

package transcript

import (
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// writeCalls writes the calls that one line made, or the outermost calls of the run. Each
// call is expanded to its lines, collapsed to one row or left out, as the level of detail says.
func (w *writer) writeCalls(calls []*call, depth, indent int) {
	nested := depth > 0
	resultsShown := w.lineShowsResults // Expanding a call overwrites the field.
	afterCollapsedCall := false
	for i := 0; i < len(calls) && !w.stopped; i++ {
		c := calls[i]
		trivialCalls := countLeadingTrivial(calls[i:])
		switch {
		case nested && trivialCalls > 1 && w.level.maxIterations != unlimited:
			// An example is the many calls of Len, Less and Swap that container/heap makes.
			i += trivialCalls - 1
			if !w.level.compact {
				w.addNote(indent, fmt.Sprintf("%d short calls", trivialCalls))
			}
		case w.shouldExpand(calls, i, depth):
			w.writeExpandedCall(c, depth, indent)
			afterCollapsedCall = false
		case nested && w.level.compact && (c.isTrivial() || resultsShown):
			// The call would add little to the line that made it, so it is left out.
		default:
			text, effects := w.collapse(c, indent)
			joined := afterCollapsedCall && w.level.compact && w.joinLastRow(text, effects, indent)
			if !joined {
				w.addRow(noLineNumber, indent, text, slices.DeleteFunc(effects, isEmpty)...)
			}
			afterCollapsedCall = true
		}
	}
}

// isEmpty reports whether text is the empty string.
func isEmpty(text string) bool { return text == "" }

// shouldExpand reports whether the lines of calls[i] are to be shown, where calls are all the
// calls that one line made. A call that never returned is always expanded.
func (w *writer) shouldExpand(calls []*call, i, depth int) bool {
	if !calls[i].returned() {
		return true
	}
	isWholeRun := depth == 0 && len(calls) == 1
	if depth > w.level.maxDepth || calls[i].isTrivial() && !isWholeRun {
		return false
	}
	later := calls[i+1:]
	return !w.level.lastOnly || countLeadingTrivial(later) == len(later)
}

// collapse returns the one-row form of a call that returned: a text such as "Name(a, b)", and its effects.
// The first effect is the results, or "" if there are none. A trivial call's effects include what it changed.
// collapse adds no row, but records the values as shown.
func (w *writer) collapse(c *call, indent int) (text string, effects []string) {
	columns := w.room(indent) * 2 / 3
	text = w.formatCall(c, columns, func(arg report.Var) string { return w.formatValue(arg, columns/2) })
	effects = []string{w.formatResults(c, indent)}
	if c.isTrivial() && len(c.lines) > 0 {
		effects = append(effects, w.formatChanges(c.lastLine().Changed, c.enter.Vars, indent)...)
	}
	return text, effects
}

// joinLastRow adds a collapsed call to the end of the last row if it fits, and reports whether it did.
func (w *writer) joinLastRow(text string, effects []string, indent int) bool {
	last := &w.rows[len(w.rows)-1]
	addition := "  ·  " + plain.EscapeLine(text+" "+strings.Join(effects, " "))
	if plain.Width(last.Code+last.Effect+addition) > w.room(indent) {
		return false
	}
	last.Effect += addition
	return true
}

// writeExpandedCall writes a heading for a call, and then the lines that the call ran. If the call is part of
// an endless recursion, a note may take the place of the lines, and that note ends the transcript.
func (w *writer) writeExpandedCall(c *call, depth, indent int) {
	w.writeCallHeading(c, depth, indent)
	if !c.returned() {
		if note := w.endlessRecursionNote(c); note != "" {
			w.addNote(indent+1, note)
			w.stopped = true
			return
		}
		w.unfinished = append(w.unfinished, c)
		defer func() { w.unfinished = w.unfinished[:len(w.unfinished)-1] }()
	}
	w.writeLines(c, c.lines, depth, indent+1)
}

// writeCallHeading writes a function's name with the names and values of its arguments, below the name of its
// file if the file has changed. For an outermost call it adds the variables that the function uses from
// outside.
func (w *writer) writeCallHeading(c *call, depth, indent int) {
	w.addFileName(c.enter.File)
	var outerVars []string
	for _, v := range c.enter.Vars {
		if v.Outer && depth == 0 {
			outerVars = append(outerVars, "from outside, "+v.Name+" = "+w.formatValue(v, w.room(indent+20)))
		}
	}
	columns := w.room(indent)
	text := w.formatCall(c, columns, func(arg report.Var) string {
		return arg.Name + " = " + w.formatValue(arg, columns*2/3)
	})
	w.addRow(c.enter.Line, indent, text, outerVars...)
}

// formatCall returns a call as "Name(a, b)", using formatArg for each argument. It
// truncates the longest arguments to make the call fit in the given number of columns.
func (w *writer) formatCall(c *call, columns int, formatArg func(report.Var) string) string {
	const minArgWidth = 9
	var args []string
	for _, v := range c.enter.Vars {
		if !v.Outer {
			args = append(args, formatArg(v))
		}
	}
	w.valuesShown -= len(args) // An argument is not news, because it was shown where it was computed.
	text := func() string { return c.enter.Func + "(" + strings.Join(args, ", ") + ")" }
	for argWidth := columns; argWidth >= minArgWidth && plain.Width(text()) > columns; argWidth-- {
		for i := range args {
			args[i] = plain.Truncate(args[i], argWidth)
		}
	}
	return text()
}

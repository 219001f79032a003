package transcript

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
)

// writeLines writes consecutive lines of the call c, and folds the loops among them.
func (w *writer) writeLines(c *call, lines []*line, depth, indent int) {
	for len(lines) > 0 && !w.stopped {
		if lines[0].Event != report.LoopHeader {
			w.writeLine(c, lines[0], depth, indent)
			lines = lines[1:]
			continue
		}
		current, rest := splitLoop(lines)
		runningAtEnd := len(rest) == 0 && c.exit == nil
		switch {
		case w.level.lastOnly && current.isFollowedByLoop(rest):
			w.writeCollapsedLoop(current, rest[0], indent)
		case runningAtEnd && w.looksEndless(current):
			w.writeEndlessLoop(c, current, depth, indent)
		default:
			w.writeLoop(c, current, depth, indent)
		}
		lines = rest
	}
}

// writeLine writes one line of the call c, then the calls that the line made, and then the
// line's effects. The effects share the line's row if no call was written between them.
func (w *writer) writeLine(c *call, l *line, depth, indent int) {
	source := w.sourceOf(l)
	code := strings.TrimSpace(source)
	isLast := l == c.lastLine()
	onlyOpensBlock := strings.HasSuffix(code, "{") && l.Event != report.LoopHeader && l.Changed == nil && l.calls == nil
	if w.level.compact && onlyOpensBlock && !isLast {
		return
	}
	indent += blockDepth(source)
	rowIndex := len(w.rows)
	w.addRow(l.Line, indent, code)
	w.lineShowsResults = l.Changed != nil || isLast
	w.writeCalls(l.calls, depth+1, indent+2)
	if w.stopped {
		return
	}
	effects := w.formatChanges(l.Changed, l.Vars, indent+2)
	if isLast {
		effects = append(effects, w.exitEffects(c, indent)...)
	}
	switch {
	case len(w.rows) == rowIndex+1:
		w.rows = w.rows[:rowIndex]
		w.addRow(l.Line, indent, code, effects...)
	case len(effects) > 0:
		w.addRow(noLineNumber, indent+2, "", effects...)
	}
}

// blockDepth returns how deeply a line of source is nested within its function's body,
// judging by the tabs that it starts with.
func blockDepth(source string) int {
	tabs := len(source) - len(strings.TrimLeft(source, "\t"))
	return max(0, tabs-1)
}

// exitEffects returns what to show beside the last line of a call: the call's results, or a
// mark if a panic started at that line. It returns nil if there is neither.
func (w *writer) exitEffects(c *call, indent int) []string {
	if c.returned() && len(c.exit.Returns) > 0 {
		return []string{w.formatResults(c, indent)}
	}
	calleeFailed := slices.ContainsFunc(c.lastLine().calls, func(callee *call) bool { return !callee.returned() })
	if c.panicked() && !calleeFailed {
		return []string{"✗ panics"}
	}
	return nil
}

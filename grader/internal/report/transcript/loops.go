package transcript

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A loop is one run of a for statement. It has at least one iteration.
type loop []iteration

// An iteration holds the lines that ran in one pass through a loop, starting with the line of
// the for statement. If the loop's condition was false, the iteration has only that line.
// Text for students calls an iteration a turn.
type iteration []*line

// header returns the line of the for statement, with the variables at the start of the iteration.
func (it iteration) header() *line { return it[0] }

// splitLoop returns the loop whose for statement is lines[0], and the lines that ran after the loop.
func splitLoop(lines []*line) (iterations loop, rest []*line) {
	header := lines[0]
	start := 0
	for i, l := range lines {
		if l.Line < header.Line || l.Line > header.LoopEnd {
			return append(iterations, lines[start:i]), lines[i:]
		}
		if i > 0 && l.Event == report.LoopHeader && l.Line == header.Line && l.LoopEnd == header.LoopEnd {
			iterations = append(iterations, lines[start:i])
			start = i
		}
	}
	return append(iterations, lines[start:]), nil
}

// isFollowedByLoop reports whether rest, the lines that ran after this loop, include
// another loop that is further down in the source.
func (iterations loop) isFollowedByLoop(rest []*line) bool {
	lastLine := iterations[0].header().LoopEnd
	return slices.ContainsFunc(rest, func(l *line) bool { return l.Event == report.LoopHeader && l.Line > lastLine })
}

// writeLoop writes the first iterations of a loop in the call c, as many as the level of detail
// allows, and its last iteration. A note counts the iterations that are left out between them.
func (w *writer) writeLoop(c *call, iterations loop, depth, indent int) {
	last := len(iterations) - 1
	if last > 0 && len(iterations[last]) == 1 {
		// The final test of the condition is shown together with the last real iteration.
		last--
	}
	for i := 0; i < len(iterations) && !w.stopped; i++ {
		if i == w.level.maxIterations && i < last {
			w.addSkippedNote(last-i, indent)
			i = last
		}
		w.writeIteration(c, iterations[i], depth, indent)
	}
}

// writeIteration writes the lines of one iteration of a loop in the call c.
func (w *writer) writeIteration(c *call, it iteration, depth, indent int) {
	w.writeLine(c, it.header(), depth, indent)
	w.writeLines(c, it[1:], depth, indent)
}

// addSkippedNote adds a note that stands for count iterations that are left out.
func (w *writer) addSkippedNote(count, indent int) {
	w.addNote(indent, "… "+plain.Plural(count, "more turn"))
}

// writeCollapsedLoop writes a whole loop as its for statement and the variables that the
// loop changed. next is the first line that ran after the loop.
func (w *writer) writeCollapsedLoop(iterations loop, next *line, indent int) {
	header := iterations[0].header()
	var changed report.Vars
	for _, v := range next.Vars {
		differs := func(old report.Var) bool { return old.Name == v.Name && old.Value != v.Value }
		if slices.ContainsFunc(header.Vars, differs) {
			changed = append(changed, v)
		}
	}
	code := strings.TrimSpace(w.sourceOf(header)) + " … }"
	w.addRow(header.Line, indent, code, w.formatChanges(changed, header.Vars, indent)...)
}

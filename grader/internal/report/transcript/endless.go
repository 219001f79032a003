package transcript

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

const (
	// maxEndlessRepeats is the most iterations of an endless loop, or levels of an endless
	// recursion, that are shown before a note says that the rest are similar.
	maxEndlessRepeats = 3
	// manyIterations is the number of iterations above which a loop is taken to be the
	// endless one, even if the verdict blames another line.
	manyIterations = 50
	// minEndlessDepth is the number of nested calls, none of which returned, that it takes
	// for a recursion to be called endless.
	minEndlessDepth = 10
	// maxNoteValueWidth is the number of columns that a value may take in a note.
	maxNoteValueWidth = 30
)

// exceededLimit reports whether the student's code was stopped by a limit on its time, memory
// or output. It is false if only the trace was cut short, and the code itself finished.
func (w *writer) exceededLimit() bool {
	if !w.replay.Truncated || w.replay.Verdict == nil {
		return false
	}
	reason := w.replay.Verdict.Reason
	return reason == report.Timeout || reason == report.Memory || reason == report.Output
}

// endlessRepeats returns the number of repeats of an endless loop or recursion to show.
func (w *writer) endlessRepeats() int { return min(w.level.maxIterations, maxEndlessRepeats) }

// looksEndless reports whether a loop that was still running at the end of the trace is
// the reason that the code exceeded a limit.
func (w *writer) looksEndless(iterations loop) bool {
	if !w.exceededLimit() || len(iterations) <= maxEndlessRepeats {
		return false
	}
	header := iterations[0].header()
	at := w.replay.Verdict.At
	blamed := at != nil && at.File == header.File && at.Line == header.Line
	return blamed || len(iterations) > manyIterations
}

// writeEndlessLoop writes the first few iterations of an endless loop in the call c, and a
// note on why the loop does not end. If the loop reaches an iteration that changes nothing,
// that iteration is shown too. The note ends the transcript.
func (w *writer) writeEndlessLoop(c *call, iterations loop, depth, indent int) {
	stuck, isStuck := iterations.firstStuck()
	if isStuck && !w.isRange(iterations) {
		for i := 0; i <= stuck; i++ {
			if i == w.endlessRepeats()-1 && i < stuck {
				w.addSkippedNote(stuck-i, indent)
				i = stuck
			}
			w.writeIteration(c, iterations[i], depth, indent)
		}
		w.addNote(indent, "↻ That turn changed nothing, and every turn after it is the same.")
	} else {
		for _, it := range iterations[:w.endlessRepeats()] {
			w.writeIteration(c, it, depth, indent)
		}
		w.addNote(indent, w.endlessLoopNote(iterations))
	}
	w.stopped = true
}

// isRange reports whether a loop is a "for range". Such a loop keeps its position where the trace
// cannot see it, so it may be making progress while none of its variables changes.
func (w *writer) isRange(iterations loop) bool {
	return slices.Contains(identifier.FindAllString(w.sourceOf(iterations[0].header()), -1), "range")
}

// firstStuck returns the index of the earliest iteration from which all iterations start with
// the same variables. isStuck is true if there are at least three such iterations.
func (iterations loop) firstStuck() (index int, isStuck bool) {
	index = len(iterations) - 1
	finalVars := iterations[index].header().Vars
	for index > 0 && slices.EqualFunc(iterations[index-1].header().Vars, finalVars, certainlyEqual) {
		index--
	}
	return index, len(iterations)-index >= 3
}

// identifier matches a word of Go source that could be the name of a variable.
var identifier = regexp.MustCompile(`\w+`)

// endlessLoopNote says that a loop has not ended. Unless the loop is a range, it also names
// the variables in its for statement that did not change during the second half of its iterations.
func (w *writer) endlessLoopNote(iterations loop) string {
	note := "↻ And so on: after " + plain.Plural(len(iterations), "turn") + " it has not ended."
	if w.isRange(iterations) {
		return note
	}
	first := iterations[0].header()
	last := iterations[len(iterations)-1].header()
	namesInHeader := identifier.FindAllString(w.sourceOf(last), -1)
	secondHalf := iterations[len(iterations)/2:]
	var clauses []string
	for _, v := range last.Vars {
		if !slices.Contains(namesInHeader, v.Name) || !secondHalf.allStartWith(v) {
			continue
		}
		verb := " gets stuck at "
		if containsVar(first.Vars, v) {
			verb = " stays "
		}
		clauses = append(clauses, v.Name+verb+plain.Truncate(v.Value, maxNoteValueWidth))
	}
	if len(clauses) > 0 {
		note += " In its condition, " + strings.Join(clauses, ", and ") + "."
	}
	return note
}

// allStartWith reports whether every iteration starts with a variable that has the name and the value of v.
// It is false if that value was shortened with "…", since the missing part could differ.
func (iterations loop) allStartWith(v report.Var) bool {
	for _, it := range iterations {
		if !slices.ContainsFunc(it.header().Vars, func(other report.Var) bool { return certainlyEqual(v, other) }) {
			return false
		}
	}
	return true
}

// endlessRecursionNote returns a note to show in place of the lines of c, a call that never
// returned. It returns "" if c is not part of an endless recursion, or if too few levels of
// the recursion have been shown so far.
func (w *writer) endlessRecursionNote(c *call) string {
	if !w.exceededLimit() {
		return ""
	}
	innerCalls := c.unfinishedDepth()
	if innerCalls < minEndlessDepth {
		return ""
	}
	levelsShown := 0
	for _, outer := range w.unfinished {
		if outer.enter.Func != c.enter.Func {
			continue
		}
		if slices.EqualFunc(outer.enter.Vars, c.enter.Vars, certainlyEqual) {
			return "↻ This call has the same arguments as a call above that has not returned, so the calls never end."
		}
		levelsShown++
	}
	if levelsShown < w.endlessRepeats() {
		return ""
	}
	return fmt.Sprintf("↻ And so on: %d more calls, one inside another, and none has returned.", innerCalls)
}

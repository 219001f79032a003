// Package transcript turns the trace of a replay into rows of text. A row shows a line of
// code that ran, with its effects: the variables that it changed and the values it returned.
//
// A long run is folded until it fits on a screen. Folding leaves out iterations of loops,
// and collapses a call to one row that shows only its arguments and results.
package transcript

import (
	"math"
	"slices"

	"example.com/huffgrade/grader/internal/report"
)

// A Row is one row of a transcript. Its three parts are escaped, and are printed one after
// another. They are separate so that each can have its own color.
type Row struct {
	Margin string // the line number and a bar, or the name of a file
	Code   string // the indented line of code or call
	Effect string // what the code did, or a note about the run
}

// Full returns the whole transcript of a replay, in rows no wider than columns.
func Full(r *report.Replay, columns int) []Row {
	return write(r, buildCallTree(r.Trace), fullDetail, columns).rows
}

// Fold returns the most informative transcript of a replay that fits in the given number
// of columns and rows, and reports whether that transcript is shorter than the [Full] one.
// maxRows must be at least 4.
func Fold(r *report.Replay, columns, maxRows int) (rows []Row, folded bool) {
	roots := buildCallTree(r.Trace)
	var best *writer
	for _, level := range detailLevels() {
		w := write(r, roots, level, columns)
		if len(w.rows) > maxRows {
			continue
		}
		if level == fullDetail {
			return w.rows, false
		}
		if best == nil || w.score() > best.score() {
			best = w
		}
	}
	if best == nil {
		return cutMiddle(r, roots, columns, maxRows), true
	}
	return best.rows, true
}

// unlimited is the value of a limit in a [detailLevel] that leaves nothing out.
const unlimited = math.MaxInt

// A detailLevel says how much of a run a transcript shows.
type detailLevel struct {
	// maxDepth is the depth of the deepest calls whose lines are shown. The outermost
	// calls have depth 0. Deeper calls are collapsed, unless they never returned.
	maxDepth int
	// maxIterations is the number of iterations shown at the start of a loop. The last
	// iteration is shown as well.
	maxIterations int
	// compact leaves out lines that had no effect, and lets collapsed calls share a row.
	compact bool
	// lastOnly collapses all but the last non-trivial call that a line makes, and all
	// but the last of several loops that follow each other.
	lastOnly bool
}

// fullDetail is the level that shows everything.
var fullDetail = detailLevel{maxDepth: unlimited, maxIterations: unlimited}

// detailLevels returns the levels that [Fold] chooses from, starting with fullDetail.
func detailLevels() []detailLevel {
	var levels []detailLevel
	for _, iterations := range []int{unlimited, 3, 2, 1} {
		for _, depth := range []int{unlimited, 3, 2, 1, 0} {
			levels = append(levels,
				detailLevel{maxDepth: depth, maxIterations: iterations},
				detailLevel{maxDepth: depth, maxIterations: iterations, compact: true},
				detailLevel{maxDepth: depth, maxIterations: iterations, compact: true, lastOnly: true},
			)
		}
	}
	return levels
}

// write writes the transcript of a replay at one level of detail, and returns the writer
// that holds its rows. roots is the replay's call tree.
func write(r *report.Replay, roots []*call, level detailLevel, columns int) *writer {
	w := newWriter(r, level, columns)
	w.writeCalls(roots, 0, 0)
	if r.Truncated && !w.stopped && len(roots) > 0 {
		w.addNote(0, "… The run goes on, but the replay stops here.")
	}
	return w
}

// score rates the transcript that has been written. The more values it shows, the higher it scores.
func (w *writer) score() int {
	if w.level.maxIterations == 1 {
		// A single iteration does not show how a loop advances.
		return w.valuesShown * 3 / 4
	}
	return w.valuesShown
}

// cutMiddle is the last resort for a run that fits at no level of detail. It returns a
// compact transcript of the outermost calls, with "…" in place of the rows that do not fit.
func cutMiddle(r *report.Replay, roots []*call, columns, maxRows int) []Row {
	w := newWriter(r, detailLevel{maxDepth: 0, maxIterations: unlimited, compact: true, lastOnly: true}, columns)
	w.writeCalls(roots, 0, 0)
	if len(w.rows) <= maxRows {
		return w.rows
	}
	// A run tends to go wrong early, so most rows go to its start, unless it ends in a panic.
	tailRows := 3
	if !roots[len(roots)-1].returned() {
		tailRows = maxRows / 2
	}
	headRows := maxRows - tailRows - 1
	return slices.Replace(w.rows, headRows, len(w.rows)-tailRows, Row{Margin: emptyMargin, Effect: "…"})
}

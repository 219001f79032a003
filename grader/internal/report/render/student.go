package render

// This file holds the output of the list, watch, check and hint commands that is not a whole report.

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// List writes one line for each exercise, with its points, status and title, and marks the
// exercise to work on next. The total score follows.
func List(w io.Writer, r *report.Report, options Options) error {
	s := &screen{options: options}
	nameWidth := longestName(r)
	for i := range r.Exercises {
		e := &r.Exercises[i]
		marker := ""
		if e == r.Next() {
			marker = "  ← next"
		}
		label, labelWidth := s.exerciseLabel(e, nameWidth)
		description := fmt.Sprintf("%-12s %s", statusName(e), plain.EscapeLine(e.Title))
		description = plain.Truncate(description, s.columns()-labelWidth-plain.Width(marker))
		s.writeLine(0, label+strings.TrimRight(description, " ")+s.styled(marker, color.FgCyan))
	}
	s.writeFooter(r)
	return s.writeTo(w)
}

// statusName returns an exercise's status in words: "passed", "failed" or "blocked", or else "in progress" or
// "not started" for an exercise that still has stubs.
func statusName(e *report.Exercise) string {
	switch {
	case e.Status != report.Todo:
		return string(e.Status)
	case isStarted(e):
		return "in progress"
	default:
		return "not started"
	}
}

// WatchScreen returns the screen of the watch command: a line of good news unless news is
// empty, the main failure of the named exercise, and a progress bar for the whole course.
//
// If the report has no such exercise, the screen says that everything passes and how to hand
// it in, for which options.Command must be set. If maxRows is positive and the screen is taller
// than that, pictures are left out and the student's printed output is shortened.
func WatchScreen(r *report.Report, exercise, news string, maxRows int, options Options) string {
	e := r.Exercise(exercise)
	s := drawWatchScreen(r, e, news, options)
	if e != nil && maxRows > 0 && s.height() > maxRows {
		brief := *e
		brief.Cases = slices.Clone(e.Cases)
		for i, c := range brief.Cases {
			brief.Cases[i] = abbreviated(c)
		}
		s = drawWatchScreen(r, &brief, news, options)
	}
	return s.String()
}

// drawWatchScreen draws the screen of [WatchScreen] for the exercise e, which may be nil,
// without any limit on its height.
func drawWatchScreen(r *report.Report, e *report.Exercise, news string, options Options) *screen {
	s := &screen{options: options}
	s.options.Command = nil // The watch command has keys in place of the commands that a failure suggests.
	if news != "" {
		s.writeLine(0, s.styledSymbol(report.Passed)+" "+s.styled(news, color.FgGreen))
		s.writeBlankLine()
	}
	if e == nil {
		s.writeLine(0, "Every required exercise passes. To hand them in:")
		s.writeBlankLine()
		s.writeLine(caseIndent, options.Command("pack", "answers.zip"))
		s.writeBlankLine()
	} else {
		s.writeHeading(e, 0)
		s.writeDetails(e)
		s.writeBlankLine()
		s.writeWrapped(0, fmt.Sprintf("Edit %s; read %s", plain.EscapeLine(e.File), layout.Readme(e.Name)))
	}
	s.writeNotes(r)
	s.writeScoreBar(r)
	return s
}

// writeScoreBar writes one line: a bar that is filled in proportion to the report's score, then the points
// and how many exercises pass.
func (s *screen) writeScoreBar(r *report.Report) {
	const maxBarWidth = 30
	summary := scoreSummary(r)
	width := max(0, min(maxBarWidth, s.columns()-plain.Width(summary)-1))
	filled := 0
	if r.MaxScore > 0 {
		filled = int(float64(width) * r.Score / r.MaxScore)
	}
	bar := s.styled(strings.Repeat("█", filled), color.FgGreen) + strings.Repeat("░", width-filled)
	s.writeLine(0, bar+" "+summary)
}

// abbreviated returns a copy of c that has no pictures, and only the first lines of its printed output.
func abbreviated(c report.Case) report.Case {
	const maxPrintedLines = 3
	c.Pictures = nil
	c.Printed = plain.FirstLines(c.Printed, maxPrintedLines)
	return c
}

// EarlyFailure returns a short description of a failure, to show while other cases are still
// running. The failure is the first case of e.
func EarlyFailure(e report.Exercise, options Options) string {
	s := &screen{options: options}
	s.writeWrapped(0, e.Name+" has a failure. The other cases are still running…", color.Bold)
	s.writeFailure(abbreviated(e.Cases[0]))
	return s.String()
}

// Hints returns the text that shows hint number n of an exercise, counting from 1, and says
// whether there are more. If n is greater than the number of hints, the text shows them all.
func Hints(exercise string, hints []string, n int, options Options) string {
	s := &screen{options: options}
	showAll := n > len(hints)
	for i, hint := range hints {
		if showAll || i+1 == n {
			s.writeLine(0, fmt.Sprintf("Hint %d of %d for %s:", i+1, len(hints), exercise))
			s.writeWrapped(2, hint)
		}
	}
	if n < len(hints) {
		s.writeLine(0, "Ask again for the next.")
	} else {
		s.writeLine(0, "There are no more hints; "+layout.Readme(exercise)+" has a worked example.")
	}
	return s.String()
}

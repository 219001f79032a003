package render

import (
	"fmt"
	"io"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// Text writes a report for a person at a terminal. Below each exercise's heading it shows every case if
// options.Verbose is set. Otherwise it shows one failure, or none if another exercise of the report must be
// fixed first. For an upload that could not be read, it writes the reason in place of the exercises.
func Text(w io.Writer, r *report.Report, options Options) error {
	s := &screen{options: options}
	if lines := finalScoreLines(r); lines != nil {
		s.writeWrapped(0, strings.Join(lines, "\n"))
		s.writeBlankLine()
	}
	if r.Unread {
		s.writeWrapped(0, unreadUploadMessage, color.FgYellow)
		s.writeNotes(r)
		return s.writeTo(w)
	}
	nameWidth := longestName(r)
	for i := range r.Exercises {
		e := &r.Exercises[i]
		s.writeHeading(e, nameWidth)
		causeIsShown := r.Exercise(e.FixFirst) != nil
		if causeIsShown && e.Count(report.Failed) > 0 && !options.Verbose {
			// These failures are only noise until the exercise that causes them is fixed.
			s.writeDeferredFailures(e)
		} else {
			s.writeDetails(e)
		}
	}
	s.writeFooter(r)
	return s.writeTo(w)
}

// longestName returns the length of the longest exercise name in a report.
func longestName(r *report.Report) int {
	longest := 0
	for _, e := range r.Exercises {
		longest = max(longest, len(e.Name))
	}
	return longest
}

// exerciseLabel returns the start of an exercise's heading: its symbol, its name padded to
// nameWidth, its points and two spaces. It also returns the columns that the label takes.
func (s *screen) exerciseLabel(e *report.Exercise, nameWidth int) (label string, width int) {
	const format = "%s %s %8s  "
	name := fmt.Sprintf("%-*s", nameWidth, e.Name)
	points := formatScore(e.Score, e.MaxScore)
	if e.Optional {
		points = "optional"
	}
	label = fmt.Sprintf(format, s.styledSymbol(e.Status), s.styled(name, color.Bold), points)
	return label, plain.Width(fmt.Sprintf(format, statusSymbol(e.Status), name, points))
}

// writeHeading writes an exercise's label and its remark, which goes below the label if
// both do not fit on one line.
func (s *screen) writeHeading(e *report.Exercise, nameWidth int) {
	label, labelWidth := s.exerciseLabel(e, nameWidth)
	remark := exerciseRemark(e)
	if labelWidth+plain.Width(remark) <= s.columns() {
		s.writeLine(0, strings.TrimRight(label+remark, " "))
		return
	}
	s.writeLine(0, strings.TrimRight(label, " "))
	s.writeWrapped(caseIndent, remark)
}

// writeNotes writes the report's notes about the submission as a whole.
func (s *screen) writeNotes(r *report.Report) {
	for _, note := range r.Notes {
		s.writeWrapped(0, "note: "+note, color.FgYellow)
	}
}

// writeFooter writes the end of a report: its notes, its total score and the file to work on
// next. It also names the sandbox, if the output is verbose or the code was not confined.
func (s *screen) writeFooter(r *report.Report) {
	s.writeBlankLine()
	s.writeNotes(r)
	if s.options.Verbose || !r.Confined {
		s.writeWrapped(0, "sandbox: "+r.Sandbox, color.Faint)
	}
	summary := scoreSummary(r)
	next := r.Next()
	if next == nil {
		s.writeLine(0, s.styled(summary, color.FgGreen, color.Bold))
		return
	}
	separator := " · "
	nextFile := "next: " + plain.EscapeLine(next.File)
	if s.options.Columns > 0 && plain.Width(summary+separator+nextFile) > s.columns() {
		separator = "\n"
	}
	s.writeLine(0, s.styled(summary, color.Bold)+separator+nextFile)
	if next.Status == report.Todo && !isStarted(next) {
		s.writeWrapped(0, "To begin, read "+layout.Readme(next.Name)+".")
	}
}

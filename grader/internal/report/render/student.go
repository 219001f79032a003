package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// List writes each exercise's points and status, and what is next.
func List(w io.Writer, r *report.Report, options Options) error {
	s := &screen{Options: options}
	for i := range r.Exercises {
		e := &r.Exercises[i]
		status := string(e.Status)
		if e.Status == report.Todo {
			status = "not started"
			if started(e) {
				status = "in progress"
			}
		}
		remark, next := fmt.Sprintf("%-12s %s", status, plain.EscapeLine(e.Title)), ""
		if e == r.Next() {
			next = "  ← next"
		}
		room := s.columns() - plain.Width(s.label(e, nameWidth(r), false)+next)
		fmt.Fprintln(s, s.label(e, nameWidth(r), true)+strings.TrimRight(plain.Truncate(remark, room), " ")+s.paint(next, color.FgCyan))
	}
	s.footer(r)
	_, err := s.WriteTo(w)
	return err
}

// WatchScreen returns the first failure of one exercise above the course's progress.
// If that would take more than so many rows, pictures and prints give way.
func WatchScreen(r *report.Report, exercise, news string, rows int, options Options) string {
	s := &screen{Options: options}
	s.Command = nil // there are keys for them
	if news != "" {
		fmt.Fprintf(s, "%s %s\n\n", s.mark(report.Passed), s.paint(news, color.FgGreen))
	}
	e := r.Exercise(exercise)
	if e == nil {
		fmt.Fprintln(s, "Every required exercise passes. To hand them in:\n\n   ", options.Command("pack", "answers.zip")+"\n")
	} else {
		s.heading(e, 0, standing(e))
		s.details(e, false)
		s.prose(0, fmt.Sprintf("\nEdit %s; read exercises/%s/README.md", plain.EscapeLine(e.File), e.Name))
	}
	for _, note := range r.Notes {
		s.prose(0, "note: "+note, color.FgYellow)
	}
	width := max(0, min(30, s.columns()-plain.Width(summary(r))-1))
	done := int(float64(width) * r.Score / max(r.MaxScore, 1e-9))
	fmt.Fprintf(s, "%s%s %s\n", s.paint(strings.Repeat("█", done), color.FgGreen), strings.Repeat("░", width-done), summary(r))
	if e == nil || rows <= 0 || strings.Count(s.String(), "\n") <= rows {
		return s.String()
	}
	brief := *r
	brief.Exercises = slices.Clone(r.Exercises)
	e = brief.Exercise(exercise)
	e.Cases = slices.Clone(e.Cases)
	for i := range e.Cases {
		e.Cases[i].Pictures, e.Cases[i].Printed = nil, plain.FirstLines(e.Cases[i].Printed, 3)
	}
	return WatchScreen(&brief, exercise, news, 0, options)
}

// EarlyFailure returns a failure that is known while other cases are still running.
func EarlyFailure(e report.Exercise, options Options) string {
	s := &screen{Options: options}
	s.prose(0, e.Name+" has a failure. The other cases are still running…", color.Bold)
	e.Cases[0].Pictures, e.Cases[0].Printed = nil, plain.FirstLines(e.Cases[0].Printed, 3)
	s.failure(e.Cases[0])
	return s.String()
}

// Hints returns an exercise's nth hint, or all of them if there is no nth.
func Hints(exercise string, hints []string, n int, options Options) string {
	s := &screen{Options: options}
	for i, hint := range hints {
		if i+1 == n || n > len(hints) {
			fmt.Fprintf(s, "Hint %d of %d for %s:\n", i+1, len(hints), exercise)
			s.prose(2, hint)
		}
	}
	if n < len(hints) {
		s.WriteString("Ask again for the next.\n")
	} else {
		fmt.Fprintf(s, "There are no more hints; exercises/%s/README.md has a worked example.\n", exercise)
	}
	return s.String()
}

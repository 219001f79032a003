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
			if e.Count(report.Passed) > 0 {
				status = "in progress"
			}
		}
		remark := fmt.Sprintf("%-12s %s", status, plain.Line(e.Title))
		if e == r.Next() {
			remark += s.paint("  ← next", color.FgCyan)
		}
		s.heading(e, nameWidth(r), remark)
	}
	s.footer(r)
	_, err := s.WriteTo(w)
	return err
}

// Focus returns the first failure of one exercise above the course's progress.
// If that would take more than so many rows, pictures and prints give way.
func Focus(r *report.Report, exercise, news string, rows int, options Options) string {
	s := &screen{Options: options}
	s.Command = nil
	if news != "" {
		fmt.Fprintf(s, "%s %s\n\n", s.mark(report.Passed), s.paint(news, color.FgGreen))
	}
	e := r.Exercise(exercise)
	if e == nil {
		fmt.Fprintln(s, "Every required exercise passes. To hand them in:\n\n   ", options.Command("pack", "answers.zip")+"\n")
	} else {
		s.heading(e, 0, standing(e))
		s.details(e, false)
		fmt.Fprintf(s, "\nEdit %s; read exercises/%s/README.md\n", plain.Line(e.File), e.Name)
	}
	for _, note := range r.Notes {
		s.prose(0, "note: "+note, color.FgYellow)
	}
	const width = 30
	done := int(width * r.Score / max(r.MaxScore, 1e-9))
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
	return Focus(&brief, exercise, news, 0, options)
}

// Hints returns an exercise's nth hint, or all of them if there is no nth.
func Hints(exercise string, hints []string, n int) string {
	s := &screen{}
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

package render

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/transcript"
)

// ReplayFormats holds every format of a replay, by the name that --format takes.
var ReplayFormats = map[string]func(io.Writer, *report.Replay, Options) error{
	"text": ReplayText, "html": replayPage,
	"json": func(w io.Writer, r *report.Replay, _ Options) error { return writeJSON(w, r) },
}

// pipedRows stands in for a screen where there is none, and leastRows is what the
// lines of a run get however small that is.
const pipedRows, leastRows = 48, 8

// ReplayText writes the call, its run and how that ended, folded to fit a screen.
func ReplayText(w io.Writer, r *report.Replay, options Options) error {
	head, foot := &screen{Options: options}, &screen{Options: options}
	if r.FixFirst != "" {
		head.prose(0, advice(&report.Exercise{FixFirst: r.FixFirst})[0], color.FgYellow)
	}
	for i, call := range r.Earlier {
		if i < 2 || i >= len(r.Earlier)-2 || len(r.Trace) == 0 {
			head.prose(0, call, color.Faint)
		} else if i == 2 {
			head.prose(0, "…", color.Faint)
		}
	}
	head.prose(0, r.Input, color.Bold)
	foot.ending(r)

	lines := func(s *screen) int { return strings.Count(s.String(), "\n") }
	room := max(leastRows, cmp.Or(options.Rows, pipedRows)-2-lines(head)-lines(foot))
	rows, folded := transcript.Fold(r, head.columns(), room-1, options.Verbose)
	pictures := r.Pictures
	if r.Verdict != nil && r.Verdict.Pictures != nil {
		pictures = r.Verdict.Pictures
	}
	if drawn := plain.Pictures(pictures, head.columns()); len(rows) == 0 || len(rows)+len(drawn) < room || options.Verbose {
		foot.styled(0, drawn)
	}
	for _, row := range rows {
		fmt.Fprintln(head, strings.TrimRight(head.paint(row.Margin, color.Faint)+row.Code+head.paint(row.Effect, color.FgCyan), " "))
	}
	if folded && options.Command != nil {
		foot.prose(0, "-v unfolds this; --format html steps through it.", color.Faint)
	}
	_, err := io.WriteString(w, head.String()+foot.String())
	return err
}

// ending says what came of a replay's call.
func (s *screen) ending(r *report.Replay) {
	var c report.Case
	if r.Verdict != nil {
		c = *r.Verdict
	}
	if r.Verdict == nil || c.Status == report.Passed {
		c = report.Case{Detail: report.Detail{Message: "returns " + r.Result}}
		if len(r.Trace) > 0 && !s.Verbose {
			c.Message = plain.Truncate(c.Message, 2*s.columns())
		}
	}
	c.Earlier, c.Input, c.Shrunk, c.Pictures, c.Bits, c.Printed = nil, "", false, nil, nil, r.Printed
	if c.GeneralHint {
		c.Hint = "" // the run says more
	}
	if len(r.Trace) > 0 {
		c.At = nil
	}
	s.styled(0, plain.FailureLines(c, s.columns()))
	s.styled(0, plain.Findings(r.Findings, s.columns()))
}

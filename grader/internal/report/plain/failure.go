package plain

import (
	"fmt"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// A Role says what a line of a failure is, so that a format can style it.
type Role int

// The roles.
const (
	Fact Role = iota
	Mark      // points at the first difference
	Help      // a diagnosis, a finding or a hint
	Aside
)

// A StyledLine is a line and its role.
type StyledLine struct {
	Role Role
	Text string
}

// A page collects lines that fit so many columns, where they can be broken.
type page struct {
	columns int
	lines   []StyledLine
}

func (p *page) verbatim(role Role, prefix, text string) {
	for line := range strings.SplitSeq(strings.TrimSuffix(Escape(text), "\n"), "\n") {
		p.lines = append(p.lines, StyledLine{role, prefix + line})
	}
}

func (p *page) prose(role Role, text string) {
	if text != "" {
		p.verbatim(role, "", strings.Join(Wrap(Escape(text), p.columns), "\n"))
	}
}

func (p *page) quote(at *report.Location) {
	if at != nil && at.Code != "" {
		p.verbatim(Aside, "", Truncate(fmt.Sprintf("%4d │ %s", at.Line, EscapeLine(at.Code)), p.columns))
	}
}

// FailureLines returns all that there is to say of a case that did not pass.
func FailureLines(c report.Case, columns int) []StyledLine {
	p := &page{columns: columns}
	for _, call := range c.Earlier {
		p.prose(Aside, call)
	}
	if c.Shrunk {
		p.prose(Fact, "smallest failing input: "+c.Input)
	} else {
		p.prose(Fact, c.Input)
	}
	if c.Diff != nil {
		p.diff(c.Diff)
	} else {
		p.prose(Fact, c.Message)
	}
	p.quote(c.At)
	p.prose(Aside, c.Driver)
	if c.Bits != nil {
		p.prose(Fact, Bits(c.Bits))
	}
	p.lines = append(p.lines, Pictures(c.Pictures, columns)...)
	if c.Printed != "" {
		p.verbatim(Aside, "", "your code printed:")
		p.verbatim(Fact, "│ ", FirstLines(c.Printed, 12))
	}
	p.prose(Help, c.Diagnosis)
	p.prose(Help, Hint(c))
	return p.lines
}

// Hint returns a case's hint, and says so if it may have nothing to do with the failure.
func Hint(c report.Case) string {
	switch {
	case c.Hint == "":
		return ""
	case c.GeneralHint:
		return "general hint (your mistake may be another): " + c.Hint
	}
	return "hint: " + c.Hint
}

func (p *page) diff(d *report.Diff) {
	same, room := max(0, min(d.Same, len(d.Got), len(d.Want))), p.columns-len("want ")
	before, got, want := Escape(d.Got[:same]), Escape(d.Got[same:]), Escape(d.Want[same:])
	if same == 0 {
		p.prose(Fact, "got  "+got)
		p.prose(Fact, "want "+want)
	} else {
		if keep := max(room/2, room-max(Width(got), Width(want))); Width(before) > keep {
			before = TruncateStart(before, keep)
		}
		p.verbatim(Fact, "got  ", Truncate(before+got, room))
		p.verbatim(Fact, "want ", Truncate(before+want, room))
		p.verbatim(Mark, "     ", strings.Repeat(" ", Width(before))+"^")
	}
	p.prose(Fact, d.Note)
}

// Pictures draws those that have text, side by side as far as they fit.
func Pictures(pictures []kit.Picture, columns int) (lines []StyledLine) {
	top, left := 0, 0 // where the next could start
	for _, picture := range pictures {
		if picture.Text == "" {
			continue
		}
		rows := strings.Split(EscapeLine(picture.Caption)+":\n  "+strings.ReplaceAll(Escape(picture.Text), "\n", "\n  "), "\n")
		width := 0
		for _, row := range rows {
			width = max(width, Width(row))
		}
		if left+width > columns {
			top, left = len(lines), 0
		}
		for i, row := range rows {
			if top+i == len(lines) {
				lines = append(lines, StyledLine{})
			}
			line := &lines[top+i]
			line.Text += strings.Repeat(" ", left-Width(line.Text)) + row
		}
		lines[top].Role, left = Aside, left+width+3
	}
	return lines
}

// Findings returns each finding, with its line.
func Findings(findings []report.Finding, columns int) []StyledLine {
	p := &page{columns: columns}
	for _, f := range findings {
		p.prose(Help, fmt.Sprintf("%s:%d: %s", f.File, f.Line, f.Message))
		p.quote(&f.Location)
	}
	return p.lines
}

// FirstLines cuts text short after about so many lines.
func FirstLines(text string, most int) string {
	if lines := strings.SplitAfter(text, "\n"); len(lines) > most+1 {
		return strings.Join(lines[:most], "") + "… and more"
	}
	return text
}

// Failure is Explain and any findings as one text, with the place of the case.
func Failure(c report.Case, findings ...report.Finding) string {
	var out strings.Builder
	for _, line := range append(FailureLines(c, 72), Findings(findings, 72)...) {
		out.WriteString(line.Text + "\n")
	}
	if c.File != "" {
		fmt.Fprintf(&out, "the case is at %s:%d\n", EscapeLine(c.File), c.Line)
	}
	return out.String()
}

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

// A Styled is a line and its role.
type Styled struct {
	Role Role
	Text string
}

// A page collects lines that fit so many columns, where they can be broken.
type page struct {
	columns int
	lines   []Styled
}

func (p *page) verbatim(role Role, prefix, text string) {
	for line := range strings.SplitSeq(strings.TrimSuffix(Safe(text), "\n"), "\n") {
		p.lines = append(p.lines, Styled{role, prefix + line})
	}
}

func (p *page) prose(role Role, text string) {
	if text != "" {
		p.verbatim(role, "", strings.Join(Wrap(Safe(text), p.columns), "\n"))
	}
}

func (p *page) quote(at *report.Location) {
	if at != nil && at.Code != "" {
		p.verbatim(Aside, "", Cut(fmt.Sprintf("%4d │ %s", at.Line, Line(at.Code)), p.columns))
	}
}

// Explain returns all that there is to say of a case that did not pass.
func Explain(c report.Case, columns int) []Styled {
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
	case c.General:
		return "general hint (your mistake may be another): " + c.Hint
	}
	return "hint: " + c.Hint
}

func (p *page) diff(d *report.Diff) {
	same, room := max(0, min(d.Same, len(d.Got), len(d.Want))), p.columns-len("want ")
	before, got, want := Safe(d.Got[:same]), Safe(d.Got[same:]), Safe(d.Want[same:])
	if same == 0 {
		p.prose(Fact, "got  "+got)
		p.prose(Fact, "want "+want)
	} else {
		if keep := max(room/2, room-max(Width(got), Width(want))); Width(before) > keep {
			before = Tail(before, keep)
		}
		p.verbatim(Fact, "got  ", Cut(before+got, room))
		p.verbatim(Fact, "want ", Cut(before+want, room))
		p.verbatim(Mark, "     ", strings.Repeat(" ", Width(before))+"^")
	}
	p.prose(Fact, d.Note)
}

// Pictures draws those that have text, side by side as far as they fit.
func Pictures(pictures []kit.Picture, columns int) (lines []Styled) {
	top, left := 0, 0 // where the next could start
	for _, picture := range pictures {
		if picture.Text == "" {
			continue
		}
		rows := strings.Split(Line(picture.Caption)+":\n  "+strings.ReplaceAll(Safe(picture.Text), "\n", "\n  "), "\n")
		width := 0
		for _, row := range rows {
			width = max(width, Width(row))
		}
		if left+width > columns {
			top, left = len(lines), 0
		}
		for i, row := range rows {
			if top+i == len(lines) {
				lines = append(lines, Styled{})
			}
			line := &lines[top+i]
			line.Text += strings.Repeat(" ", left-Width(line.Text)) + row
		}
		lines[top].Role, left = Aside, left+width+3
	}
	return lines
}

// Findings returns each finding, with its line.
func Findings(findings []report.Finding, columns int) []Styled {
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
	for _, line := range append(Explain(c, 72), Findings(findings, 72)...) {
		out.WriteString(line.Text + "\n")
	}
	if c.File != "" {
		fmt.Fprintf(&out, "the case is at %s:%d\n", Line(c.File), c.Line)
	}
	return out.String()
}

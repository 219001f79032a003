package render

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A screen collects text for a terminal.
type screen struct {
	bytes.Buffer
	Options
}

// columns leaves long lines short, since those are easier to read.
func (s *screen) columns() int { return max(40, min(cmp.Or(s.Columns, 80), 100)) }

func (s *screen) paint(text string, attributes ...color.Attribute) string {
	if !s.Color || len(attributes) == 0 {
		return text
	}
	c := color.New(attributes...)
	c.EnableColor()
	return c.Sprint(text)
}

func (s *screen) mark(status report.Status) string {
	colors := map[report.Status]color.Attribute{
		report.Passed: color.FgGreen, report.Failed: color.FgRed, report.Blocked: color.FgYellow, report.Todo: color.Faint,
	}
	return s.paint(symbol(status), colors[status])
}

func (s *screen) prose(indent int, text string, attributes ...color.Attribute) {
	for _, line := range plain.Wrap(plain.Escape(text), s.columns()-indent) {
		fmt.Fprintf(s, "%*s%s\n", indent, "", s.paint(line, attributes...))
	}
}

// Text writes a report for a person at a terminal.
func Text(w io.Writer, r *report.Report, options Options) error {
	s := &screen{Options: options}
	width := nameWidth(r)
	if lines := final(r); lines != nil {
		s.prose(0, strings.Join(lines, "\n"))
		s.WriteByte('\n')
	}
	if r.Unread {
		s.prose(0, unread, color.FgYellow)
		s.notes(r)
		_, err := s.WriteTo(w)
		return err
	}
	for i := range r.Exercises {
		e := &r.Exercises[i]
		s.heading(e, width, standing(e))
		// Until the cause is mended, its effects are only noise.
		quiet := r.Exercise(e.FixFirst) != nil
		s.details(e, quiet)
	}
	s.footer(r)
	_, err := s.WriteTo(w)
	return err
}

func nameWidth(r *report.Report) (width int) {
	for _, e := range r.Exercises {
		width = max(width, len(e.Name))
	}
	return width
}

// label is the start of an exercise's heading.
func (s *screen) label(e *report.Exercise, width int, painted bool) string {
	points, mark, name := score(e.Score, e.MaxScore), symbol(e.Status), fmt.Sprintf("%-*s", width, e.Name)
	if e.Optional {
		points = "optional"
	}
	if painted {
		mark, name = s.mark(e.Status), s.paint(name, color.Bold)
	}
	return fmt.Sprintf("%s %s %8s  ", mark, name, points)
}

func (s *screen) heading(e *report.Exercise, width int, remark string) {
	if plain.Width(s.label(e, width, false)+remark) <= s.columns() {
		fmt.Fprintln(s, strings.TrimRight(s.label(e, width, true)+remark, " "))
		return
	}
	fmt.Fprintln(s, strings.TrimRight(s.label(e, width, true), " "))
	s.prose(4, remark)
}

func (s *screen) details(e *report.Exercise, quiet bool) {
	for _, line := range advice(e) {
		s.prose(4, line, color.FgYellow)
	}
	if s.Verbose {
		s.everyCase(e)
		s.styled(4, plain.Findings(e.Findings, s.columns()-4))
		return
	}
	failures := distinct(e, report.Failed)
	if len(failures) == 0 {
		for _, line := range waiting(e) {
			s.prose(4, line, color.FgGreen)
		}
		for _, c := range distinct(e, report.Blocked) {
			s.prose(4, c.Message)
		}
		return
	}
	if quiet {
		if s.Command != nil {
			fmt.Fprintf(s, "    to see what fails here: %s\n", plain.EscapeLine(s.Command("check", e.Name)))
		}
		return
	}
	shown := mostTelling(failures)
	smallest := shown
	for _, c := range failures {
		if c.Shrunk && c.Call == shown.Call && len(c.Input) < len(smallest.Input) {
			smallest = c
		}
	}
	// What is special about this case may be missing from the smaller input, which fails too.
	if shown.GeneralHint && smallest.Input != shown.Input {
		shown.Hint = ""
	}
	s.failure(shown)
	if smallest.Input != shown.Input {
		text := strings.Join(append(slices.Clone(smallest.Earlier), smallest.Input), "; ")
		if smallest.Reason == report.Wrong && smallest.Message != shown.Message {
			text += ": " + smallest.Message
		}
		s.prose(6, "smallest failing input: "+text)
	}
	s.styled(4, plain.Findings(e.Findings, s.columns()-4))
	s.rerun(e, shown)
	if s.Command != nil && shown.Ran && !shown.Hidden {
		fmt.Fprintf(s, "    %s\n", "line by line: "+plain.EscapeLine(s.Command("explain", e.Name)))
	}
	if more := len(failures) - 1; more > 0 && s.Command != nil {
		fmt.Fprintf(s, "    … and %d more: %s\n", more, plain.EscapeLine(s.Command("check", e.Name, "-v")))
	}
}

// mostTelling is the first failure, or the first of the same function to have a diagnosis.
func mostTelling(failures []report.Case) report.Case {
	return failures[max(0, slices.IndexFunc(failures, func(c report.Case) bool { return c.Call == failures[0].Call && c.Diagnosis != "" }))]
}

func (s *screen) everyCase(e *report.Exercise) {
	said := map[string]bool{}
	for _, c := range e.Cases {
		name, remark := plain.EscapeLine(c.Name), hiddenReason(c)
		switch {
		case c.Status == report.Failed && (c.Ran || !said[c.Message]):
			said[c.Message] = true
			s.failure(c)
			s.rerun(e, c)
			continue
		case c.Status == report.Passed && c.Bits != nil:
			remark = plain.Bits(c.Bits)
		case c.Status != report.Passed && !said[c.Message]:
			said[c.Message], remark = true, plain.EscapeLine(c.Message)
		}
		s.caseLine(c.Status, name, remark)
	}
}

// caseLine puts a remark at the right margin, or else on the next line.
func (s *screen) caseLine(status report.Status, name, remark string) {
	fmt.Fprintf(s, "    %s %s", s.mark(status), name)
	if gap := s.columns() - 6 - plain.Width(name) - plain.Width(remark); remark != "" && gap > 1 {
		fmt.Fprintf(s, "%*s%s", gap, "", s.paint(remark, color.Faint))
	} else if remark != "" {
		s.WriteByte('\n')
		s.prose(6, remark, color.Faint)
		return
	}
	s.WriteByte('\n')
}

func (s *screen) failure(c report.Case) {
	place := hiddenReason(c)
	if c.Ran {
		place = fmt.Sprintf("%s:%d", plain.EscapeLine(c.File), c.Line)
	}
	s.caseLine(c.Status, title(c), place)
	s.styled(6, plain.FailureLines(c, s.columns()-6))
}

func (s *screen) styled(indent int, lines []plain.StyledLine) {
	styles := map[plain.Role][]color.Attribute{plain.Mark: {color.FgRed, color.Bold}, plain.Help: {color.FgCyan}, plain.Aside: {color.Faint}}
	for _, line := range lines {
		fmt.Fprintf(s, "%*s%s\n", indent, "", s.paint(line.Text, styles[line.Role]...))
	}
}

func (s *screen) rerun(e *report.Exercise, c report.Case) {
	if s.Command != nil && c.Ran {
		fmt.Fprintf(s, "    %s\n", s.paint("rerun: "+plain.EscapeLine(s.Command("check", e.Name, "--case", c.Name)), color.Faint))
	}
}

func (s *screen) notes(r *report.Report) {
	for _, note := range r.Notes {
		s.prose(0, "note: "+note, color.FgYellow)
	}
}

func (s *screen) footer(r *report.Report) {
	s.WriteByte('\n')
	s.notes(r)
	if s.Verbose || !r.Confined {
		s.prose(0, "sandbox: "+r.Sandbox, color.Faint)
	}
	next := r.Next()
	if next == nil {
		fmt.Fprintln(s, s.paint(summary(r), color.FgGreen, color.Bold))
		return
	}
	between := " · "
	if s.Columns > 0 && plain.Width(summary(r)+" · next: "+next.File) > s.columns() {
		between = "\n"
	}
	fmt.Fprintf(s, "%s%snext: %s\n", s.paint(summary(r), color.Bold), between, plain.EscapeLine(next.File))
	if next.Status == report.Todo && !started(next) {
		s.prose(0, "To begin, read exercises/"+next.Name+"/README.md.")
	}
}

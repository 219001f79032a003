package plain

import (
	"fmt"
	"strings"

	"example.com/huffgrade/grader/internal/report"
)

// A Role says what kind of information a line gives, so that a format can style the line.
type Role int

// The roles.
const (
	Normal    Role = iota // The line says what happened.
	Caret                 // The line points at the first difference between two answers.
	Advice                // The line is part of a diagnosis, a finding or a hint.
	Secondary             // The line gives context, such as a caption or a line of code.
)

// A StyledLine is one line of escaped text, without a line break, and its role.
type StyledLine struct {
	Role Role
	Text string
}

const (
	// maxPrintedLines is the number of lines of a student's printed output that a failure shows.
	maxPrintedLines = 12
	// failureColumns is the width to which [Failure] wraps its text.
	failureColumns = 72
)

// Failure returns one escaped, unstyled text that describes a case that did not pass, and then each of the
// findings. It ends with the file and line that define the case, if those are known.
func Failure(c report.Case, findings ...report.Finding) string {
	var out strings.Builder
	for _, line := range append(FailureLines(c, failureColumns), Findings(findings, failureColumns)...) {
		out.WriteString(line.Text + "\n")
	}
	if c.File != "" {
		fmt.Fprintf(&out, "the case is at %s:%d\n", EscapeLine(c.File), c.Line)
	}
	return out.String()
}

// FailureLines describes a case that did not pass: its input, what went wrong, what the
// code printed, and any advice. Sentences are wrapped to the given number of columns.
func FailureLines(c report.Case, columns int) []StyledLine {
	b := &lineBuilder{columns: columns}
	for _, call := range c.Earlier {
		b.addWrapped(Secondary, call)
	}
	if c.Shrunk {
		b.addWrapped(Normal, "smallest failing input: "+c.Input)
	} else {
		b.addWrapped(Normal, c.Input)
	}
	if c.Diff != nil {
		b.addDiff(c.Diff)
	} else {
		b.addWrapped(Normal, c.Message)
	}
	b.addSourceLine(c.At)
	b.addWrapped(Secondary, c.Driver)
	if c.Bits != nil {
		b.addWrapped(Normal, Bits(c.Bits))
	}
	b.lines = append(b.lines, Pictures(c.Pictures, columns)...)
	if c.Printed != "" {
		b.addVerbatim(Secondary, "", "your code printed:")
		b.addVerbatim(Normal, "│ ", FirstLines(c.Printed, maxPrintedLines))
	}
	b.addWrapped(Advice, c.Diagnosis)
	b.addWrapped(Advice, Hint(c))
	return b.lines
}

// Findings returns the message of each finding, wrapped to the given number of columns
// and followed by the line of code that the finding is about.
func Findings(findings []report.Finding, columns int) []StyledLine {
	b := &lineBuilder{columns: columns}
	for _, f := range findings {
		b.addWrapped(Advice, fmt.Sprintf("%s:%d: %s", f.File, f.Line, f.Message))
		b.addSourceLine(&f.Location)
	}
	return b.lines
}

// Hint returns a case's hint with a label in front, or "" if the case has no hint. The
// label of a general hint warns that the hint may not be about this failure.
func Hint(c report.Case) string {
	switch {
	case c.Hint == "":
		return ""
	case c.GeneralHint:
		return "general hint (your mistake may be another): " + c.Hint
	default:
		return "hint: " + c.Hint
	}
}

// A lineBuilder collects styled lines, and escapes all the text that it is given.
type lineBuilder struct {
	columns int // the width to which text is wrapped or truncated
	lines   []StyledLine
}

// addVerbatim adds each line of text with prefix in front, without wrapping it.
func (b *lineBuilder) addVerbatim(role Role, prefix, text string) {
	for line := range strings.SplitSeq(strings.TrimSuffix(Escape(text), "\n"), "\n") {
		b.lines = append(b.lines, StyledLine{role, prefix + line})
	}
}

// addWrapped adds text, wrapped to the builder's width. It adds nothing if text is empty.
func (b *lineBuilder) addWrapped(role Role, text string) {
	if text != "" {
		b.addVerbatim(role, "", strings.Join(Wrap(Escape(text), b.columns), "\n"))
	}
}

// addSourceLine adds a line of the student's code with its line number. It adds nothing
// if at is nil or holds no code.
func (b *lineBuilder) addSourceLine(at *report.Location) {
	if at != nil && at.Code != "" {
		b.addVerbatim(Secondary, "", Truncate(fmt.Sprintf("%4d │ %s", at.Line, EscapeLine(at.Code)), b.columns))
	}
}

// addDiff adds the student's answer, the right answer and the diff's note. If the answers
// start alike, each is shortened to one line, and a caret marks their first difference.
func (b *lineBuilder) addDiff(d *report.Diff) {
	same := max(0, min(d.Same, len(d.Got), len(d.Want)))
	gotRest := Escape(d.Got[same:])
	wantRest := Escape(d.Want[same:])
	if same == 0 {
		b.addWrapped(Normal, "got  "+gotRest)
		b.addWrapped(Normal, "want "+wantRest)
	} else {
		// The common prefix may take half of the line, and any room that the rest does not need.
		room := b.columns - len("want ")
		prefixRoom := max(room/2, room-max(Width(gotRest), Width(wantRest)))
		prefix := TruncateStart(Escape(d.Got[:same]), prefixRoom)
		b.addVerbatim(Normal, "got  ", Truncate(prefix+gotRest, room))
		b.addVerbatim(Normal, "want ", Truncate(prefix+wantRest, room))
		b.addVerbatim(Caret, "     ", strings.Repeat(" ", Width(prefix))+"^")
	}
	b.addWrapped(Normal, d.Note)
}

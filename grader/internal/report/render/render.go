// Package render writes a report in each format. Nothing else in the grader
// prints results.
package render

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// Options are what a format may need besides the report.
type Options struct {
	Color   bool
	Verbose bool
	// Columns and Rows are those of the terminal, or 0 if there is none.
	Columns, Rows int
	// Command writes a command of the grader's as the user would type it.
	// If it is nil, no commands are offered.
	Command func(args ...string) string
}

// A Format writes a report.
type Format func(io.Writer, *report.Report, Options) error

// Formats holds every format, by the name that --format takes.
var Formats = map[string]Format{
	"text": Text, "json": JSON, "junit": JUnit, "html": HTML, "github": GitHub, "gradescope": Gradescope,
}

// JSON writes the report as it is.
func JSON(w io.Writer, r *report.Report, _ Options) error { return writeJSON(w, r) }

func writeJSON[T any](w io.Writer, v T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

func symbol(status report.Status) string {
	return map[report.Status]string{report.Passed: "✓", report.Failed: "✗", report.Blocked: "!", report.Todo: "·"}[status]
}

// title names a failure: by its case, unless it is a fault of the source as a whole.
func title(c report.Case) string {
	wholeFaults := map[report.Reason]string{report.Compile: "does not compile", report.Rule: "breaks a rule", report.Growth: "grows too fast"}
	return cmp.Or(wholeFaults[c.Reason], plain.EscapeLine(c.Name))
}

func score(got, most float64) string { return plain.Points(got) + "/" + plain.Points(most) }

// standing says in a few words how an exercise stands, where its score does not.
func standing(e *report.Exercise) string {
	var parts []string
	switch e.Status {
	case report.Todo:
		parts = []string{"not started"}
		if started(e) {
			parts = []string{"still to write: " + strings.Join(unwritten(e), ", ")}
		}
	case report.Blocked:
		parts = []string{"blocked by " + e.Cases[slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Blocker != "" })].Blocker}
	case report.Failed, report.Passed:
		if bits := headline(e); bits != "" {
			parts = []string{bits}
		}
	}
	for _, badge := range e.Badges {
		parts = append(parts, "★ "+badge)
	}
	return plain.EscapeLine(strings.Join(parts, " · "))
}

func started(e *report.Exercise) bool { return e.Count(report.Passed) > 0 || e.Written != nil }

// waiting says of each function that is written which stub keeps it from being checked.
func waiting(e *report.Exercise) (lines []string) {
	for _, c := range distinct(e, report.Todo) {
		// The file has no stub that would show its signature.
		if c.Undeclared {
			lines = append(lines, c.Message+".")
		}
	}
	for _, name := range e.Written {
		if i := slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Call == name && c.Status == report.Todo }); i >= 0 && e.Cases[i].Stub != name {
			lines = append(lines, fmt.Sprintf("%s is written. To check it, the cases need %s next.", name, e.Cases[i].Stub))
		}
	}
	return lines
}

// nextStep says what to do now.
func nextStep(r *report.Report) string {
	e := r.Next()
	switch {
	case r.Unread:
		return unread
	case e == nil:
		return "Every required exercise passes."
	case e.FixFirst != "":
		return "Mend " + e.FixFirst + ", which " + e.Name + " uses."
	case len(e.Findings) > 0:
		return fmt.Sprintf("Look at line %d of %s: %s.", e.Findings[0].Line, e.Findings[0].File, e.Findings[0].Message)
	case e.Status == report.Failed:
		return fmt.Sprintf("Mend %s, starting with this failure: %s.", e.File, title(mostTelling(distinct(e, report.Failed))))
	case e.Status == report.Blocked:
		return "Work on " + e.File + ": " + distinct(e, report.Blocked)[0].Message + "."
	case started(e):
		return fmt.Sprintf("Write %s in %s.", strings.Join(unwritten(e), ", "), e.File)
	}
	return fmt.Sprintf("Read exercises/%s/README.md, then fill in %s.", e.Name, e.File)
}

func unwritten(e *report.Exercise) (names []string) {
	for _, c := range e.Cases {
		// A stub's own cases name it in full, and others by its panic alone.
		if short := c.Stub[strings.LastIndex(c.Stub, ".")+1:]; short != "" && !slices.Contains(names, short) {
			names = append(names, short)
		}
	}
	return names
}

func headline(e *report.Exercise) string {
	i := slices.IndexFunc(e.Cases, func(c report.Case) bool {
		// The right number of wrong bits would look like success.
		return c.Headline && c.Bits != nil && (c.Status == report.Passed || c.Bits.Used.Cmp(c.Bits.Optimal) != 0)
	})
	if i < 0 {
		return ""
	}
	b := e.Cases[i].Bits
	used, _ := b.Used.Float64()
	fixed, _ := b.Fixed.Float64()
	if e.Cases[i].Status != report.Passed || used >= fixed {
		return plain.Bits(b)
	}
	return fmt.Sprintf("%s bits · fixed-length %s · saves %.0f%%", plain.Number(b.Used), plain.Number(b.Fixed), 100*(1-used/fixed))
}

// advice says what to do about an exercise as a whole.
func advice(e *report.Exercise) (lines []string) {
	if len(e.Borrowed) > 0 {
		lines = append(lines, "Graded on the reference version of "+strings.Join(e.Borrowed, " and ")+", so that a fault there costs points only once.")
	} else if e.FixFirst != "" {
		lines = append(lines, "Mend "+e.FixFirst+" first: it fails too, and this exercise uses it.")
	}
	return lines
}

func summary(r *report.Report) string {
	if len(r.Exercises) == 1 {
		e := r.Exercises[0]
		return fmt.Sprintf("%s points · %d of %s", score(r.Score, r.MaxScore), e.Count(report.Passed), plain.Plural(len(e.Cases), "case"))
	}
	passed, required := 0, 0
	for _, e := range r.Exercises {
		if !e.Optional {
			required++
			if e.Status == report.Passed {
				passed++
			}
		}
	}
	return fmt.Sprintf("%s points · %d of %d exercises", score(r.Score, r.MaxScore), passed, required)
}

// distinct returns the cases that did not pass, less those that only repeat the
// one fault of their whole exercise or function.
func distinct(e *report.Exercise, status report.Status) (cases []report.Case) {
	seen := map[string]bool{}
	for _, c := range e.Cases {
		if c.Status == status && (c.Ran && status == report.Failed || !seen[c.Message]) {
			seen[c.Message], cases = true, append(cases, c)
		}
	}
	return cases
}

// final says how a class's terms change the score, with the result first.
func final(r *report.Report) []string {
	f := r.Final
	if f == nil {
		return nil
	}
	lines := []string{"Your final score is " + score(f.Score, r.MaxScore) + "."}
	if f.SetByStaff {
		lines[0] += " The staff set it."
	}
	if f.Late != "" {
		lines = append(lines, fmt.Sprintf("It was %s: %s points off.", f.Late, plain.Points(f.Penalty)))
	}
	if f.Bonus != 0 {
		lines = append(lines, fmt.Sprintf("The staff adjusted it by %+g.", f.Bonus))
	}
	if f.Comment != "" {
		lines = append(lines, "From the staff: "+f.Comment)
	}
	return append(lines, "What follows is for the code alone.")
}

const unread = "Your upload could not be read, so none of your work was graded. Ask the staff how to hand it in again."

// hiddenReason is all that is told of a redacted failure.
func hiddenReason(c report.Case) string {
	if !c.Hidden || c.Status != report.Failed || c.Ran {
		return ""
	}
	return "hidden: " + string(c.Reason)
}

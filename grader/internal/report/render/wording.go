package render

// This file holds the labels and summaries that several formats share.

import (
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// statusSymbols maps each status to the character that stands for it.
var statusSymbols = map[report.Status]string{
	report.Passed:  "✓",
	report.Failed:  "✗",
	report.Blocked: "!",
	report.Todo:    "·",
}

// statusSymbol returns the character that stands for a status.
func statusSymbol(status report.Status) string { return statusSymbols[status] }

// formatScore returns a score and its maximum, as in "4.5/12".
func formatScore(score, maxScore float64) string {
	return plain.Points(score) + "/" + plain.Points(maxScore)
}

// failureTitle returns the escaped heading of a failed case. That is the name of the case,
// unless the failure is about the source as a whole, as a compile error is.
func failureTitle(c report.Case) string {
	switch c.Reason {
	case report.Compile:
		return "does not compile"
	case report.Rule:
		return "breaks a rule"
	case report.Growth:
		return "grows too fast"
	default:
		return plain.EscapeLine(c.Name)
	}
}

// hiddenReason returns a label such as "hidden: panic" for a hidden case that failed and has
// no run to show, as after [report.Report.Redact]. It returns "" for any other case.
func hiddenReason(c report.Case) string {
	if !c.Hidden || c.Status != report.Failed || c.Ran {
		return ""
	}
	return "hidden: " + string(c.Reason)
}

// bitsOf returns the bit counts of a case as text, or "" if the case has none.
func bitsOf(c report.Case) string {
	if c.Bits == nil {
		return ""
	}
	return plain.Bits(c.Bits)
}

// mainFailure chooses the failure to show first, from a list that is not empty. It is the
// first that has a diagnosis and tests the same function as failures[0], or else failures[0].
func mainFailure(failures []report.Case) report.Case {
	for _, c := range failures {
		if c.Call == failures[0].Call && c.Diagnosis != "" {
			return c
		}
	}
	return failures[0]
}

// isStarted reports whether any case of an exercise passes, or the exercise is partly written. It is meant
// for an exercise with the status Todo: it is false for one that is fully written and fails every case.
func isStarted(e *report.Exercise) bool { return e.Count(report.Passed) > 0 || len(e.Written) > 0 }

// unwrittenFuncs returns the names of the stubs that an exercise's cases are waiting for.
// Each name appears once, and a method is named without its type.
func unwrittenFuncs(e *report.Exercise) []string {
	var names []string
	for _, c := range e.Cases {
		// A method's own cases call it Type.Method. Other cases know only the name in its panic.
		name := c.Stub[strings.LastIndex(c.Stub, ".")+1:]
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// exerciseRemark returns the escaped text that follows an exercise's score: the exercise's
// progress or bit counts, and then its badges. It returns "" if there is nothing to add.
func exerciseRemark(e *report.Exercise) string {
	var parts []string
	if remark := statusRemark(e); remark != "" {
		parts = append(parts, remark)
	}
	for _, badge := range e.Badges {
		parts = append(parts, "★ "+badge)
	}
	return plain.EscapeLine(strings.Join(parts, " · "))
}

// statusRemark says what an unwritten or blocked exercise is waiting for. For any other exercise it returns
// the bit counts of the first headline case, or "" if there are none to show.
func statusRemark(e *report.Exercise) string {
	switch {
	case e.Status == report.Todo && isStarted(e):
		return "still to write: " + strings.Join(unwrittenFuncs(e), ", ")
	case e.Status == report.Todo:
		return "not started"
	case e.Status == report.Blocked:
		blocked := slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Blocker != "" })
		return "blocked by " + e.Cases[blocked].Blocker
	default:
		return headlineBits(e)
	}
}

// headlineBits returns the bit counts of an exercise's first headline case, or "" if there are
// none to show. If the case passed and beats a fixed-length code, the text gives the saving.
func headlineBits(e *report.Exercise) string {
	for _, c := range e.Cases {
		if !c.Headline || c.Bits == nil {
			continue
		}
		passed := c.Status == report.Passed
		if !passed && c.Bits.Used.Cmp(c.Bits.Optimal) == 0 {
			continue // The right number of wrong bits would look like success.
		}
		used := toFloat(c.Bits.Used)
		fixed := toFloat(c.Bits.Fixed)
		if !passed || used >= fixed {
			return plain.Bits(c.Bits)
		}
		return fmt.Sprintf("%s bits · fixed-length %s · saves %.0f%%",
			plain.Number(c.Bits.Used), plain.Number(c.Bits.Fixed), 100*(1-used/fixed))
	}
	return ""
}

// scoreSummary returns a report's points and how many of its required exercises pass. For
// a report of a single exercise, it counts the cases that pass instead.
func scoreSummary(r *report.Report) string {
	points := formatScore(r.Score, r.MaxScore)
	if len(r.Exercises) == 1 {
		e := r.Exercises[0]
		return fmt.Sprintf("%s points · %d of %s", points, e.Count(report.Passed), plain.Plural(len(e.Cases), "case"))
	}
	var passed, required int
	for _, e := range r.Exercises {
		if e.Optional {
			continue
		}
		required++
		if e.Status == report.Passed {
			passed++
		}
	}
	return fmt.Sprintf("%s points · %d of %d exercises", points, passed, required)
}

// finalScoreLines returns the final score and then each penalty, adjustment and comment
// behind it, as unescaped lines. It returns nil if the report has no final score.
func finalScoreLines(r *report.Report) []string {
	final := r.Final
	if final == nil {
		return nil
	}
	lines := []string{"Your final score is " + formatScore(final.Score, r.MaxScore) + "."}
	if final.SetByStaff {
		lines[0] += " The staff set it."
	}
	if final.Late != "" {
		lines = append(lines, fmt.Sprintf("It was %s: %s points off.", final.Late, plain.Points(final.Penalty)))
	}
	if final.Bonus != 0 {
		lines = append(lines, fmt.Sprintf("The staff adjusted it by %+g.", final.Bonus))
	}
	if final.Comment != "" {
		lines = append(lines, "From the staff: "+plain.RemoveInvisible(final.Comment))
	}
	return append(lines, "The results below are for your code alone.")
}

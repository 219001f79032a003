package render

// This file writes the part of the text format that goes below an exercise's heading.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fatih/color"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

const (
	// caseIndent is the indent of a case, and of anything else that belongs to an exercise.
	caseIndent = 4
	// detailIndent is the indent of the lines that describe a case.
	detailIndent = 6
)

// writeDetails writes what goes below an exercise's heading, after any note on how another exercise affects
// it. That is every case and finding if the output is verbose. Otherwise it is one failure or, if no case
// failed, what the exercise is waiting for.
func (s *screen) writeDetails(e *report.Exercise) {
	s.writeDependencyNote(e)
	switch {
	case s.options.Verbose:
		s.writeAllCases(e)
		s.writeFindings(e)
	case e.Count(report.Failed) > 0:
		s.writeMainFailure(e)
	default:
		for _, note := range stubNotes(e) {
			s.writeWrapped(caseIndent, note, color.FgGreen)
		}
		for _, c := range e.DistinctCases(report.Blocked) {
			s.writeWrapped(caseIndent, c.Message)
		}
	}
}

// writeDeferredFailures takes the place of writeDetails for an exercise whose failures are not
// shown. It names the exercise to fix first, and the command that would show the failures.
func (s *screen) writeDeferredFailures(e *report.Exercise) {
	s.writeDependencyNote(e)
	if s.options.Command != nil {
		s.writeLine(caseIndent, "to see what fails here: "+s.command("check", e.Name))
	}
}

// writeDependencyNote writes how a failure in another exercise affects e. It writes nothing if none does.
func (s *screen) writeDependencyNote(e *report.Exercise) {
	if note := dependencyNote(e); note != "" {
		s.writeWrapped(caseIndent, note, color.FgYellow)
	}
}

// writeFindings writes all the findings of an exercise.
func (s *screen) writeFindings(e *report.Exercise) {
	s.writeStyledLines(caseIndent, plain.Findings(e.Findings, s.columns()-caseIndent))
}

// writeMainFailure writes the one failure that [mainFailure] chooses to show first. It adds a smaller failing
// input if one is known, the findings, and the commands that show more. e must have a failed case.
func (s *screen) writeMainFailure(e *report.Exercise) {
	failures := e.DistinctCases(report.Failed)
	shown := mainFailure(failures)
	smaller, hasSmaller := smallerFailure(shown, failures)
	if hasSmaller && shown.GeneralHint {
		// The hint is about what is special in this case, and the smaller input may fail without that.
		shown.Hint = ""
	}
	s.writeFailure(shown)
	if hasSmaller {
		s.writeSmallerInput(smaller, shown)
	}
	s.writeFindings(e)
	s.writeRerunCommand(e, shown)
	if s.options.Command == nil {
		return
	}
	if shown.Ran && !shown.Hidden {
		s.writeLine(caseIndent, "line by line: "+s.command("explain", e.Name))
	}
	if others := len(failures) - 1; others > 0 {
		s.writeLine(caseIndent, fmt.Sprintf("… and %d more: %s", others, s.command("check", e.Name, "-v")))
	}
}

// smallerFailure returns the failure with the shortest shrunk input among those that test the
// same function as shown. found is false if no such input is shorter than the input of shown.
func smallerFailure(shown report.Case, failures []report.Case) (smallest report.Case, found bool) {
	smallest = shown
	for _, c := range failures {
		if c.Shrunk && c.Call == shown.Call && len(c.Input) < len(smallest.Input) {
			smallest = c
			found = true
		}
	}
	return smallest, found
}

// writeSmallerInput writes the calls of a smaller failure below the failure that is shown.
// For a wrong answer it adds what was wrong, unless that would repeat the shown failure.
func (s *screen) writeSmallerInput(smaller, shown report.Case) {
	text := strings.Join(append(slices.Clone(smaller.Earlier), smaller.Input), "; ")
	if smaller.Reason == report.Wrong && !smaller.SameMessage(shown) {
		text += ": " + smaller.Message
	}
	s.writeWrapped(detailIndent, "smallest failing input: "+text)
}

// writeAllCases writes a line for every case of an exercise, and describes each problem
// below the first case that has it.
func (s *screen) writeAllCases(e *report.Exercise) {
	var problems report.ProblemSet
	for _, c := range e.Cases {
		name := plain.EscapeLine(c.Name)
		if c.Status == report.Passed {
			s.writeCaseLine(c.Status, name, bitsOf(c))
			continue
		}
		isNew := problems.Add(c)
		switch {
		case !isNew:
			s.writeCaseLine(c.Status, name, hiddenReason(c))
		case c.Status == report.Failed:
			s.writeFailure(c)
			s.writeRerunCommand(e, c)
		default:
			s.writeCaseLine(c.Status, name, plain.EscapeLine(c.Message))
		}
	}
}

// writeCaseLine writes the symbol and the title of a case, and a remark that may be empty.
// The remark goes at the right margin, or below if it does not fit. Both texts must be escaped.
func (s *screen) writeCaseLine(status report.Status, title, remark string) {
	line := s.styledSymbol(status) + " " + title
	gap := s.columns() - detailIndent - plain.Width(title) - plain.Width(remark)
	switch {
	case remark == "":
		s.writeLine(caseIndent, line)
	case gap > 1:
		s.writeLine(caseIndent, line+strings.Repeat(" ", gap)+s.styled(remark, color.Faint))
	default:
		s.writeLine(caseIndent, line)
		s.writeWrapped(detailIndent, remark, color.Faint)
	}
}

// writeFailure writes the title of a failed case, the place where the case is defined, and what went wrong.
func (s *screen) writeFailure(c report.Case) {
	remark := hiddenReason(c)
	if c.Ran {
		remark = fmt.Sprintf("%s:%d", plain.EscapeLine(c.File), c.Line)
	}
	s.writeCaseLine(c.Status, failureTitle(c), remark)
	s.writeStyledLines(detailIndent, plain.FailureLines(c, s.columns()-detailIndent))
}

// writeRerunCommand writes the command that checks only the case c. It writes nothing if the
// case did not run, or if the options have no Command.
func (s *screen) writeRerunCommand(e *report.Exercise, c report.Case) {
	if s.options.Command != nil && c.Ran {
		s.writeLine(caseIndent, s.styled("rerun: "+s.command("check", e.Name, "--case", c.Name), color.Faint))
	}
}

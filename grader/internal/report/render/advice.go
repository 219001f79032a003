package render

// This file holds the sentences that tell a student what to do. They are not escaped.

import (
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
)

// unreadUploadMessage takes the place of the results when an upload could not be read.
const unreadUploadMessage = "Your upload could not be read, so none of your work was graded. " +
	"Ask the staff how to hand it in again."

// nextStep returns advice on what to do now in the first required exercise that does not pass. If they all
// pass, or the upload could not be read, the text says that instead.
func nextStep(r *report.Report) string {
	e := r.Next()
	switch {
	case r.Unread:
		return unreadUploadMessage
	case e == nil:
		return "Every required exercise passes."
	case e.FixFirst != "":
		return fmt.Sprintf("Fix %s first, because %s uses it.", e.FixFirst, e.Name)
	case len(e.Findings) > 0:
		finding := e.Findings[0]
		return fmt.Sprintf("Look at line %d of %s: %s.", finding.Line, finding.File, finding.Message)
	case e.Status == report.Failed:
		return nextStepForFailure(e.File, mainFailure(e.DistinctCases(report.Failed)))
	case e.Status == report.Blocked:
		return fmt.Sprintf("%s cannot be checked yet: %s.", e.File, e.DistinctCases(report.Blocked)[0].Message)
	case isStarted(e):
		return fmt.Sprintf("Write %s in %s.", strings.Join(unwrittenFuncs(e), ", "), e.File)
	default:
		return fmt.Sprintf("Read %s, then fill in %s.", layout.Readme(e.Name), e.File)
	}
}

// nextStepForFailure says what is wrong and what to fix first, as in "decode.go does not
// compile. Fix line 23 first." It names file, unless the failure blames a line of another file.
func nextStepForFailure(file string, c report.Case) string {
	blame := func(problem string) string {
		if c.At == nil {
			return fmt.Sprintf("%s %s. Fix that first.", file, problem)
		}
		return fmt.Sprintf("%s %s. Fix line %d first.", c.At.File, problem, c.At.Line)
	}
	switch c.Reason {
	case report.Compile:
		return blame("does not compile")
	case report.Rule:
		return blame("breaks a rule")
	case report.Growth:
		return file + " does too much work on large inputs. Fix that first."
	default:
		return fmt.Sprintf(`%s fails the case "%s". Fix that failure first.`, file, c.Name)
	}
}

// dependencyNote explains how a failure in another exercise affects e: either e was graded
// with a reference solution, or the other exercise must be fixed first. Otherwise it returns "".
func dependencyNote(e *report.Exercise) string {
	switch {
	case len(e.Borrowed) > 0:
		return "Graded on the reference version of " + strings.Join(e.Borrowed, " and ") +
			", so that a fault there costs points only once."
	case e.FixFirst != "":
		return fixFirstNote(e.FixFirst)
	default:
		return ""
	}
}

// withDependencyNote returns text below a line that explains how a failure in another exercise affects e. It
// returns text alone if no such failure does.
func withDependencyNote(e *report.Exercise, text string) string {
	if note := dependencyNote(e); note != "" {
		return note + "\n" + text
	}
	return text
}

// fixFirstNote returns a sentence that tells the student to fix the exercise named dependency before the one
// that is being shown.
func fixFirstNote(dependency string) string {
	return "Fix " + dependency + " first: it fails too, and this exercise uses it."
}

// stubNotes returns sentences about an exercise that is partly written. They give the signature
// of each missing function, and name the stub that keeps each written function from being checked.
func stubNotes(e *report.Exercise) []string {
	var notes []string
	for _, c := range e.DistinctCases(report.Todo) {
		// The student's file has no stub that would show this function's signature.
		if c.Undeclared {
			notes = append(notes, c.Message+".")
		}
	}
	for _, name := range e.Written {
		i := slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Call == name && c.Status == report.Todo })
		if i >= 0 && e.Cases[i].Stub != name {
			stub := e.Cases[i].Stub
			notes = append(notes, fmt.Sprintf("%s is written. To check it, the cases need %s next.", name, stub))
		}
	}
	return notes
}

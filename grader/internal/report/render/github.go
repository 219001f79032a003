package render

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// These escape the two kinds of text in a workflow command: "::error name=PROPERTY::MESSAGE".
var (
	githubMessageEscaper  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubPropertyEscaper = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// GitHub writes a report for the log of a GitHub Actions job: the [Text] report, and then an
// annotation for each exercise that fails. Actions shows only ten annotations for a step, so
// one for each exercise covers more of the course than one for each case would.
func GitHub(w io.Writer, r *report.Report, options Options) error {
	var out bytes.Buffer
	// The action setup-go makes an annotation of every line that looks like a compiler's error.
	// Those would use up the ten before the report's own.
	out.WriteString("::remove-matcher owner=go::\n")
	// The runner obeys commands anywhere in a log, even in what a student printed. So
	// commands are turned off until a token appears that the student cannot guess.
	token := rand.Text()
	fmt.Fprintf(&out, "::stop-commands::%s\n", token)
	if err := Text(&out, r, options); err != nil {
		return err
	}
	fmt.Fprintf(&out, "::%s::\n", token)
	for _, e := range r.Exercises {
		if failures := e.DistinctCases(report.Failed); len(failures) > 0 {
			out.WriteString(githubAnnotation(&e, mainFailure(failures)))
		}
	}
	_, err := out.WriteTo(w)
	return err
}

// githubAnnotation returns the workflow command that shows a failed case as an error. The error
// is placed at the line that the case blames, or else at the top of the exercise's file.
func githubAnnotation(e *report.Exercise, c report.Case) string {
	at := report.Location{File: e.File, Line: 1}
	if c.At != nil {
		at = *c.At
	}
	message := withDependencyNote(e, plain.Failure(c, e.Findings...))
	// The runner also knows an older form of command, which starts with ##[.
	message = strings.ReplaceAll(message, "##[", "# #[")
	return fmt.Sprintf("::error file=%s,line=%d,title=%s::%s\n",
		githubPropertyEscaper.Replace(plain.EscapeLine(at.File)),
		at.Line,
		githubPropertyEscaper.Replace(e.Name+": "+failureTitle(c)),
		githubMessageEscaper.Replace(message))
}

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

var (
	githubMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// GitHub writes the text report for an Actions log, and an annotation for each
// exercise that fails. Actions shows only ten a step, so one each goes furthest.
func GitHub(w io.Writer, r *report.Report, options Options) error {
	var out bytes.Buffer
	// The runner obeys commands anywhere in a log, even in what a student printed.
	token := rand.Text()
	fmt.Fprintf(&out, "::stop-commands::%s\n", token)
	if err := Text(&out, r, options); err != nil {
		return err
	}
	fmt.Fprintf(&out, "::%s::\n", token)
	for _, e := range r.Exercises {
		failures := distinct(&e, report.Failed)
		if len(failures) == 0 {
			continue
		}
		c, at := mostTelling(failures), report.Location{File: e.File, Line: 1}
		if c.At != nil {
			at = *c.At
		}
		message := strings.ReplaceAll(strings.Join(append(advice(&e), plain.Failure(c, e.Findings...)), "\n"), "##[", "# #[")
		fmt.Fprintf(&out, "::error file=%s,line=%d,title=%s::%s\n",
			githubProperty.Replace(plain.EscapeLine(at.File)), at.Line, githubProperty.Replace(e.Name+": "+title(c)), githubMessage.Replace(message))
	}
	_, err := out.WriteTo(w)
	return err
}

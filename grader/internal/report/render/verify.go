package render

import (
	"io"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// Claim writes the result of one check of "grader verify". claim states what should be true
// of the course, and faults lists the evidence against it. The claim holds if there are no faults.
func Claim(w io.Writer, claim string, faults []string, useColor bool) error {
	s := &screen{options: Options{Color: useColor}}
	if len(faults) == 0 {
		s.writeLine(0, s.styledSymbol(report.Passed)+" "+claim)
	} else {
		s.writeLine(0, s.styledSymbol(report.Failed)+" not true: "+claim)
	}
	for _, fault := range faults {
		s.writeLine(caseIndent, strings.ReplaceAll(plain.Escape(fault), "\n", "\n"+strings.Repeat(" ", detailIndent)))
	}
	return s.writeTo(w)
}

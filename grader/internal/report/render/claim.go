package render

import (
	"fmt"
	"io"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// Claim writes one finding of "grader verify": what should hold, and what speaks against it.
func Claim(w io.Writer, text string, faults []string, color bool) error {
	s := &screen{Options: Options{Color: color}}
	if len(faults) == 0 {
		fmt.Fprintln(s, s.mark(report.Passed), text)
	} else {
		fmt.Fprintln(s, s.mark(report.Failed), "not so:", text)
	}
	for _, fault := range faults {
		fmt.Fprintln(s, "   ", strings.ReplaceAll(plain.Escape(fault), "\n", "\n      "))
	}
	_, err := s.WriteTo(w)
	return err
}

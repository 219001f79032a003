package render

import (
	"cmp"
	"encoding/xml"
	"io"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Skipped int         `xml:"skipped,attr"`
	Cases   []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitFailure `xml:"failure"`
	Skipped *junitFailure `xml:"skipped"`
	Out     string        `xml:"system-out,omitempty"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Body    string `xml:",chardata"`
}

// JUnit writes XML for Jenkins, GitLab and the like. An unwritten case is a
// failure, so that stubs never look green, unless its exercise is optional.
func JUnit(w io.Writer, r *report.Report, _ Options) error {
	all := junitSuites{junitCounts: junitCounts{Name: plain.EscapeLine(r.Course)}}
	for _, e := range r.Exercises {
		suite := junitSuite{junitCounts: junitCounts{Name: e.Name, Tests: len(e.Cases)}}
		for _, c := range e.Cases {
			out := junitCase{Class: e.Name, Name: plain.EscapeLine(c.Name)}
			failure := &junitFailure{Message: plain.EscapeLine(c.Message), Body: plain.Failure(c, e.FindingsFor(c)...)}
			switch {
			case c.Status == report.Passed && c.Bits != nil:
				out.Out = plain.Bits(c.Bits)
			case c.Status == report.Passed:
			case e.Optional && c.Status != report.Failed:
				out.Skipped = failure
				suite.Skipped++
			default:
				out.Failure, failure.Type = failure, cmp.Or(string(c.Reason), string(c.Status))
				suite.Failures++
			}
			suite.Cases = append(suite.Cases, out)
		}
		all.Tests, all.Failures, all.Suites = all.Tests+suite.Tests, all.Failures+suite.Failures, append(all.Suites, suite)
	}
	data, err := xml.MarshalIndent(all, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(data)+"\n")
	return err
}

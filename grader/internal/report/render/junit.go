package render

import (
	"cmp"
	"encoding/xml"
	"io"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// junitAttributes are the attributes that the testsuites and testsuite elements share.
type junitAttributes struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"` // always 0, because every problem counts as a failure
}

// junitSuites is the root element, which stands for the course.
type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitAttributes
	Suites []junitSuite `xml:"testsuite"`
}

// A junitSuite is the element for one exercise.
type junitSuite struct {
	junitAttributes
	Skipped int         `xml:"skipped,attr"`
	Cases   []junitCase `xml:"testcase"`
}

// A junitCase is the element for one case. A case that passed has neither Failure nor Skipped.
type junitCase struct {
	Class   string        `xml:"classname,attr"` // the name of the exercise
	Name    string        `xml:"name,attr"`
	Failure *junitProblem `xml:"failure"`
	Skipped *junitProblem `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

// A junitProblem is the content of a failure element or a skipped element.
type junitProblem struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"` // the reason of a failure, or else the status of its case
	Body    string `xml:",chardata"`
}

// JUnit writes a report as JUnit XML, which Jenkins, GitLab and similar systems read. An
// unwritten or blocked case counts as a failure, so that stubs never look like a success.
// In an optional exercise, such a case counts as skipped instead.
func JUnit(w io.Writer, r *report.Report, _ Options) error {
	root := junitSuites{junitAttributes: junitAttributes{Name: plain.EscapeLine(r.Course)}}
	for _, e := range r.Exercises {
		suite := newJUnitSuite(&e)
		root.Tests += suite.Tests
		root.Failures += suite.Failures
		root.Suites = append(root.Suites, suite)
	}
	data, err := xml.MarshalIndent(root, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(data)+"\n")
	return err
}

// newJUnitSuite converts an exercise and its cases to a testsuite element.
func newJUnitSuite(e *report.Exercise) junitSuite {
	suite := junitSuite{junitAttributes: junitAttributes{Name: e.Name, Tests: len(e.Cases)}}
	for _, c := range e.Cases {
		element := junitCase{Class: e.Name, Name: plain.EscapeLine(c.Name)}
		problem := &junitProblem{Message: plain.EscapeLine(c.Message), Body: plain.Failure(c, e.FindingsFor(c)...)}
		switch {
		case c.Status == report.Passed:
			element.Output = bitsOf(c)
		case e.Optional && c.Status != report.Failed:
			element.Skipped = problem
			suite.Skipped++
		default:
			problem.Type = cmp.Or(string(c.Reason), string(c.Status))
			element.Failure = problem
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, element)
	}
	return suite
}

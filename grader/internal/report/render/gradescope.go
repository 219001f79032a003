package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// gradescopeResults is the content of Gradescope's results.json.
type gradescopeResults struct {
	Score        float64          `json:"score"`
	Output       string           `json:"output"` // the text above the tests, which students see at once
	OutputFormat string           `json:"output_format"`
	TestFormat   string           `json:"test_output_format"`
	NameFormat   string           `json:"test_name_format"`
	Tests        []gradescopeTest `json:"tests"`
}

// A gradescopeTest is the result of one case in results.json.
type gradescopeTest struct {
	Name       string        `json:"name"`
	Number     string        `json:"number"` // the position of the exercise and of the case, as in 2.1
	Score      float64       `json:"score"`
	MaxScore   float64       `json:"max_score"`
	Status     report.Status `json:"status"` // Passed or Failed, since Gradescope knows no other
	Output     string        `json:"output,omitempty"`
	Visibility string        `json:"visibility"` // when students may see the test
}

// Gradescope writes a report as the results.json of a Gradescope autograder. It declares all
// output to be plain text, because Gradescope would otherwise treat what a student printed as HTML.
func Gradescope(w io.Writer, r *report.Report, _ Options) error {
	results := gradescopeResults{Score: r.Score, OutputFormat: "text", TestFormat: "text", NameFormat: "text"}
	overview := slices.Clone(r.Notes)
	for i, e := range r.Exercises {
		for j, c := range e.Cases {
			results.Tests = append(results.Tests, newGradescopeTest(&e, c, fmt.Sprintf("%d.%d", i+1, j+1)))
		}
		overview = append(overview, gradescopeOverview(&e))
	}
	overview = append(overview, "sandbox: "+r.Sandbox)
	results.Output = plain.Escape(strings.Join(overview, "\n"))
	return writeJSON(w, results)
}

// newGradescopeTest converts a case of the exercise e to a test with the given number. Students
// see the test of a hidden case only after the grades are published.
func newGradescopeTest(e *report.Exercise, c report.Case, number string) gradescopeTest {
	test := gradescopeTest{
		Name:       e.Name + ": " + plain.EscapeLine(c.Name),
		Number:     number,
		Score:      c.Score,
		MaxScore:   c.MaxScore,
		Visibility: "visible",
	}
	if c.Hidden {
		test.Visibility = "after_published"
	}
	if c.Status == report.Passed {
		test.Status = report.Passed
		test.Output = bitsOf(c)
	} else {
		test.Status = report.Failed
		test.Output = withDependencyNote(e, plain.Failure(c, e.FindingsFor(c)...))
	}
	return test
}

// gradescopeOverview returns a line that says how many of an exercise's cases pass. Students
// see the line at once, so it does not count hidden cases.
func gradescopeOverview(e *report.Exercise) string {
	var passed, visible int
	for _, c := range e.Cases {
		if c.Hidden {
			continue
		}
		visible++
		if c.Status == report.Passed {
			passed++
		}
	}
	line := fmt.Sprintf("%s: %d of %d visible cases pass", e.Name, passed, visible)
	if e.Optional {
		line += " (optional)"
	}
	if len(e.Borrowed) > 0 {
		line += ". " + dependencyNote(e)
	}
	return line
}

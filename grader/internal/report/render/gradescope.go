package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

type gradescopeResults struct {
	Score        float64          `json:"score"`
	Output       string           `json:"output"`
	OutputFormat string           `json:"output_format"`
	TestFormat   string           `json:"test_output_format"`
	NameFormat   string           `json:"test_name_format"`
	Tests        []gradescopeTest `json:"tests"`
}

type gradescopeTest struct {
	Name       string        `json:"name"`
	Number     string        `json:"number"`
	Score      float64       `json:"score"`
	MaxScore   float64       `json:"max_score"`
	Status     report.Status `json:"status"`
	Output     string        `json:"output,omitempty"`
	Visibility string        `json:"visibility"`
}

// Gradescope writes results.json. Every format in it is text, or Gradescope
// would take what a student printed for HTML.
func Gradescope(w io.Writer, r *report.Report, _ Options) error {
	results := gradescopeResults{Score: r.Score, OutputFormat: "text", TestFormat: "text", NameFormat: "text"}
	// Students see this at once, so it counts visible cases only.
	var overview []string
	for i, e := range r.Exercises {
		passed, visible := 0, 0
		for j, c := range e.Cases {
			test := gradescopeTest{
				Name: e.Name + ": " + plain.EscapeLine(c.Name), Number: fmt.Sprintf("%d.%d", i+1, j+1),
				Score: c.Score, MaxScore: c.MaxScore, Status: report.Passed, Visibility: "after_published",
			}
			if c.Status != report.Passed {
				test.Status, test.Output = report.Failed, strings.Join(append(advice(&e), plain.Failure(c, e.FindingsFor(c)...)), "\n")
			} else if c.Bits != nil {
				test.Output = plain.Bits(c.Bits)
			}
			if !c.Hidden {
				test.Visibility, visible = "visible", visible+1
				if c.Status == report.Passed {
					passed++
				}
			}
			results.Tests = append(results.Tests, test)
		}
		line := fmt.Sprintf("%s: %d of %d visible cases pass", e.Name, passed, visible)
		if e.Optional {
			line += " (optional)"
		}
		if len(e.Borrowed) > 0 {
			line += ". " + advice(&e)[0]
		}
		overview = append(overview, line)
	}
	results.Output = plain.Escape(strings.Join(slices.Concat(r.Notes, overview, []string{"sandbox: " + r.Sandbox}), "\n"))
	return writeJSON(w, results)
}

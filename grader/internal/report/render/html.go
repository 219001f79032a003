package render

import (
	_ "embed"
	"html/template"
	"io"
	"math"
	"math/big"
	"sync"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/kit"
)

var (
	//go:embed style.css
	styleSheet string
	//go:embed parts.html
	partsTemplate string
	//go:embed report.html
	reportTemplate string
)

// reportPage returns the parsed template of a report's page.
var reportPage = sync.OnceValue(func() *template.Template { return parseResultPage(reportTemplate) })

// HTML writes a report as one web page that needs no other file and runs no script.
func HTML(w io.Writer, r *report.Report, _ Options) error { return reportPage().Execute(w, r) }

// ParsePage parses the template of a web page, and panics if the template is invalid. The
// template can call funcs, and these functions that all of the grader's pages share:
//
//	style    returns the shared style sheet
//	safe     makes control characters visible, with [plain.Escape]
//	points   formats a score, with [plain.Points]
//	percent  returns its first argument as a percentage of its second
//
// The template package escapes HTML itself, whether or not safe is called.
func ParsePage(text string, funcs template.FuncMap) *template.Template {
	shared := template.FuncMap{
		"style":   func() template.CSS { return template.CSS(styleSheet) },
		"safe":    plain.Escape,
		"points":  plain.Points,
		"percent": percent,
	}
	return template.Must(template.New("").Funcs(shared).Funcs(funcs).Parse(text))
}

// parseResultPage is like [ParsePage], for the page of a report or a replay. The template can
// also use the templates in parts.html and the functions that describe results.
func parseResultPage(text string) *template.Template {
	return ParsePage(partsTemplate+text, template.FuncMap{
		"bitBars":           bitBars,
		"bitsOf":            bitsOf,
		"dependencyNote":    dependencyNote,
		"exerciseRemark":    exerciseRemark,
		"expandedCaseName":  expandedCaseName,
		"failureTitle":      failureTitle,
		"finalScoreLines":   finalScoreLines,
		"fixFirstNote":      fixFirstNote,
		"formatScore":       formatScore,
		"hiddenReason":      hiddenReason,
		"hint":              plain.Hint,
		"nextStep":          nextStep,
		"pictureSVG":        pictureSVG,
		"scoreSummary":      scoreSummary,
		"splitAtDifference": splitAtDifference,
		"statusSymbol":      statusSymbol,
		"stubNotes":         stubNotes,
	})
}

// expandedCaseName returns the name of the failed case whose details are open when the page
// loads. It returns "" if no case failed, or if another exercise has to be fixed first.
func expandedCaseName(e *report.Exercise) string {
	failures := e.DistinctCases(report.Failed)
	if len(failures) == 0 || e.FixFirst != "" {
		return ""
	}
	return mainFailure(failures).Name
}

// pictureSVG returns a picture's SVG as trusted HTML. The course's kit draws the picture,
// and is responsible for escaping any of the student's text in it.
func pictureSVG(p kit.Picture) template.HTML { return template.HTML(p.SVG) }

// percent returns part as a percentage of whole, rounded to one decimal. It returns 0 if whole is 0.
func percent(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return math.Round(1000*part/whole) / 10
}

// toFloat returns the float64 that is nearest to n.
func toFloat(n *big.Int) float64 {
	f, _ := n.Float64()
	return f
}

// A bitBar is one bar of the chart that compares bit counts.
type bitBar struct {
	Label   string
	Color   report.Status // the bar has the color that the style sheet gives this status
	Count   string
	Percent float64 // the length of the bar, relative to the longest bar of the chart
}

// bitBars returns the bars for the student's, the optimal and the fixed-length bit count.
// The student's bar has the color of a failure unless its count is the optimal one.
func bitBars(b *kit.Bits) []bitBar {
	longest := max(toFloat(b.Used), toFloat(b.Optimal), toFloat(b.Fixed))
	newBar := func(label string, color report.Status, count *big.Int) bitBar {
		return bitBar{Label: label, Color: color, Count: plain.Number(count), Percent: percent(toFloat(count), longest)}
	}
	studentColor := report.Failed
	if b.Used.Cmp(b.Optimal) == 0 {
		studentColor = report.Passed
	}
	return []bitBar{
		newBar("yours", studentColor, b.Used),
		newBar("optimal", report.Passed, b.Optimal),
		newBar("fixed-length", report.Todo, b.Fixed),
	}
}

// A highlightedText is a text that is split around one highlighted character.
type highlightedText struct{ Before, Highlighted, After string }

// splitAtDifference splits text around the character that starts at the byte offset, which is where text
// first differs from another answer. If offset is 0 or outside the text, all of the text is in Before.
func splitAtDifference(text string, offset int) highlightedText {
	if offset <= 0 || offset >= len(text) {
		return highlightedText{Before: text}
	}
	_, size := utf8.DecodeRuneInString(text[offset:])
	return highlightedText{Before: text[:offset], Highlighted: text[offset : offset+size], After: text[offset+size:]}
}

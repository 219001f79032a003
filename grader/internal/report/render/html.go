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
	style string
	//go:embed parts.html
	partsHTML string
	//go:embed report.html
	reportHTML string
)

// Page parses a template that can use the style and helpers that all pages share.
func Page(text string, funcs template.FuncMap) *template.Template {
	shared := template.FuncMap{
		"style": func() template.CSS { return template.CSS(style) }, "safe": plain.Escape, "points": plain.Points, "percent": percent,
	}
	return template.Must(template.New("").Funcs(shared).Funcs(funcs).Parse(text))
}

// gradePage is Page with the parts that show a verdict.
func gradePage(text string) *template.Template {
	return Page(partsHTML+text, template.FuncMap{
		"score": score, "summary": summary, "standing": standing, "advice": advice, "distinct": distinct,
		"bits": plain.Bits, "bars": bars, "marked": marked, "symbol": symbol, "title": title, "hiddenReason": hiddenReason,
		"nextStep": nextStep, "final": final, "waiting": waiting, "hint": plain.Hint,
		"first": func(e *report.Exercise) string {
			if failures := distinct(e, report.Failed); len(failures) > 0 && e.FixFirst == "" {
				return mostTelling(failures).Name
			}
			return ""
		},
		// A kit draws its own pictures, and escapes the student's text in them.
		"picture": func(p kit.Picture) template.HTML { return template.HTML(p.SVG) },
	})
}

var reportPage = sync.OnceValue(func() *template.Template { return gradePage(reportHTML) })

// HTML writes one page that needs no other file and runs no script.
func HTML(w io.Writer, r *report.Report, _ Options) error { return reportPage().Execute(w, r) }

func percent(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return math.Round(1000*part/whole) / 10
}

type bar struct {
	Label, Class, Count string
	Percent             float64
}

func bars(b *kit.Bits) []bar {
	size := func(n *big.Int) float64 { f, _ := n.Float64(); return f }
	of := func(label, class string, n *big.Int) bar {
		return bar{label, class, plain.Number(n), percent(size(n), max(size(b.Used), size(b.Optimal), size(b.Fixed)))}
	}
	class := report.Failed
	if b.Used.Cmp(b.Optimal) == 0 {
		class = report.Passed
	}
	return []bar{of("yours", string(class), b.Used), of("optimal", "passed", b.Optimal), of("fixed-length", "todo", b.Fixed)}
}

// marked splits text around the character at its first difference.
func marked(text string, same int) (parts struct{ Before, At, After string }) {
	parts.Before = text
	if same > 0 && same < len(text) {
		_, size := utf8.DecodeRuneInString(text[same:])
		parts.Before, parts.At, parts.After = text[:same], text[same:same+size], text[same+size:]
	}
	return parts
}

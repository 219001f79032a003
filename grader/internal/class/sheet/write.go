package sheet

import (
	"bytes"
	"encoding/csv"
	"regexp"

	"example.com/huffgrade/grader/internal/report/plain"
)

// Encode returns a CSV file that Excel opens as it should.
func Encode(records [][]string) ([]byte, error) {
	// Excel takes a file for UTF-8 only if it has the mark.
	out := bytes.NewBufferString("\ufeff")
	w := csv.NewWriter(out)
	w.UseCRLF = true
	err := w.WriteAll(records)
	return out.Bytes(), err
}

// Where the decimal mark is a comma, Excel starts a new cell at each semicolon.
var formula = regexp.MustCompile(`(^|;)([\s\p{Z}"]*[=+\-@＝＋－＠])`)

// EscapeFormula keeps a spreadsheet from taking text for a formula.
func EscapeFormula(text string) string {
	return formula.ReplaceAllString(plain.EscapeLine(text), "$1'$2")
}

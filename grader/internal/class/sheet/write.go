package sheet

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"strings"

	"example.com/huffgrade/grader/internal/report/plain"
)

// WithColumn returns the bytes of the sheet's file with some cells of one column replaced. The keys
// of texts are indexes into s.Rows, and its values must not contain quotation marks or line breaks.
// Every other byte stays as it was, and so does the encoding. The Sheet itself does not change.
func (s *Sheet) WithColumn(column int, texts map[int]string) ([]byte, error) {
	separator := string(s.separator)
	var out strings.Builder
	copied := 0 // the offset in s.text up to which out is complete
	for i, row := range s.Rows {
		text, ok := texts[i]
		if !ok {
			continue
		}
		old := row.cells[min(column, len(row.cells)-1)]
		wasQuoted := strings.HasPrefix(s.text[old.start:], `"`)
		if wasQuoted || strings.Contains(text, separator) {
			text = `"` + text + `"`
		}
		// A row may leave out its last cells if they are empty. The text then goes after the row's end.
		if missing := column + 1 - len(row.cells); missing > 0 {
			old.start = old.end
			text = strings.Repeat(separator, missing) + text
		}
		out.WriteString(s.text[copied:old.start] + text)
		copied = old.end
	}
	return s.format.Encode(out.String() + s.text[copied:])
}

// Encode returns the records as a CSV file that Excel opens correctly. The file has CRLF line ends,
// and starts with a byte-order mark because Excel does not otherwise read it as UTF-8.
func Encode(records [][]string) ([]byte, error) {
	out := bytes.NewBufferString(byteOrderMark)
	w := csv.NewWriter(out)
	w.UseCRLF = true
	err := w.WriteAll(records)
	return out.Bytes(), err
}

// formulaStart matches a character that starts a formula, at the start of the text or after a
// semicolon. In countries where the decimal mark is a comma, Excel starts a new cell at each semicolon.
var formulaStart = regexp.MustCompile(`(^|;)([\s\p{Z}"]*[=+\-@＝＋－＠])`)

// EscapeFormula returns text as one line that a spreadsheet will not run as a formula.
// It escapes control characters, and puts an apostrophe wherever a formula could start.
func EscapeFormula(text string) string {
	return formulaStart.ReplaceAllString(plain.EscapeLine(text), "$1'$2")
}

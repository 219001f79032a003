package platform

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"example.com/huffgrade/grader/internal/textfile"
)

// A sheet is a CSV file whose cells can be replaced with all else left byte for byte.
type sheet struct {
	text      string
	format    textfile.Format
	separator byte
	rows      []row
}

type row struct {
	line  int
	cells []cell
}

type cell struct {
	text     string
	from, to int // in the sheet's text, quotes included
}

func (r row) at(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return tidy(r.cells[column].text)
}

// tidy makes each run of white space, no-break spaces included, one space.
func tidy(text string) string { return strings.Join(strings.Fields(text), " ") }

var (
	loneCR   = regexp.MustCompile(`\r([^\n]|$)`)
	headings = regexp.MustCompile(`(?m)^[^,;\t\n]+([,;\t])[^,;\t\n]+[,;\t]`)
)

func readSheet(data []byte) (*sheet, error) {
	s := &sheet{separator: ','}
	s.text, s.format = textfile.Decode(data)
	if again, err := s.format.Encode(s.text); err != nil || !bytes.Equal(again, data) {
		return nil, errors.New("1: this is not text in a known encoding; download it again, or save it as CSV UTF-8")
	}
	// The parser wants LF. Nothing moves, so its offsets hold for the text itself.
	parsed := s.text
	for loneCR.MatchString(parsed) {
		parsed = loneCR.ReplaceAllString(parsed, "\n$1")
	}
	starts := []int{0}
	for line := range strings.Lines(parsed) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	// The first two headings never hold a separator, unlike an assignment's title.
	if match := headings.FindStringSubmatch(parsed); match != nil {
		s.separator = match[1][0]
	}
	reader := csv.NewReader(strings.NewReader(parsed))
	reader.Comma, reader.FieldsPerRecord = rune(s.separator), -1
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return s, nil
		} else if parseErr, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("%d: this is not CSV (%w); download it again, and do not save it as a workbook", parseErr.Line, parseErr.Err)
		}
		var r row
		r.line, _ = reader.FieldPos(0)
		end := len(strings.TrimRight(parsed[:reader.InputOffset()], "\r\n"))
		for i, text := range record {
			line, column := reader.FieldPos(i)
			from := starts[line-1] + column - 1
			if i > 0 {
				r.cells[i-1].to = from - 1
			}
			r.cells = append(r.cells, cell{text, from, end})
		}
		s.rows = append(s.rows, r)
	}
}

// with returns the file with new text in one column of some rows, given by number.
func (s *sheet) with(column int, texts map[int]string) ([]byte, error) {
	var out strings.Builder
	done := 0
	for i, r := range s.rows {
		text, ok := texts[i]
		if !ok {
			continue
		}
		c := r.cells[min(column, len(r.cells)-1)]
		if strings.ContainsRune(text, rune(s.separator)) || strings.HasPrefix(s.text[c.from:], `"`) {
			text = `"` + text + `"`
		}
		// A row may stop short of its empty cells.
		if missing := column + 1 - len(r.cells); missing > 0 {
			c.from, text = c.to, strings.Repeat(string(s.separator), missing)+text
		}
		out.WriteString(s.text[done:c.from] + text)
		done = c.to
	}
	return s.format.Encode(out.String() + s.text[done:])
}

// Package sheet reads a CSV file, its numbers and its times, however a spreadsheet saved them.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/textfile"
)

// A Sheet is a CSV file whose cells can be replaced with all else left byte for byte.
type Sheet struct {
	Rows []Row

	text      string
	format    textfile.Format
	separator byte
}

// A Row is one record.
type Row struct {
	Line  int
	cells []cell
}

type cell struct {
	text     string
	from, to int // in the sheet's text, quotes included
}

// Len returns how many cells there are.
func (r Row) Len() int { return len(r.cells) }

// Blank reports whether every cell is empty.
func (r Row) Blank() bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return Tidy(c.text) != "" })
}

// Raw returns a cell's text, or "" if there is no such cell.
func (r Row) Raw(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column].text
}

// At is Raw, tidied.
func (r Row) At(column int) string { return Tidy(r.Raw(column)) }

// Find returns the first column that holds one of the texts, in any case, or else -1.
func (r Row) Find(texts ...string) int {
	for i := range r.cells {
		for _, text := range texts {
			if strings.EqualFold(r.At(i), text) {
				return i
			}
		}
	}
	return -1
}

// Tidy makes each run of white space, no-break spaces included, one space.
func Tidy(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(text, "\ufeff", "")), " ")
}

var number = regexp.MustCompile(`^([+-]?)(\d{1,3}(?:[ .,']\d{3})+?|\d*)(?:[.,](\d+))?$`)

// Number reads a decimal point or comma, and groups of thousands before one.
func Number(text string) (float64, bool) {
	text = strings.Replace(text, "−", "-", 1)
	if mark := strings.LastIndexAny(text, ".,"); mark >= 0 && number.MatchString(text) {
		text = strings.NewReplacer(".", "", ",", "", " ", "", "'", "").Replace(text[:mark]) + "." + text[mark+1:]
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil && number.MatchString(text)
}

var (
	loneCR   = regexp.MustCompile(`\r([^\n]|$)`)
	headings = regexp.MustCompile(`(?m)^[^,;\t\n]+([,;\t])[^,;\t\n]+([,;\t]|$)`)
)

// Read reads a file. Its errors start with the path.
func Read(path string) (*Sheet, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > 32<<20 {
		return nil, fmt.Errorf("%s: there is no CSV file of at most 32 MiB here; check the name", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", path, err)
	}
	return s, nil
}

func parse(data []byte) (*Sheet, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, errors.New("1: this is a spreadsheet's workbook; download the CSV export instead, or save this as CSV UTF-8")
	}
	s := &Sheet{separator: ','}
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
			return nil, fmt.Errorf("%d: this is not CSV (%w); mend its quotation marks, or download or save it again", parseErr.StartLine, parseErr.Err)
		}
		var r Row
		r.Line, _ = reader.FieldPos(0)
		end := len(strings.TrimRight(parsed[:reader.InputOffset()], "\r\n"))
		for i, text := range record {
			line, column := reader.FieldPos(i)
			from := starts[line-1] + column - 1
			if i > 0 {
				r.cells[i-1].to = from - 1
			}
			r.cells = append(r.cells, cell{text, from, end})
		}
		s.Rows = append(s.Rows, r)
	}
}

// With returns the file with new text in one column of some rows, given by number.
func (s *Sheet) With(column int, texts map[int]string) ([]byte, error) {
	var out strings.Builder
	done := 0
	for i, r := range s.Rows {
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

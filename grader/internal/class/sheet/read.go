package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"example.com/huffgrade/grader/internal/textfile"
)

// maxFileBytes is the size of the largest file that [Read] accepts.
const maxFileBytes = 32 << 20

// Read parses the CSV file at path, and works out the file's encoding, line ends and separator.
// An error names the path and, if the mistake is in the file's content, the line.
func Read(path string) (*Sheet, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > maxFileBytes {
		return nil, fmt.Errorf("%s: there is no CSV file of at most %d MiB here; check the name",
			path, maxFileBytes>>20)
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

// parse parses the bytes of a CSV file. It refuses a file that could not be written back byte
// for byte. An error starts with a line number and a colon.
func parse(data []byte) (*Sheet, error) {
	if isWorkbook(data) {
		return nil, errors.New("1: this is a spreadsheet's workbook; " +
			"download the CSV export instead, or save this as CSV UTF-8")
	}
	text, format := textfile.Decode(data)
	if encoded, err := format.Encode(text); err != nil || !bytes.Equal(encoded, data) {
		return nil, errors.New("1: this is not text in a known encoding; download it again, or save it as CSV UTF-8")
	}
	// Package csv does not end a line at a lone CR. Replacing each with LF moves no byte,
	// so offsets in the result are also offsets in text.
	withLF := replaceLoneCRs(text)
	separator := detectSeparator(withLF)
	rows, err := parseRows(withLF, separator)
	if err != nil {
		return nil, err
	}
	return &Sheet{Rows: rows, text: text, format: format, separator: separator}, nil
}

// isWorkbook reports whether data starts like a spreadsheet program's own file, such as .xlsx or .xls.
func isWorkbook(data []byte) bool {
	const zipSignature, xlsSignature = "PK\x03\x04", "\xd0\xcf\x11\xe0"
	return bytes.HasPrefix(data, []byte(zipSignature)) || bytes.HasPrefix(data, []byte(xlsSignature))
}

// loneCR matches a carriage return that no line feed follows, and captures the next character.
var loneCR = regexp.MustCompile(`\r([^\n]|$)`)

// replaceLoneCRs returns text with a line feed in place of each carriage return that is not part of a CRLF.
func replaceLoneCRs(text string) string {
	// Matches cannot overlap, so a run of carriage returns takes more than one pass.
	for loneCR.MatchString(text) {
		text = loneCR.ReplaceAllString(text, "\n$1")
	}
	return text
}

// firstTwoCells matches a line whose first two cells are not empty, and captures the separator between them.
var firstTwoCells = regexp.MustCompile(`(?m)^[^,;\t\n]+([,;\t])[^,;\t\n]+([,;\t]|$)`)

// detectSeparator returns the comma, semicolon or tab between the first two headings of a CSV text,
// or a comma if no line starts with two filled cells. Later headings are not counted, because an
// assignment's title may contain any of the three characters.
func detectSeparator(text string) byte {
	if match := firstTwoCells.FindStringSubmatch(text); match != nil {
		return match[1][0]
	}
	return ','
}

// parseRows splits a CSV text into rows, which may differ in length, and records each cell's offsets.
// An error starts with a line number and a colon.
func parseRows(text string, separator byte) ([]Row, error) {
	lineStarts := []int{0}
	for line := range strings.Lines(text) {
		lineStarts = append(lineStarts, lineStarts[len(lineStarts)-1]+len(line))
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = rune(separator)
	reader.FieldsPerRecord = -1

	var rows []Row
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if parseErr, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("%d: this is not CSV (%w); fix its quotation marks, or download or save it again",
				parseErr.StartLine, parseErr.Err)
		}
		var row Row
		row.Line, _ = reader.FieldPos(0)
		rowEnd := len(strings.TrimRight(text[:reader.InputOffset()], "\r\n"))
		for i, value := range record {
			line, column := reader.FieldPos(i)
			start := lineStarts[line-1] + column - 1
			if i > 0 {
				row.cells[i-1].end = start - 1 // The previous cell ends at the separator.
			}
			row.cells = append(row.cells, cell{text: value, start: start, end: rowEnd})
		}
		rows = append(rows, row)
	}
}

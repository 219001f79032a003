// Package sheet reads and writes CSV files. It accepts a file, and the numbers and times in its
// cells, in the many forms that spreadsheet programs save in different countries.
package sheet

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"example.com/huffgrade/grader/internal/textfile"
)

// A Sheet is a parsed CSV file. It remembers where each cell is in the file, so that
// [Sheet.WithColumn] can replace some cells and leave every other byte as it was.
type Sheet struct {
	// Rows holds the file's records in order. An empty line is not a record.
	Rows []Row

	text      string          // the whole file, decoded to UTF-8
	format    textfile.Format // the encoding that turns text back into the file's bytes
	separator byte            // the character between cells: a comma, a semicolon or a tab
}

// A Row is one record of a CSV file. Its columns are numbered from 0.
type Row struct {
	// Line is the line of the file on which the record starts, counting from 1.
	Line  int
	cells []cell
}

// A cell is one field of a record.
type cell struct {
	text       string // the field's value, without the quotation marks around it
	start, end int    // the field's byte offsets in the sheet's text, quotation marks included
}

// Len returns the number of cells in the row.
func (r Row) Len() int { return len(r.cells) }

// Blank reports whether every cell in the row is empty or holds only white space.
func (r Row) Blank() bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return NormalizeSpace(c.text) != "" })
}

// RawCell returns the text of the cell in the given column, with its white space and line breaks.
// It returns "" if the row has no such column, which includes the -1 that [Row.FindColumn] may return.
func (r Row) RawCell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column].text
}

// Cell returns the text of the cell in the given column, with its white space normalized by [NormalizeSpace].
// It returns "" if the row has no such column, which includes the -1 that [Row.FindColumn] may return.
func (r Row) Cell(column int) string { return NormalizeSpace(r.RawCell(column)) }

// FindColumn returns the first column whose cell equals one of the texts, or -1 if there is none.
// It ignores letter case, and extra white space and full-width forms in the cell.
func (r Row) FindColumn(texts ...string) int {
	for column := range r.cells {
		cell := width.Fold.String(r.Cell(column))
		for _, text := range texts {
			if strings.EqualFold(cell, text) {
				return column
			}
		}
	}
	return -1
}

// byteOrderMark is the invisible character with which a file may declare its encoding.
const byteOrderMark = "\ufeff"

// NormalizeSpace returns text without byte-order marks and without white space at either end. Every other
// run of white space, including no-break spaces and line breaks, becomes one space.
func NormalizeSpace(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(text, byteOrderMark, "")), " ")
}

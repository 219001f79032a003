package platform

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A Grade is what [Gradebook.Fill] needs to know about one student's result.
type Grade struct {
	// Score is the student's final score, out of the course's maximum.
	Score float64
	// Withheld is true if the score must not be written. Problem then says why.
	Withheld bool
	// Problem is a clause that says why the score may be wrong, such as "the upload could not be read", or "".
	Problem string
}

// Fill returns the gradebook's file with the grades in its chosen column, and every other byte as it was.
// A grade goes to the rows that [Gradebook.Match] and [Gradebook.AssignRow] have given to its student.
// Scores are scaled from maxScore to the column's maximum, and rounded down to two decimals.
//
// The remarks tell staff how many grades were written, how students were matched, and which rows need a look.
func (b *Gradebook) Fill(grades map[*Student]Grade, maxScore float64) (filled []byte, remarks []string, err error) {
	f := filler{book: b, scale: 1, decimalMark: b.columnDecimalMark(), cells: map[int]string{}}
	if b.maximumRemark != "" {
		f.remarkf("%s", b.maximumRemark)
	}
	switch {
	case b.maximum > 0 && maxScore > 0 && b.maximum != maxScore:
		f.scale = b.maximum / maxScore
		f.remarkf("scores are scaled from %s to the column's %s points",
			plain.Points(maxScore), plain.Points(b.maximum))
	case b.maximum == 0:
		f.remarkf("the column gives no maximum, so scores are out of %s", plain.Points(maxScore))
	}
	f.remarks = append(f.remarks, b.matchRemarks...)
	for _, row := range b.rows {
		f.fillRow(row, grades)
	}
	summary := fmt.Sprintf("%s filled in under %q, for %s",
		plain.Plural(len(f.cells), "grade"), b.header.Cell(b.column), b.platform)
	filled, err = b.sheet.WithColumn(b.column, f.cells)
	return filled, append([]string{summary}, f.remarks...), err
}

// existingGrade returns the text that the row has in the column to fill in, as it was exported.
func (b *Gradebook) existingGrade(row *gradebookRow) string {
	return b.sheet.Rows[row.index].Cell(b.column)
}

// columnDecimalMark returns the decimal mark to write: that of the column's maximum, or else that of the
// first existing grade that has one, or else ".".
func (b *Gradebook) columnDecimalMark() string {
	mark := b.decimalMark
	for _, row := range b.rows {
		mark = cmp.Or(mark, decimalMarkOf(b.existingGrade(row)))
	}
	return cmp.Or(mark, ".")
}

// A filler holds the state of one call of [Gradebook.Fill].
type filler struct {
	book        *Gradebook
	scale       float64 // the factor that converts a score to the column's points
	decimalMark string
	cells       map[int]string // the new text of each cell, by the index of its row in the sheet
	remarks     []string
}

// remarkf formats a remark and adds it to f.remarks.
func (f *filler) remarkf(format string, args ...any) {
	f.remarks = append(f.remarks, fmt.Sprintf(format, args...))
}

// fillRow records the grade of the row's student in f.cells, or adds a remark that says why the row gets none.
func (f *filler) fillRow(row *gradebookRow, grades map[*Student]Grade) {
	if len(row.students) == 0 {
		f.remarkf("in the gradebook, but not graded: %s", row.label())
		return
	}
	grade := grades[row.students[0]]
	existing := f.book.existingGrade(row)
	isExcused := strings.EqualFold(existing, "EX") || strings.EqualFold(existing, "N/A")
	switch {
	case len(row.students) > 1:
		f.remarkf("left as it was, since several uploads match: %s", row.label())
	case grade.Withheld:
		f.remarkf("left as it was, since %s: %s", grade.Problem, row.label())
	case row.locked:
		f.remarkf("left as it was, since the grade is locked: %s", row.label())
	case isExcused:
		f.remarkf("left as %s: %s", existing, row.label())
	default:
		f.writeGrade(row, grade)
	}
}

// ungradedTexts are what a gradebook's cell may hold while it has no grade.
var ungradedTexts = []string{"", "Needs Grading", "In Progress"}

// writeGrade records the scaled grade for the row in f.cells. It adds a remark if that changes an
// existing grade, and another if there is any reason for staff to check the new one.
func (f *filler) writeGrade(row *gradebookRow, grade Grade) {
	score, _ := sheet.ParseNumber(plain.Points(grade.Score * f.scale))
	text := strings.Replace(strconv.FormatFloat(score, 'f', 2, 64), ".", f.decimalMark, 1)
	f.cells[row.index] = text

	existing := f.book.existingGrade(row)
	oldScore, isNumber := sheet.ParseNumber(existing)
	isUnchanged := isNumber && oldScore == score
	if !isUnchanged && !slices.Contains(ungradedTexts, existing) {
		f.remarkf("changed from %s to %s: %s", plain.EscapeLine(existing), text, row.label())
	}

	reasons := append([]string{grade.Problem, row.remark}, row.students[0].Warnings...)
	if f.book.maximum > 0 && score > f.book.maximum {
		reasons = append(reasons, "it is above the column's maximum, so the import may skip it")
	}
	reasons = slices.DeleteFunc(reasons, func(reason string) bool { return reason == "" })
	if len(reasons) > 0 {
		f.remarkf("filled in, but check %s: %s", row.label(), plain.EscapeLine(strings.Join(reasons, "; ")))
	}
}

package term

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/textfile"
)

// An adjustmentFile is a CSV file that staff give with --adjust.
type adjustmentFile struct {
	path           string
	rows           []adjustment
	ignoredColumns []string // the unknown headings whose columns seem to hold only the staff's own notes
}

// An adjustment is what staff decided about one student. It is one row of an adjustment file,
// or several rows about the same student after they are merged.
type adjustment struct {
	path         string     // the file that holds the first row
	line         int        // the line of the file on which the first row starts
	student      string     // the student's name, id or e-mail address, as staff typed it
	score        *float64   // the final score, or nil if staff did not set one
	bonus        *float64   // the points to add after any penalty, which may be negative, or nil
	due          sheet.Time // the student's own deadline, if it is known
	gradebookIDs []string   // the ids, logins or e-mail addresses of the gradebook rows that get the grade
	comment      string     // the text to show to the student

	// pointsTexts holds the row's score and bonus as they were written.
	pointsTexts []string
}

// position returns the file and the line of the adjustment's first row, such as "staff.csv:3".
func (a *adjustment) position() string { return fmt.Sprintf("%s:%d", a.path, a.line) }

// The headings of the columns that the grader reads, in lower case.
const (
	studentColumn   = "student"
	scoreColumn     = "score"
	bonusColumn     = "bonus"
	dueColumn       = "due"
	gradebookColumn = "gradebook"
	commentColumn   = "comment"
)

var knownColumns = []string{studentColumn, scoreColumn, bonusColumn, dueColumn, gradebookColumn, commentColumn}

// notesMark starts the heading of a column that holds the staff's own notes, which the grader does not read.
const notesMark = "#"

// maxMistakes is the number of an adjustment file's mistakes that one error lists.
// Listing several saves staff from running the grader again after each fix.
const maxMistakes = 10

// readAdjustmentFiles reads the adjustment files at the paths. It passes over an empty path, and a file that it
// has already read. The error lists the mistakes of all the files.
func readAdjustmentFiles(paths []string) ([]adjustmentFile, error) {
	var files []adjustmentFile
	var mistakes []error
	for i, path := range paths {
		isPath := func(other string) bool { return textfile.SameFile(path, other) }
		if path == "" || slices.ContainsFunc(paths[:i], isPath) {
			continue
		}
		file, err := readAdjustmentFile(path)
		files = append(files, file)
		mistakes = append(mistakes, err)
	}
	return files, errors.Join(mistakes...)
}

// readAdjustmentFile reads the adjustment file at path. The error lists up to maxMistakes
// faulty rows, each with the path and its line.
func readAdjustmentFile(path string) (adjustmentFile, error) {
	s, err := sheet.Read(path)
	if err != nil {
		return adjustmentFile{}, err
	}
	rows := slices.DeleteFunc(s.Rows, sheet.Row.Blank)
	if len(rows) == 0 {
		return adjustmentFile{}, fmt.Errorf("%s:1: it is empty; start it with the headings %s",
			path, strings.Join(knownColumns, ","))
	}
	// A title may come before the headings.
	headerIndex := max(0, slices.IndexFunc(rows, func(r sheet.Row) bool { return r.FindColumn(studentColumn) >= 0 }))
	header, body := rows[headerIndex], rows[headerIndex+1:]
	headings, ignored, err := readHeadings(header, body)
	if err != nil {
		return adjustmentFile{}, fmt.Errorf("%s:%d: %w", path, header.Line, err)
	}

	file := adjustmentFile{path: path, ignoredColumns: ignored}
	var mistakes []error
	for _, row := range body {
		a, err := readAdjustment(row, headings)
		if err != nil && len(mistakes) < maxMistakes {
			mistakes = append(mistakes, fmt.Errorf("%s:%d: %w", path, row.Line, err))
		}
		a.path = path
		file.rows = append(file.rows, a)
	}
	return file, errors.Join(mistakes...)
}

// readHeadings returns one heading for each column of header: one of knownColumns, "" if the column
// has no heading, or notesMark if the column is not to be read.
//
// A column with an unknown heading is taken for the staff's own notes, and its heading is listed in
// ignored. But the column is an error if it may have been meant to change a score: if its heading
// looks like a misspelling of a known one, or if it holds a number or a date in a row of body.
func readHeadings(header sheet.Row, body []sheet.Row) (headings, ignored []string, err error) {
	for column := range header.Len() {
		written := header.Cell(column)
		heading := strings.ToLower(written)
		switch {
		case strings.HasPrefix(heading, notesMark):
			headings = append(headings, notesMark)
		case heading != "" && slices.Contains(headings, heading):
			return nil, nil, fmt.Errorf("two columns are called %s; remove one", heading)
		case heading == "" || slices.Contains(knownColumns, heading):
			headings = append(headings, heading)
		case suggest.IsTypo(heading, knownColumns) || hasNumberOrDate(body, column):
			return nil, nil, fmt.Errorf("%s (a column whose heading starts with %s is not read)",
				suggest.Unknown("column", written, knownColumns), notesMark)
		default:
			headings = append(headings, notesMark)
			ignored = append(ignored, written)
		}
	}
	if !slices.Contains(headings, studentColumn) {
		return nil, nil, errors.New("no column is called student; add one, with names or ids as in grades.csv")
	}
	return headings, ignored, nil
}

// numberOrDateStart matches a text that starts like "-5" or "Oct 3".
var numberOrDateStart = regexp.MustCompile(`^\PL*\d|^\pL+\.? \d`)

// hasNumberOrDate reports whether any of the rows has a cell in the column that starts like a number or a date.
func hasNumberOrDate(rows []sheet.Row, column int) bool {
	return slices.ContainsFunc(rows, func(r sheet.Row) bool { return numberOrDateStart.MatchString(r.Cell(column)) })
}

// readAdjustment reads one row of an adjustment file, given the headings from [readHeadings].
// The error describes the row's first mistake.
func readAdjustment(row sheet.Row, headings []string) (adjustment, error) {
	a := adjustment{line: row.Line}
	for column := range row.Len() {
		heading := ""
		if column < len(headings) {
			heading = headings[column]
		}
		if err := a.readCell(row, column, heading); err != nil {
			return a, err
		}
	}
	if a.student == "" {
		return a, errors.New("this row names no student; give a name or an id as in grades.csv")
	}
	return a, nil
}

// readCell sets the field of a that heading names, from one cell of the row. It does nothing for an
// empty cell or a column of notes. A filled cell whose heading is "" is an error.
func (a *adjustment) readCell(row sheet.Row, column int, heading string) (err error) {
	// A spreadsheet may save the apostrophe that marks a cell as text.
	text := strings.TrimPrefix(row.Cell(column), "'")
	if text == "" {
		return nil
	}
	switch heading {
	case "":
		return fmt.Errorf("%.40q is under no heading; "+
			"if a cell holds the separator, as a decimal comma may, put it in quotes", text)
	case studentColumn:
		a.student = row.Cell(column)
	case scoreColumn:
		a.pointsTexts = append(a.pointsTexts, text)
		a.score, err = parsePoints(heading, text)
		if err == nil && *a.score < 0 {
			return fmt.Errorf("the score %s is negative; to take points off, use the bonus column", text)
		}
	case bonusColumn:
		a.pointsTexts = append(a.pointsTexts, text)
		a.bonus, err = parsePoints(heading, text)
	case dueColumn:
		a.due, err = sheet.ParseTime(text)
		if err != nil {
			return fmt.Errorf("the due date %.60q %w", text, err)
		}
	case gradebookColumn:
		a.gradebookIDs = strings.FieldsFunc(text, func(r rune) bool { return r == ';' })
	case commentColumn:
		a.comment = strings.TrimSpace(textfile.CleanDecoded(row.RawCell(column)))
	}
	return err
}

// parsePoints parses a number of points, of at most a million either way. The heading names the cell in the error.
func parsePoints(heading, text string) (*float64, error) {
	points, ok := sheet.ParseNumber(text)
	if !ok || math.Abs(points) > 1e6 {
		return nil, fmt.Errorf("the %s %.40q is not a number of points; write one such as 7.5", heading, text)
	}
	return &points, nil
}

// checkAmbiguousPoints returns an error if the row's score or bonus is a number such as 1,250 that has two
// meanings, and even the larger meaning is believable for an assignment that is worth maxScore.
func (a *adjustment) checkAmbiguousPoints(maxScore float64) error {
	for _, text := range a.pointsTexts {
		if large, ok := sheet.ParseThousands(text); ok && math.Abs(large) <= 2*maxScore {
			return fmt.Errorf("%q could be %g or %g points; write it as %g or as %.4f",
				text, large, large/1000, large, large/1000)
		}
	}
	return nil
}

// merge adds the score, bonus, deadline and comment of a later row about the same student to a.
// It is an error if both give a score, a bonus or a deadline, because the second might be meant
// either to add to the first or to replace it. The caller puts the student's name before the error's text.
func (a *adjustment) merge(later adjustment) error {
	twoScores := a.score != nil && later.score != nil
	twoBonuses := a.bonus != nil && later.bonus != nil
	twoDeadlines := a.due.Known() && later.due.Known()
	if twoScores || twoBonuses || twoDeadlines {
		return fmt.Errorf("has a score, bonus or due date both here and on an earlier row, from %s; keep one",
			a.position())
	}
	a.score = cmp.Or(a.score, later.score)
	a.bonus = cmp.Or(a.bonus, later.bonus)
	a.due = cmp.Or(a.due, later.due)
	a.comment = strings.TrimSpace(a.comment + "\n" + later.comment)
	return nil
}

package term

import (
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

// An adjustment is one row of the staff's sheet, or all that it says of one student.
type adjustment struct {
	line         int
	student      string
	score, bonus *float64
	due          sheet.Time
	gradebook    []string
	comment      string
}

var columns = []string{"student", "score", "bonus", "due", "gradebook", "comment"}

// mostMistakes are listed, so that a long sheet is not mended one run at a time.
const mostMistakes = 10

func readAdjustments(path string) (all []adjustment, unread []string, _ error) {
	s, err := sheet.Read(path)
	if err != nil {
		return nil, nil, err
	}
	rows := slices.DeleteFunc(s.Rows, sheet.Row.Blank)
	if len(rows) == 0 {
		return nil, nil, fmt.Errorf("%s:1: it is empty; start it with the headings %s", path, strings.Join(columns, ","))
	}
	// A title may come first.
	rows = rows[max(0, slices.IndexFunc(rows, func(r sheet.Row) bool { return r.Find("student") >= 0 })):]
	headings, unread, err := readHeadings(rows)
	if err != nil {
		return nil, nil, fmt.Errorf("%s:%d: %w", path, rows[0].Line, err)
	}
	var mistakes []error
	for _, r := range rows[1:] {
		a, err := readAdjustment(r, headings)
		if err != nil && len(mistakes) < mostMistakes {
			mistakes = append(mistakes, fmt.Errorf("%s:%d: %w", path, r.Line, err))
		}
		all = append(all, a)
	}
	return all, unread, errors.Join(mistakes...)
}

const ownNotes = "#"

// readHeadings passes over a column of the staff's own notes, unless it may have been meant to change a score.
func readHeadings(rows []sheet.Row) (headings, unread []string, _ error) {
	for i := range rows[0].Len() {
		heading := strings.ToLower(rows[0].At(i))
		switch {
		case strings.HasPrefix(heading, ownNotes):
			heading = ownNotes
		case heading != "" && slices.Contains(headings, heading):
			return nil, nil, fmt.Errorf("two columns are called %s; remove one", heading)
		case heading == "", slices.Contains(columns, heading):
		case suggest.IsTypo(heading, columns) || slices.ContainsFunc(rows[1:], func(r sheet.Row) bool { return figure.MatchString(r.At(i)) }):
			return nil, nil, fmt.Errorf("%s (a column whose heading starts with %s is not read)", suggest.Unknown("column", rows[0].At(i), columns), ownNotes)
		default:
			heading, unread = ownNotes, append(unread, rows[0].At(i))
		}
		headings = append(headings, heading)
	}
	if !slices.Contains(headings, "student") {
		return nil, nil, errors.New("no column is called student; add one, with names or ids as in grades.csv")
	}
	return headings, unread, nil
}

var figure = regexp.MustCompile(`^\PL*\d|^\pL+\.? \d`)

func readAdjustment(r sheet.Row, headings []string) (a adjustment, err error) {
	a.line = r.Line
	for i := range r.Len() {
		// A spreadsheet may keep the apostrophe that marks a cell as text.
		switch text := strings.TrimPrefix(r.At(i), "'"); {
		case text == "":
		case i >= len(headings) || headings[i] == "":
			err = fmt.Errorf("%.40q is under no heading; if a cell holds the separator, as a decimal comma may, put it in quotes", text)
		case headings[i] == "student":
			a.student = r.At(i)
		case headings[i] == "score":
			if a.score, err = points("score", text); err == nil && *a.score < 0 {
				err = fmt.Errorf("the score %s is negative; to take points off, use the bonus column", text)
			}
		case headings[i] == "bonus":
			a.bonus, err = points("bonus", text)
		case headings[i] == "due":
			if a.due, err = sheet.ParseTime(text); err != nil {
				err = fmt.Errorf("the due date %.60q %w", text, err)
			}
		case headings[i] == "gradebook":
			a.gradebook = strings.FieldsFunc(text, func(r rune) bool { return r == ';' })
		case headings[i] == "comment":
			a.comment = strings.TrimSpace(textfile.Clean([]byte(r.Raw(i))))
		}
		if err != nil {
			return a, err
		}
	}
	if a.student == "" {
		return a, errors.New("this row names no student; give a name or an id as in grades.csv")
	}
	return a, nil
}

func points(column, text string) (*float64, error) {
	n, ok := sheet.Number(text)
	if !ok || math.Abs(n) > 1e6 {
		return nil, fmt.Errorf("the %s %.40q is not a number of points; write one such as 7.5", column, text)
	}
	return &n, nil
}

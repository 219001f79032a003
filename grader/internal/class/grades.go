package class

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/textfile"
)

// WriteGrades writes grades.csv.
func (f Folder) WriteGrades(c *course.Course, rows []Row) error {
	// Excel takes a file for UTF-8 only if it has the mark.
	out := bytes.NewBufferString("\ufeff")
	records := [][]string{slices.Concat([]string{"student", "id", "score", "max_score"}, c.Order, []string{"late", "note"})}
	for _, row := range rows {
		scores := make([]string, 2+len(c.Order))
		scores[1] = plain.Points(c.MaxScore())
		if row.Err == nil {
			scores[0] = plain.Points(row.Score)
			for i, score := range row.Exercises {
				scores[2+i] = plain.Points(score)
			}
		}
		note := strings.Join(row.Attention(), " | ")
		records = append(records, slices.Concat([]string{inert(row.Name), inert(row.ID)}, scores, []string{row.Late, inert(note)}))
	}
	w := csv.NewWriter(out)
	w.UseCRLF = true
	if err := w.WriteAll(records); err != nil {
		return err
	}
	return textfile.Write(f.Path(GradesFile), out.Bytes())
}

// Where the decimal mark is a comma, Excel starts a new cell at each semicolon.
var formula = regexp.MustCompile(`(^|;)([\s\p{Z}"]*[=+\-@＝＋－＠])`)

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string { return formula.ReplaceAllString(plain.Line(text), "$1'$2") }

package class

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
)

func (c *class) writeGrades(rows []row) error {
	headings := []string{"student", "id", "score", "max_score"}
	for _, e := range c.exercises {
		headings = append(headings, e.Name)
	}
	records := [][]string{append(headings, "late", "note", "earned", "submitted", "penalty", "comment")}
	for _, r := range rows {
		var score, earned, penalty string
		if r.Graded() {
			score, penalty = plain.Points(r.Final.Score), plain.Points(r.Final.Penalty)
		}
		if r.Err == nil {
			earned = plain.Points(r.Score)
		}
		scores := make([]string, len(c.exercises))
		for i, score := range r.Exercises {
			scores[i] = plain.Points(score)
		}
		records = append(records, slices.Concat([]string{sheet.EscapeFormula(r.Name), sheet.EscapeFormula(r.ID), score, plain.Points(c.maxScore)}, scores, []string{
			r.Late, sheet.EscapeFormula(strings.Join(r.Attention(), " | ")), earned, c.terms.Submitted(r.Student), penalty, sheet.EscapeFormula(sheet.Tidy(r.Final.Comment)),
		}))
	}
	data, err := sheet.Encode(records)
	if err == nil {
		err = c.write(gradesFile, data, "has the grades.")
	}
	return err
}

func (c *class) writeGradebook(rows []row) error {
	if c.book == nil {
		return nil
	}
	grades := map[*platform.Student]platform.Grade{}
	for _, r := range rows {
		g := platform.Grade{Score: r.Final.Score}
		if !r.Final.SetByStaff {
			// The work in an upload that was not read may be right.
			g.Trouble, g.Withheld = r.trouble(), r.Err != nil || r.NotRead()
		}
		grades[r.Student] = g
	}
	data, remarks, err := c.book.Fill(grades, c.maxScore)
	if err == nil {
		err = c.write(gradebookFile, data, list("is ready to import:", remarks))
	}
	return err
}

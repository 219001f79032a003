package class

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
)

// The headings of the columns of grades.csv that the next run reads back.
const (
	studentHeading = "student"
	idHeading      = "id"
	scoreHeading   = "score"
)

// noteSeparator stands between several notes in one cell of a CSV file.
const noteSeparator = " | "

// writeGrades writes grades.csv, which has a line for each student.
func (p *publisher) writeGrades() error {
	headings := []string{studentHeading, idHeading, scoreHeading, "max_score"}
	for _, e := range p.exercises {
		headings = append(headings, e.Name)
	}
	headings = append(headings, "late", "note", "earned", "submitted", "penalty", "comment")

	records := [][]string{headings}
	for _, r := range p.rows {
		records = append(records, p.gradesLine(r))
	}
	data, err := sheet.Encode(records)
	if err != nil {
		return err
	}
	return p.writeAndAnnounce(gradesFile, data, "has the grades.")
}

// gradesLine returns the cells of a student's line in grades.csv. A score that is not known
// is an empty cell, never a zero.
func (p *publisher) gradesLine(r row) []string {
	var score, earned, penalty string
	if r.HasScore() {
		score = plain.Points(r.Final.Score)
		penalty = plain.Points(r.Final.Penalty)
	}
	if r.Err == nil {
		earned = plain.Points(r.Score)
	}
	exerciseScores := make([]string, len(p.exercises))
	for i, points := range r.ExerciseScores {
		exerciseScores[i] = plain.Points(points)
	}
	note := sheet.EscapeFormula(strings.Join(r.StaffNotes(), noteSeparator))
	comment := sheet.EscapeFormula(sheet.NormalizeSpace(plain.RemoveInvisible(r.Final.Comment)))
	return slices.Concat(
		[]string{sheet.EscapeFormula(r.Name), sheet.EscapeFormula(r.ID), score, plain.Points(p.maxScore)},
		exerciseScores,
		[]string{string(r.Late), note, earned, p.terms.FormatSubmitted(r.Student), penalty, comment},
	)
}

// writeGradebook writes gradebook.csv, a copy of the platform's gradebook with the scores filled
// in. It does nothing if no gradebook was given.
func (p *publisher) writeGradebook() error {
	if p.book == nil {
		return nil
	}
	grades := map[*platform.Student]platform.Grade{}
	for _, r := range p.rows {
		grade := platform.Grade{Score: r.Final.Score}
		if !r.Final.SetByStaff {
			grade.Problem = r.scoreCaveat()
			// Work that was not graded may be right, so it gets no score rather than a zero.
			grade.Withheld = !r.WorkWasGraded()
		}
		grades[r.Student] = grade
	}
	data, remarks, err := p.book.Fill(grades, p.maxScore)
	if err != nil {
		return err
	}
	return p.writeAndAnnounce(gradebookFile, data, indentedList("is ready to import:", remarks))
}

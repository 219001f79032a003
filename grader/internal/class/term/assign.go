package term

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/suggest"
)

// Apply returns the terms of the students of r. It gives each row of the adjustment files to the student whom the
// row names, matches the students to the gradebook's rows if book is not nil, and sets each student's Late field.
// A student gets a warning if staff set a score above maxScore, or if their lateness is in doubt.
//
// The remarks tell staff about the deadline, and which parts of the files have no effect.
// The error lists up to maxMistakes faulty rows.
func (p *Policy) Apply(
	r *platform.Roster, book *platform.Gradebook, maxScore float64,
) (t *Terms, remarks []string, err error) {
	t = &Terms{Policy: p, adjustments: map[*platform.Student]*adjustment{}}
	fileRemarks, err := t.assignRows(r, book, maxScore)
	if err != nil {
		return nil, nil, err
	}
	return t, append(t.markLate(r, book), fileRemarks...), nil
}

// rows returns the rows of all the adjustment files, in order.
func (p *Policy) rows() []adjustment {
	var rows []adjustment
	for _, file := range p.files {
		rows = append(rows, file.rows...)
	}
	return rows
}

// assignRows fills t.adjustments, and then matches the students to the rows of book if that is not nil,
// obeying the files' gradebook column. The remarks say which parts of the files have no effect.
func (t *Terms) assignRows(
	r *platform.Roster, book *platform.Gradebook, maxScore float64,
) (remarks []string, err error) {
	for _, file := range t.files {
		for _, heading := range file.ignoredColumns {
			remarks = append(remarks, fmt.Sprintf("%s: the column %.40q is not read; the grader knows %s",
				file.path, heading, strings.Join(knownColumns, ", ")))
		}
	}
	var mistakes []error
	record := func(row adjustment, remark string, err error) {
		switch {
		case err != nil:
			mistakes = append(mistakes, fmt.Errorf("%s: %w", row.position(), err))
		case remark != "":
			remarks = append(remarks, row.position()+": "+remark)
		}
	}

	var unmatched []adjustment
	for _, row := range t.rows() {
		record(row, "", row.checkAmbiguousPoints(maxScore))
		named := FindStudents(r.Students, row.student)
		if named == nil {
			unmatched = append(unmatched, row)
			continue
		}
		remark, err := t.assignRow(row, named, book)
		record(row, remark, err)
	}
	if book != nil {
		book.Match(r)
	}
	// What to say about these rows depends on how the gradebook was matched.
	for _, row := range unmatched {
		if len(mistakes) >= maxMistakes {
			break
		}
		remark, err := explainUnmatched(row, r.Students, book)
		record(row, remark, err)
	}
	t.flagStaffScores(maxScore)
	return remarks, errors.Join(mistakes[:min(len(mistakes), maxMistakes)]...)
}

// assignRow gives a row of the adjustment file to its student, and sends the student's grade to the
// gradebook rows that the row lists. named holds the students whom the row fits; more than one is an error.
// It returns a remark if the row lists gradebook rows but book is nil.
func (t *Terms) assignRow(
	row adjustment, named []*platform.Student, book *platform.Gradebook,
) (remark string, err error) {
	if len(named) > 1 {
		return "", fmt.Errorf("%q fits both %s and %s; write the id, or a name that only one has",
			row.student, named[0].Label(), named[1].Label())
	}
	s := named[0]
	if earlier := t.adjustments[s]; earlier == nil {
		t.adjustments[s] = &row
	} else if err := earlier.merge(row); err != nil {
		return "", fmt.Errorf("%s %w", s.Label(), err)
	}
	if book == nil && len(row.gradebookIDs) > 0 {
		return "its gradebook column does nothing without --gradebook", nil
	}
	for _, id := range row.gradebookIDs {
		id = strings.TrimSpace(id)
		if id == "" {
			continue
		}
		if err := book.AssignRow(s, id); err != nil {
			return "", err
		}
	}
	return "", nil
}

// explainUnmatched returns the error for a row of the adjustment file that names none of the students.
// It returns a remark instead if the row gives only a deadline or a comment to somebody who is in
// the gradebook and has no upload, because that person may still hand in. book may be nil.
func explainUnmatched(
	row adjustment, students []*platform.Student, book *platform.Gradebook,
) (remark string, err error) {
	if book != nil {
		uploads, listed := book.Lookup(row.student)
		changesGrade := row.score != nil || row.bonus != nil || row.gradebookIDs != nil
		switch {
		case uploads != nil:
			return "", fmt.Errorf("unknown student %.60q; grades.csv has their upload as %s, so write that name or id",
				row.student, uploads[0].Label())
		case listed && changesGrade:
			return "", fmt.Errorf("%.60q is in the gradebook, but no upload is theirs; "+
				"enter their score on the platform, and remove this row", row.student)
		case listed:
			name := plain.EscapeLine(row.student)
			return name + " is in the gradebook, but no upload is theirs, so this row does nothing yet", nil
		}
	}
	var known []string
	for _, s := range students {
		known = append(known, s.Name, cmp.Or(s.ID, s.Name))
	}
	return "", fmt.Errorf("%s; write a name or an id as in grades.csv",
		suggest.UnknownAmongMany("student", row.student, known))
}

// flagStaffScores looks at each student whose score staff have set. It adds a note if the student
// also has a bonus, which is ignored, and a warning if the score is above maxScore.
func (t *Terms) flagStaffScores(maxScore float64) {
	for s, a := range t.adjustments {
		if a.score == nil {
			continue
		}
		if a.bonus != nil && *a.bonus != 0 {
			s.Notef("its score in --adjust is final, so its bonus was not added")
		}
		if *a.score > maxScore {
			s.Warnf("its score in --adjust is above the maximum")
		}
	}
}

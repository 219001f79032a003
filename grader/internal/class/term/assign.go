package term

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/suggest"
)

// Assign gives each row of the sheet to its student, and then each student to their row
// of book, which may be nil. It returns what staff should know of the sheet.
func (t *Terms) Assign(r *platform.Roster, book *platform.Book, maxScore float64) (remarks []string, _ error) {
	t.decisions = map[*platform.Student]*adjustment{}
	var mistakes []error
	record := func(a adjustment, remark string, err error) {
		if err != nil {
			mistakes = append(mistakes, fmt.Errorf("%s:%d: %w", t.path, a.line, err))
		} else if remark != "" {
			remarks = append(remarks, fmt.Sprintf("%s:%d: %s", t.path, a.line, remark))
		}
	}
	for _, heading := range t.unread {
		remarks = append(remarks, fmt.Sprintf("%s: the column %.40q is not read; the grader knows %s", t.path, heading, strings.Join(columns, ", ")))
	}
	var strangers []adjustment
	for _, a := range t.rows {
		if found := Find(r.Students, a.student); found == nil {
			strangers = append(strangers, a)
		} else {
			remark, err := t.assign(a, found, book)
			record(a, remark, err)
		}
	}
	if book != nil {
		book.Match(r)
	}
	for i := 0; i < len(strangers) && len(mistakes) < mostMistakes; i++ {
		remark, err := stranger(strangers[i], r.Students, book)
		record(strangers[i], remark, err)
	}
	for s, a := range t.decisions {
		if a.score != nil && a.bonus != nil && *a.bonus != 0 {
			s.Notef("its score in --adjust is final, so its bonus was not added")
		}
		if a.score != nil && *a.score > maxScore {
			s.Warnf("its score in --adjust is above the maximum")
		}
	}
	return remarks, errors.Join(mistakes[:min(len(mistakes), mostMistakes)]...)
}

// stranger refuses a row that names no upload, unless it is an extension for work that is yet to come.
func stranger(a adjustment, students []*platform.Student, book *platform.Book) (remark string, _ error) {
	if book != nil {
		switch uploads, listed := book.Lists(a.student); {
		case uploads != nil:
			return "", fmt.Errorf("unknown student %.60q; grades.csv has their upload as %s, so write that name or id", a.student, uploads[0].Label())
		case listed && a.score == nil && a.bonus == nil && a.gradebook == nil:
			return plain.EscapeLine(a.student) + " is in the gradebook, but no upload is theirs, so this row does nothing yet", nil
		case listed:
			return "", fmt.Errorf("%.60q is in the gradebook, but no upload is theirs; enter their score on the platform, and remove this row", a.student)
		}
	}
	var known []string
	for _, s := range students {
		known = append(known, s.Name, cmp.Or(s.ID, s.Name))
	}
	return "", errors.New(suggest.UnknownAmongMany("student", a.student, known) + "; write a name or an id as in grades.csv")
}

func (t *Terms) assign(a adjustment, found []*platform.Student, book *platform.Book) (remark string, _ error) {
	if len(found) > 1 {
		return "", fmt.Errorf("%q fits both %s and %s; write the id, or a name that only one has", a.student, found[0].Label(), found[1].Label())
	}
	s := found[0]
	if t.decisions[s] == nil {
		t.decisions[s] = &a
	} else if err := t.decisions[s].merge(a); err != nil {
		return "", fmt.Errorf("%s %w", s.Label(), err)
	}
	for _, login := range a.gradebook {
		if book == nil {
			return "its gradebook column does nothing without --gradebook", nil
		}
		if login = strings.TrimSpace(login); login != "" {
			if err := book.Direct(s, login); err != nil {
				return "", err
			}
		}
	}
	return "", nil
}

// merge adds a student's later row. Of two figures it cannot be known whether the second adds or replaces.
func (a *adjustment) merge(b adjustment) error {
	if a.score != nil && b.score != nil || a.bonus != nil && b.bonus != nil || a.due.Known() && b.due.Known() {
		return fmt.Errorf("has a score, bonus or due date both here and on a row above, from line %d; keep one", a.line)
	}
	a.score, a.bonus, a.due = cmp.Or(a.score, b.score), cmp.Or(a.bonus, b.bonus), cmp.Or(a.due, b.due)
	a.comment = strings.TrimSpace(a.comment + "\n" + b.comment)
	return nil
}

// Find returns the students whom a cell of a spreadsheet names: exactly, or else as one would retype it.
func Find(students []*platform.Student, cell string) (found []*platform.Student) {
	typed := loose(cell)
	for _, fits := range []func(own string) bool{
		func(own string) bool { return sheet.Tidy(own) == cell },
		func(own string) bool { return loose(own) == typed || platform.SameNumber(own, typed) },
	} {
		for _, s := range students {
			if slices.ContainsFunc([]string{s.Name, s.ID, s.Email}, func(own string) bool { return own != "" && fits(own) }) {
				found = append(found, s)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

var apostrophes = strings.NewReplacer("'", "", "’", "")

func loose(text string) string {
	return apostrophes.Replace(strings.ToLower(norm.NFC.String(plain.EscapeLine(sheet.Tidy(text)))))
}

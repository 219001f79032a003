package platform

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/suggest"
)

// AssignRow records the staff's decision that the student's grade goes to the row with the given id, login
// or e-mail address. A student may be given several rows, and [Gradebook.Match] looks for no others. The notes that
// ask whose upload this is are removed. It is an error unless exactly one row fits, and no other student has it.
func (b *Gradebook) AssignRow(s *Student, id string) error {
	row, err := b.onlyRowWith(id)
	if err != nil {
		return err
	}
	if row.students != nil {
		if other := row.students[0]; other != s {
			return fmt.Errorf("%s is already given the grade of %s; remove one of the two", row.label(), other.Label())
		}
		return nil
	}
	row.students = []*Student{s}
	s.rows = append(s.rows, row)
	s.assignedByStaff = true
	s.Notes = slices.DeleteFunc(s.Notes, func(note string) bool { return slices.Contains(s.ownerNotes, note) })
	return nil
}

// onlyRowWith returns the row that has the id, login or e-mail address that staff typed. It allows for a
// leading "#" and for lost leading zeros. It returns an error if no row fits, or if several do.
func (b *Gradebook) onlyRowWith(id string) (*gradebookRow, error) {
	id = strings.TrimPrefix(id, "#")
	found := b.rowsWhere(func(row *gradebookRow) bool { return strings.EqualFold(row.id, id) || row.hasLogin(id) })
	if found == nil {
		found = b.rowsWhere(func(row *gradebookRow) bool {
			return slices.ContainsFunc(row.logins, func(login string) bool { return SameNumber(login, id) })
		})
	}
	if found == nil {
		var known []string
		for _, row := range b.rows {
			known = append(known, row.id)
			known = append(known, row.logins...)
		}
		return nil, errors.New(suggest.UnknownAmongMany("id, login or e-mail in the gradebook", id, known))
	}
	if len(found) > 1 {
		return nil, fmt.Errorf("%q fits both %s and %s in the gradebook; give another id, login or e-mail",
			id, found[0].label(), found[1].label())
	}
	return found[0], nil
}

// Lookup reports whether the gradebook lists somebody whose name, id or login is text.
// It also returns the students who have been matched to the rows of those people, or nil if none have.
func (b *Gradebook) Lookup(text string) (students []*Student, listed bool) {
	words := nameWords(text)
	for _, row := range b.rows {
		if row.id == text || row.hasLogin(text) || sameName(row.nameWords, words) {
			students = append(students, row.students...)
			listed = true
		}
	}
	return students, listed
}

// Match finds the gradebook rows of each student in r, by id if possible and otherwise by name. It leaves
// alone the students who are anonymous or were given rows with [Gradebook.AssignRow]. A doubtful match counts as
// no match, because a wrong one would give the grade to somebody else.
//
// Match adds a note to each student whose grade will not be filled in. A student who has no time of
// submission gets the time from the gradebook, if the gradebook has one.
func (b *Gradebook) Match(r *Roster) {
	pending := slices.DeleteFunc(slices.Clone(r.Students), func(s *Student) bool {
		return s.assignedByStaff || s.ownerUncertain || s.anonymous
	})
	m := matcher{book: b, source: r.Platform}
	for _, s := range pending {
		s.rows = m.findByID(s)
		if s.rows != nil && s.ID != "" {
			m.foundSomeID = true
		}
	}
	for _, s := range pending {
		if s.rows == nil && !s.ownerUncertain && !m.hasGradebookID(s) {
			s.rows = m.findByName(s)
		}
		if s.ownerUncertain {
			s.rows = nil
		}
		claimRows(s)
	}
	for _, s := range r.Students {
		m.noteOutcome(s)
		m.checkUploaderRows(s)
	}
}

// A matcher holds the state of one call of [Gradebook.Match].
type matcher struct {
	book   *Gradebook
	source *Platform // the platform that the students' uploads came from
	// foundSomeID is true if some student who has an id was found without using names.
	// The other students' ids should then be in the gradebook too.
	foundSomeID bool
}

// remarkf formats a remark about the matching, and keeps it for [Gradebook.Fill] to return.
func (m *matcher) remarkf(format string, args ...any) {
	m.book.matchRemarks = append(m.book.matchRemarks, fmt.Sprintf(format, args...))
}

// hasGradebookID reports whether the student's id is of the kind that the gradebook uses, because both
// came from the same platform. No other way of matching is then tried.
func (m *matcher) hasGradebookID(s *Student) bool {
	return m.source == m.book.platform && m.source.gradebook.matchOwn != nil && !s.unrecognized
}

// findByID returns the row that the student's id, login or e-mail address identifies, or the rows of a team,
// or nil. It marks the student as uncertain if several people fit, or if the student's name is somebody else's.
func (m *matcher) findByID(s *Student) []*gradebookRow {
	var rows []*gradebookRow
	if m.hasGradebookID(s) {
		rows = m.source.gradebook.matchOwn(m.book, s)
	} else {
		rows = m.book.rowsWhere(func(row *gradebookRow) bool { return m.sharesLogin(s, row) })
		if len(rows) > 1 {
			s.markAmbiguous(rows)
		}
	}
	if len(rows) == 1 {
		m.checkName(s, rows[0])
	}
	return rows
}

// sharesLogin reports whether the row has the student's e-mail address or id as a login. For a student
// without a separate id, such as one who is named after a folder, the name is tried as a login too.
func (m *matcher) sharesLogin(s *Student, row *gradebookRow) bool {
	if row.hasLogin(s.Email) || !m.source.localIDs && row.hasLogin(s.ID) {
		return true
	}
	if s.hasSeparateID() {
		return false // A name that a platform gave beside an id is a person's name, and never a login.
	}
	return row.hasLoginOrUserName(s.Name) || m.book.platform.gradebook.idsNameFolders && row.id == s.Name
}

// checkName compares the student's name with that of the row that the student's id matched. If the name
// fits another row instead, it marks the student as uncertain. If the name fits no row, it adds a remark.
// It skips a Moodle worksheet, because [Gradebook.matchMoodle] has already compared the names.
func (m *matcher) checkName(s *Student, row *gradebookRow) {
	words := nameWords(s.Name)
	if !s.hasSeparateID() || row.anonymousName != "" || row.mayBeNamed(words) {
		return
	}
	others := m.book.rowsWhere(func(other *gradebookRow) bool { return other.mayBeNamed(words) })
	if others != nil {
		s.markConflicting(row, others[0])
		return
	}
	m.remarkf("matched by id alone: %s to %s", s.Label(), row.label())
}

// findByName returns the rows that have the student's name, or else those that have a login that was guessed
// from the name, or nil. It marks the student as uncertain if several rows fit, or if the student's id should
// have matched the row and did not. It adds a remark about a match that staff may not expect.
func (m *matcher) findByName(s *Student) []*gradebookRow {
	words := nameWords(s.Name)
	rows := m.book.rowsWhere(func(row *gradebookRow) bool {
		return sameName(row.nameWords, words) || row.matchesLoginAndName(words)
	})
	byGuessedLogin := rows == nil
	if byGuessedLogin {
		rows = m.book.rowsWhere(func(row *gradebookRow) bool {
			return slices.ContainsFunc(s.possibleLogins, row.hasLoginOrUserName)
		})
	}
	if rows == nil {
		return nil
	}
	idShouldMatch := m.foundSomeID && !m.source.localIDs && s.ID != "" && rows[0].logins != nil
	switch {
	case len(rows) > 1:
		s.markAmbiguous(rows)
	case idShouldMatch:
		s.markUncertainf("its name belongs to %s, but its id does not", rows[0].label())
	case byGuessedLogin:
		m.remarkf("matched by a part of its name: %s to %s", s.Label(), rows[0].label())
	case s.ID != "" && m.source != m.book.platform:
		m.remarkf("matched by name alone: %s to %s", s.Label(), rows[0].label())
	}
	return rows
}

// markAmbiguous marks the student as uncertain because each of two or more rows fits the student.
func (s *Student) markAmbiguous(rows []*gradebookRow) {
	s.markUncertainf("it fits both %s and %s", rows[0].label(), rows[1].label())
}

// markConflicting marks the student as uncertain because the student's id fits one row and the name another.
func (s *Student) markConflicting(byID, byName *gradebookRow) {
	s.markUncertainf("its id belongs to %s, but its name belongs to %s", byID.label(), byName.label())
}

// claimRows adds the student to each row in s.rows. If staff assigned one of the rows to another student, that row
// is left alone, and s is marked as displaced and gets a warning.
func claimRows(s *Student) {
	for _, row := range s.rows {
		if row.students != nil && row.students[0].assignedByStaff {
			s.displaced = true
			s.Warnf("in --adjust, %s gets the grade of %s and not this one", row.label(), row.students[0].Label())
			continue
		}
		row.students = append(row.students, s)
	}
}

// noteOutcome adds the notes and remarks for a student who has no row, or who shares a row with another
// student. It also copies the remark of each of the student's rows to the student's notes.
func (m *matcher) noteOutcome(s *Student) {
	switch {
	case s.rows == nil && s.ownerUncertain:
		m.remarkf("graded, but it is not sure whose it is: %s", s.Label())
	case s.rows == nil:
		s.Notef("not found in the gradebook")
		m.remarkf("graded, but not found in the gradebook: %s", s.Label())
	}
	for _, row := range s.rows {
		if len(row.students) > 1 {
			s.Notef("several uploads match %s, whose grade is left as it was", row.label())
		}
		if row.remark != "" {
			s.Notef("%s", row.remark)
		}
	}
}

// checkUploaderRows gives a student who has no time of submission the time in the gradebook. It takes that time
// from the rows of whoever uploaded the work, which are not s.rows if staff assigned others. It also warns if the
// staff's assignment leaves the uploader's own row without a grade.
func (m *matcher) checkUploaderRows(s *Student) {
	rows := s.rows
	if s.assignedByStaff {
		// The search uses a copy, so that it cannot mark s as uncertain after staff have decided.
		rows = m.findByID(&Student{Name: s.Name, ID: s.ID, Email: s.Email, unrecognized: s.unrecognized})
		if len(rows) == 1 && rows[0].students == nil && !s.ownerUncertain {
			s.Warnf("its own row, %s, is not in the gradebook column of --adjust, so that row gets no grade",
				rows[0].label())
		}
	}
	for _, row := range rows {
		if !s.Submitted.Known() {
			s.Submitted = row.submitted
			s.UnreadableTime = cmp.Or(s.UnreadableTime, row.unreadableTime)
		}
	}
}

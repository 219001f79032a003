package platform

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// A gradebookRow is one person's row in a gradebook.
type gradebookRow struct {
	index     int      // the row's index in the sheet's Rows
	name      string   // the person's name as the gradebook gives it
	nameWords []string // the result of [nameWords] for name
	id        string   // the platform's id for the person
	logins    []string // the person's user names, student numbers and e-mail addresses

	// Only a Moodle worksheet sets the following six fields.
	team           string     // the name of the person's team, if there is one
	anonymousName  string     // the word, such as "Participant", that replaces every name under blind marking
	locked         bool       // the platform does not allow the grade to be changed
	remark         string     // what staff should know about the person's submission, or ""
	submitted      sheet.Time // when the person handed in, if that is known
	unreadableTime string     // the cell that says when the person handed in, if it could not be read

	// students holds the students of the download who were matched to this row. The row gets a grade
	// only if there is exactly one.
	students []*Student
}

// label returns the person's name for use in a message, with the id in parentheses if there is a separate id.
func (r *gradebookRow) label() string { return formatLabel(r.name, r.id) }

// hasLogin reports whether login is one of the row's logins, ignoring letter case.
func (r *gradebookRow) hasLogin(login string) bool {
	return slices.ContainsFunc(r.logins, func(own string) bool { return strings.EqualFold(own, login) })
}

// hasUserName reports whether user is one of the row's logins without any "@" and domain, ignoring letter case.
func (r *gradebookRow) hasUserName(user string) bool {
	return slices.ContainsFunc(r.logins, func(own string) bool {
		localPart, _, _ := strings.Cut(own, "@")
		return strings.EqualFold(localPart, user)
	})
}

// hasLoginOrUserName reports whether text is one of the row's logins, or the part of one before its "@".
func (r *gradebookRow) hasLoginOrUserName(text string) bool {
	return r.hasLogin(text) || r.hasUserName(text)
}

// mayBeNamed reports whether a name, given as its [nameWords], could be this person's: it is their name,
// a part of their name, their name with more words, or their user name.
func (r *gradebookRow) mayBeNamed(words []string) bool {
	return namesOverlap(r.nameWords, words) || len(words) == 1 && r.hasUserName(words[0])
}

// matchesLoginAndName reports whether a name, given as its [nameWords], is one of the row's logins
// before or after some words of the person's name. An example is "along Ada Long" for the login "along".
func (r *gradebookRow) matchesLoginAndName(words []string) bool {
	if len(words) < 2 {
		return false
	}
	// This rules out most rows before their logins are split into words.
	if !slices.Contains(r.nameWords, words[0]) && !slices.Contains(r.nameWords, words[len(words)-1]) {
		return false
	}
	return slices.ContainsFunc(r.logins, func(login string) bool {
		loginWords := nameWords(login)
		loginLen := len(loginWords)
		nameLen := len(words) - loginLen
		if loginLen == 0 || nameLen <= 0 {
			return false
		}
		loginIsFirst := slices.Equal(words[:loginLen], loginWords) && allWordsIn(words[loginLen:], r.nameWords)
		loginIsLast := slices.Equal(words[nameLen:], loginWords) && allWordsIn(words[:nameLen], r.nameWords)
		return loginIsFirst || loginIsLast
	})
}

// rowsWhere returns the gradebook's rows that satisfy matches, or nil if there are none.
func (b *Gradebook) rowsWhere(matches func(*gradebookRow) bool) []*gradebookRow {
	var found []*gradebookRow
	for _, row := range b.rows {
		if matches(row) {
			found = append(found, row)
		}
	}
	return found
}

// rowsWithID returns the gradebook's rows that have exactly this id, or nil if there are none.
func (b *Gradebook) rowsWithID(id string) []*gradebookRow {
	return b.rowsWhere(func(row *gradebookRow) bool { return row.id == id })
}

// hasLogin reports whether any row of the gradebook has this login, ignoring letter case.
func (b *Gradebook) hasLogin(login string) bool {
	return slices.ContainsFunc(b.rows, func(row *gradebookRow) bool { return row.hasLogin(login) })
}

package platform

import (
	"fmt"
	"slices"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// A Lateness says whether work was handed in after its deadline. Its value is what grades.csv shows.
type Lateness string

// The values of a [Lateness].
const (
	LateUnknown Lateness = ""
	LateYes     Lateness = "yes"
	LateNo      Lateness = "no"
)

// A Student is a person or a team in a download, with what they handed in. Each has one row in grades.csv.
type Student struct {
	// Name is the student's name as the download gives it.
	Name string
	// ID is the platform's id for the student, or "" if the download gives none.
	ID string
	// Email is the student's e-mail address, or "" if the download gives none.
	Email string
	// Late says whether the work was late.
	Late Lateness
	// Submitted is when the student handed in, if the download or the gradebook says.
	Submitted sheet.Time
	// UnreadableTime is the platform's text for when the student handed in, if that text could not be read.
	UnreadableTime string
	// Key is a name for the student's folder that is unique in the roster and is safe on every system.
	Key string
	// Notes holds all that staff should know about this student's row.
	Notes []string
	// Warnings repeats the notes that mean that the score may be wrong.
	Warnings []string
	// AttemptNote is a sentence that says which attempt is graded, or "" if the student made only one.
	AttemptNote string

	uploads        []item   // the files and folders to grade
	refusal        error    // why the uploads must not be graded, or nil
	unrecognized   bool     // the upload is in a platform's download, but is not named in that platform's way
	anonymous      bool     // the platform hides who the student is
	possibleLogins []string // the parts of Name that may be the student's login
	feedbackNames  []string // the file names under which the platform's bulk upload would accept feedback

	// ownerUncertain is true if the evidence about whose upload this is conflicts. Nobody then gets the
	// feedback through the platform, and nobody gets the grade unless staff assign a gradebook row.
	ownerUncertain bool
	ownerNotes     []string // the notes that say why ownerUncertain is true

	rows            []*gradebookRow // the gradebook rows that were matched to this student
	assignedByStaff bool            // staff chose those rows, with [Gradebook.AssignRow]
	displaced       bool            // staff assigned one of those rows to a different student
}

// Label returns the student's name for use in a message, with the id in parentheses if there is a separate id.
func (s *Student) Label() string { return formatLabel(s.Name, s.ID) }

// formatLabel returns "name (id)", or only the name if the id is empty or the same. It escapes control characters.
func formatLabel(name, id string) string {
	if id == "" || id == name {
		return plain.EscapeLine(name)
	}
	return plain.EscapeLine(name + " (" + id + ")")
}

// Notef formats a note as [fmt.Sprintf] does and adds it to s.Notes, unless the same note is already there.
func (s *Student) Notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
}

// Warnf is like [Student.Notef], but also adds the note to s.Warnings, which are shown wherever the score is.
func (s *Student) Warnf(format string, args ...any) {
	s.Notef(format, args...)
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// markUncertainf records that it is not certain whose upload this is. It adds a note that gives the
// formatted reason, and tells staff how to decide.
func (s *Student) markUncertainf(format string, args ...any) {
	note := "WHOSE IS THIS? " + fmt.Sprintf(format, args...) +
		"; to say whose it is, give --gradebook and fill in the gradebook column of --adjust"
	s.ownerUncertain = true
	s.ownerNotes = append(s.ownerNotes, note)
	s.Notef("%s", note)
}

// hasSeparateID reports whether the student has an id that is not simply the student's name again.
func (s *Student) hasSeparateID() bool { return s.ID != "" && s.ID != s.Name }

// Entries lists the files of all the student's uploads, under the names that the student gave them.
// It returns an error if an upload is a link, cannot be read, or is a whole class's download.
func (s *Student) Entries() ([]archive.Entry, error) {
	if s.refusal != nil {
		return nil, s.refusal
	}
	var files []archive.Entry
	for _, upload := range s.uploads {
		entries, err := upload.listFiles()
		if err != nil {
			return nil, err
		}
		files = append(files, entries...)
	}
	return files, nil
}

// An identity is a student's name and id. Uploads with the same identity belong to the same student.
type identity struct{ name, id string }

// A studentSet collects one student for each identity. The zero value is an empty set.
type studentSet struct {
	students   []*Student // in the order in which they were first added
	byIdentity map[identity]*Student
}

// add returns the set's student who has the name and id of s, after adding a copy of s if there
// is none yet. It appends the uploads to that student's.
func (set *studentSet) add(s Student, uploads ...item) *Student {
	key := identity{name: s.Name, id: s.ID}
	member := set.byIdentity[key]
	if member == nil {
		if set.byIdentity == nil {
			set.byIdentity = map[identity]*Student{}
		}
		member = &s
		set.byIdentity[key] = member
		set.students = append(set.students, member)
	}
	member.uploads = append(member.uploads, uploads...)
	return member
}

package platform

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// An attempt is what a student handed in on one occasion. Some platforms' downloads include every attempt.
type attempt struct {
	label   string     // identifies the attempt among the student's, and names it in messages
	time    sheet.Time // when the attempt was handed in, if that is known
	number  int        // orders the attempts, from 1 up, on a platform that gives no times; otherwise 0
	uploads []item
}

// attemptsByStudent holds the attempts of each student in a download.
type attemptsByStudent map[*Student][]*attempt

// add appends the uploads to the attempt of the student s whose label is a.label. If the student has no such
// attempt yet, a copy of the given attempt is added first.
func (m attemptsByStudent) add(s *Student, a attempt, uploads ...item) {
	i := slices.IndexFunc(m[s], func(other *attempt) bool { return other.label == a.label })
	if i < 0 {
		i = len(m[s])
		m[s] = append(m[s], &a)
	}
	m[s][i].uploads = append(m[s][i].uploads, uploads...)
}

// chooseLatest sets each student's uploads and time of submission to those of one attempt: the latest
// that may hold Go code, or else the latest that has any file, or else the latest of all. A student
// with several attempts gets a note that says which was chosen, and a warning if the choice may be wrong.
func (m attemptsByStudent) chooseLatest() {
	for s, attempts := range m {
		chosen := slices.MaxFunc(attempts, compareAttempts)
		s.uploads = chosen.uploads
		s.Submitted = chosen.time
		if len(attempts) == 1 {
			continue
		}
		s.AttemptNote = "there were several attempts, and this one was graded: " + chosen.label
		s.Notef("%s", s.AttemptNote)
		if slices.ContainsFunc(attempts, func(a *attempt) bool { return !a.time.Known() && a.number == 0 }) {
			s.Warnf("the attempts' times could not be read, so the one graded may not be the last")
		}
		// A student who forgot a file often sends that file alone, as a new attempt.
		if chosen.mayLackFilesOf(attempts) {
			s.Warnf("an earlier attempt has files that the one graded lacks")
		}
	}
}

// compareAttempts orders attempts so that the best one to grade is greatest: first by what they hold,
// and then by when they were made.
func compareAttempts(a, b *attempt) int {
	return cmp.Or(
		cmp.Compare(a.content(), b.content()),
		a.time.Written.Compare(b.time.Written),
		cmp.Compare(a.number, b.number),
		cmp.Compare(a.label, b.label),
	)
}

// An attemptContent says what an attempt holds. A greater value is more worth grading.
type attemptContent int

const (
	noFiles attemptContent = iota
	noCode
	mayHaveCode
)

// content returns whether the attempt may hold Go code, holds only other files, or is empty.
func (a *attempt) content() attemptContent {
	names, mayHaveMore := a.goFiles()
	switch {
	case len(names) > 0 || mayHaveMore:
		return mayHaveCode
	case len(a.uploads) > 0:
		return noCode
	}
	return noFiles
}

// goFiles returns the base names of the attempt's Go files other than tests, including names such as a.go.txt.
// mayHaveMore is true if the attempt also has an archive, or an upload that could not be listed.
func (a *attempt) goFiles() (names []string, mayHaveMore bool) {
	for _, upload := range a.uploads {
		entries, err := upload.listFiles()
		if err != nil {
			mayHaveMore = true
		}
		for _, entry := range entries {
			name := path.Base(entry.Path)
			isGo := strings.Contains(strings.ToLower(name)+".", ".go.")
			if isGo && !strings.Contains(name, "_test") {
				names = append(names, name)
			}
			if entry.IsArchive() {
				mayHaveMore = true
			}
		}
	}
	return names, mayHaveMore
}

// mayLackFilesOf reports whether this attempt may lack code that is in one of the given attempts: one of them has
// an archive, or has a Go file whose name this attempt does not have. It returns false if this attempt has an
// archive itself, because the archive may hold everything. An upload that cannot be listed counts as an archive.
func (a *attempt) mayLackFilesOf(attempts []*attempt) bool {
	own, mayHaveMore := a.goFiles()
	if mayHaveMore {
		return false
	}
	return slices.ContainsFunc(attempts, func(other *attempt) bool {
		names, mayHaveMore := other.goFiles()
		return mayHaveMore || slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(own, name) })
	})
}

package platform

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// A Student is one row of the grades.
type Student struct {
	Name      string // as the download gives it
	ID        string // the platform's
	Email     string
	Late      string // yes or no, where that is known
	Submitted sheet.Time
	Key       string // a folder's name: safe on every system, and unique
	Notes     []string
	Warnings  []string // those of the notes that put the score in doubt
	Attempt   string   // which of several was graded
	// Returns are the names under which the platform's bulk upload would take their feedback.
	Returns []string
	// Unsure means that the evidence on who this is conflicts, so nothing is sent to anybody.
	Unsure bool

	uploads   []item
	refusal   error
	stray     bool      // the platform did not name it
	anonymous bool      // the platform hides who it is
	logins    []string  // that a part of the name may be
	rows      []*person // of the gradebook, that get the grade
	directed  bool      // staff chose the rows
	displaced bool      // staff gave their row the grade of another upload
}

// Label is the name, with any id.
func (s *Student) Label() string { return label(s.Name, s.ID) }

func label(name, id string) string {
	if id == "" || id == name {
		return plain.EscapeLine(name)
	}
	return plain.EscapeLine(name + " (" + id + ")")
}

// Notef flags the row.
func (s *Student) Notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
}

// Warnf flags the row wherever its score is given.
func (s *Student) Warnf(format string, args ...any) {
	s.Notef(format, args...)
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

const doubt = "WHOSE IS THIS? "

func (s *Student) doubtf(format string, args ...any) {
	s.Unsure = true
	s.Notef(doubt+format+"; say whose with --gradebook and the gradebook column of --adjust", args...)
}

// Entries lists the student's files.
func (s *Student) Entries() ([]archive.Entry, error) {
	if s.refusal != nil {
		return nil, s.refusal
	}
	var files []archive.Entry
	for _, it := range s.uploads {
		entries, err := it.entries()
		if err != nil {
			return nil, err
		}
		files = append(files, entries...)
	}
	return files, nil
}

// A grouper gathers the uploads of each name and id.
type grouper struct {
	students []*Student
	index    map[[2]string]*Student
}

func (g *grouper) add(s Student, uploads ...item) *Student {
	key := [2]string{s.Name, s.ID}
	if g.index == nil {
		g.index = map[[2]string]*Student{}
	}
	if g.index[key] == nil {
		g.index[key], g.students = &s, append(g.students, &s)
	}
	g.index[key].uploads = append(g.index[key].uploads, uploads...)
	return g.index[key]
}

// An attempt is one of a student's hand-ins.
type attempt struct {
	label  string
	time   sheet.Time
	number int // where there is no time
	files  []item
}

// attempts gathers each student's, by their labels.
type attempts map[*Student][]*attempt

func (all attempts) add(s *Student, a attempt, files ...item) {
	i := slices.IndexFunc(all[s], func(other *attempt) bool { return other.label == a.label })
	if i < 0 {
		i, all[s] = len(all[s]), append(all[s], &a)
	}
	all[s][i].files = append(all[s][i].files, files...)
}

// code lists the names of its Go files, and reports whether it has an archive, which may hold more.
func (a *attempt) code() (names []string, packed bool) {
	for _, it := range a.files {
		entries, err := it.entries()
		packed = packed || err != nil
		for _, e := range entries {
			if name := path.Base(e.Path); strings.Contains(strings.ToLower(name)+".", ".go.") && !strings.Contains(name, "_test") {
				names = append(names, name)
			}
			packed = packed || archive.IsArchive(e.Path)
		}
	}
	return names, packed
}

// worth is greatest for an attempt that may hold an answer, and least for one with no files.
func (a *attempt) worth() int {
	if names, packed := a.code(); names != nil || packed {
		return 2
	}
	return min(1, len(a.files))
}

// takeLast gives each student the last of their attempts that may hold an answer.
func (all attempts) takeLast() {
	for s, made := range all {
		last := slices.MaxFunc(made, func(a, b *attempt) int {
			return cmp.Or(a.worth()-b.worth(), a.time.Written.Compare(b.time.Written), a.number-b.number, cmp.Compare(a.label, b.label))
		})
		if s.uploads, s.Submitted = last.files, last.time; len(made) == 1 {
			continue
		}
		s.Attempt = fmt.Sprintf("of several attempts, that of %s was graded", last.label)
		s.Notef("%s", s.Attempt)
		if slices.ContainsFunc(made, func(a *attempt) bool { return !a.time.Known() && a.number == 0 }) {
			s.Warnf("the attempts' times could not be read, so the one graded may not be the last")
		}
		// A forgotten file is often sent on its own.
		has, packed := last.code()
		if !packed && slices.ContainsFunc(made, func(a *attempt) bool {
			names, packed := a.code()
			return packed || slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(has, name) })
		}) {
			s.Warnf("an earlier attempt has files that the one graded lacks")
		}
	}
}

var unsafeRun = regexp.MustCompile(`[^\pL\pM\pN_-]+`)

func (r *Roster) assignKeys() {
	slices.SortStableFunc(r.Students, func(a, b *Student) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)), cmp.Compare(a.ID, b.ID))
	})
	// Some file systems take names that differ in case or accents for the same.
	fold := func(key string) string { return norm.NFC.String(strings.ToLower(key)) }
	users, seen := map[string]int{}, map[string]int{}
	for _, s := range r.Students {
		name := s.Name
		if s.ID != s.Name {
			name = fmt.Sprintf("%.40s %.20s", s.Name, s.ID)
		}
		s.Key = strings.Trim(unsafeRun.ReplaceAllString(fmt.Sprintf("%.60s", name), "-"), "-")
		users[fold(s.Key)]++
	}
	for _, s := range r.Students {
		if identity := s.Name + "\x00" + s.ID; users[fold(s.Key)] > 1 || s.Key == "" || textfile.IsDevice(s.Key) {
			seen[identity]++
			s.Key = fmt.Sprintf("%s_%.4x", s.Key, sha256.Sum256(fmt.Append(nil, identity, seen[identity])))
		}
	}
}

package platform

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/huffgrade/grader/internal/submission/archive"
)

// A Roster is everyone in an export. The caller must close it.
type Roster struct {
	Platform *Platform
	Students []*Student // sorted by name
	spool    archive.Spool
}

// A Student is one row of the grades.
type Student struct {
	Name  string // as the export gives it
	ID    string // the platform's
	Email string
	Late  string // yes or no, where the export tells
	Key   string // a folder's name: safe on every system, and unique
	Notes []string

	uploads []item
	refusal error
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

// Close releases the export's zip, if it is one.
func (r *Roster) Close() { r.spool.Close() }

// Read reads an export, a folder or a zip. exercises tell a folder of
// students from one student's folder, and skip is a folder to pass over.
func Read(export string, exercises []string, skip string) (*Roster, error) {
	r := &Roster{}
	info, err := os.Stat(export)
	if err != nil {
		return nil, fmt.Errorf("there is no export at %s; name the folder or zip that you downloaded", export)
	}
	var items []item
	if info.IsDir() {
		items, err = folderItems(export, skip)
	} else {
		items, err = r.zipItems(export)
	}
	if err == nil {
		err = r.recognise(items, exercises, maxWrappers)
	}
	if err != nil {
		r.Close()
		return nil, fmt.Errorf("%s: %w", export, err)
	}
	r.refuseExports(exercises)
	if r.Platform == Folders && len(r.Students) == 1 {
		r.Students[0].Notes = []string{"all of the export was taken for this student's; if it is not, name the folder inside"}
	}
	r.assignKeys()
	return r, nil
}

const maxWrappers = 4

var (
	errEmpty   = errors.New("it is empty; download the submissions again")
	errNoClass = errors.New("this is one submission, not a class; use grader check-all --submission, or name the folder that holds every student's")
)

func (r *Roster) recognise(items []item, exercises []string, wrappers int) error {
	if len(items) == 0 {
		return errEmpty
	}
	platform, students, strays, err := onPlatform(items)
	if err != nil {
		return err
	}
	if lone := folders(withoutSheets(items)); len(lone) == 1 && wrappers > 0 {
		// A lone folder or zip is a wrapper if it holds a class, and else a student.
		// If a platform named it, its folders are no class; unless it makes no folders.
		it := lone[0].uploads[0]
		named := platform != Folders && (!platform.flat || it.children == nil)
		switch err := r.recognise(r.inside(it), exercises, wrappers-1); {
		case errors.Is(err, errEmpty), errors.Is(err, errNoClass):
		case err != nil, r.Platform != Folders, holdsSeveral(r.Students) && !named:
			return err
		}
	}
	if platform != Folders {
		for _, s := range folders(strays) {
			s.Notes = []string{"it is not named as " + platform.name + " names an upload"}
			students = append(students, s)
		}
		r.Platform, r.Students = platform, students
		return nil
	}
	signs := 0
	for _, it := range items {
		if it.name == "exercises" || it.name == "go.mod" {
			signs += 2
		} else if slices.Contains(exercises, strings.TrimSuffix(it.name, path.Ext(it.name))) {
			signs++
		}
	}
	if signs >= max(min(2, len(items)), len(items)/10) {
		return errNoClass
	}
	r.Platform, r.Students = Folders, folders(items)
	return nil
}

// onPlatform finds the platform that names most of the items, or else Folders.
func onPlatform(items []item) (_ *Platform, students []*Student, strays []item, _ error) {
	for _, platform := range all {
		students, strays, err := platform.download(items)
		if err != nil || len(students) > 0 && len(withoutSheets(strays)) < len(items)-len(strays) {
			return platform, students, strays, err
		}
	}
	return Folders, nil, items, nil
}

func withoutSheets(items []item) []item { return slices.DeleteFunc(slices.Clone(items), item.isSheet) }

// refuseExports keeps a whole export, such as one section's beside another's,
// from being graded as one student. Many rows without ids are simply a class.
func (r *Roster) refuseExports(exercises []string) {
	unnamed := slices.DeleteFunc(slices.Clone(r.Students), func(s *Student) bool { return s.ID != "" || len(s.uploads) == 0 })
	if len(unnamed) > 20 {
		return
	}
	for _, s := range unnamed {
		var inner Roster
		if inner.recognise(s.uploads[:1], exercises, maxWrappers) == nil && inner.Platform != Folders &&
			len(inner.Students) > 1 && !slices.ContainsFunc(inner.Students, isStrayWork) {
			s.refusal = archive.Refusef("it is a whole export of %s; grade it by itself", inner.Platform)
		}
		inner.Close()
	}
}

// isStrayWork tells a student's folder, whose screenshots may be named much as
// Canvas names uploads, from an export.
func isStrayWork(s *Student) bool {
	return s.ID == "" && len(s.Notes) > 0 && (s.uploads[0].holdsFiles() || path.Ext(s.uploads[0].name) == ".go")
}

func holdsSeveral(students []*Student) bool {
	n := 0
	for _, s := range students {
		if slices.ContainsFunc(s.uploads, item.holdsFiles) {
			n++
		}
	}
	return n > 1
}

// folders makes a student of each item. A zip and the folder that it was
// unpacked into are the same student.
func folders(items []item) []*Student {
	var g grouper
	for _, it := range items {
		name := it.name
		if it.children == nil {
			name = cmp.Or(strings.TrimSuffix(name, path.Ext(name)), name)
		}
		g.add(Student{Name: name}, it.as(""))
	}
	return g.students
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

var (
	unsafeRun = regexp.MustCompile(`[^\pL\pM\pN_-]+`)
	device    = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)
)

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
		if identity := s.Name + "\x00" + s.ID; users[fold(s.Key)] > 1 || s.Key == "" || device.MatchString(s.Key) {
			seen[identity]++
			s.Key = fmt.Sprintf("%s_%.4x", s.Key, sha256.Sum256(fmt.Append(nil, identity, seen[identity])))
		}
	}
}

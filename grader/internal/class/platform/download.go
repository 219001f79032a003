package platform

import (
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// A Roster is everyone in a download. The caller must close it.
type Roster struct {
	Platform *Platform
	Students []*Student // sorted by name

	options Options
	spool   archive.Spool
}

// Options help to read a download.
type Options struct {
	Exercises []string               // tell a folder of students from one student's folder
	Platform  *Platform              // nil to recognise it
	Book      *Book                  // or nil
	Skip      func(path string) bool // true of what is on disk, and nobody's work
}

// Close releases the download's archives.
func (r *Roster) Close() { r.spool.Close() }

// Read reads a download: a folder or an archive.
func Read(export string, options Options) (*Roster, error) {
	r := &Roster{options: options}
	info, err := os.Stat(export)
	if err != nil {
		return nil, fmt.Errorf("there is no export at %s; name the folder or zip that you downloaded", export)
	}
	var items []item
	if info.IsDir() {
		items, err = folderItems(export, options.Skip)
	} else {
		items, err = r.archiveItems(export)
	}
	if err == nil {
		err = r.recognise(items, maxWrappers)
	}
	if err == nil && options.Platform != nil && r.Platform != options.Platform {
		err = fmt.Errorf("nothing in it is named as %s names an upload; give another --platform, or none", options.Platform)
	}
	if err != nil {
		r.Close()
		return nil, fmt.Errorf("%s: %w", export, err)
	}
	if options.Platform != Folders {
		r.refuseExports()
	}
	if r.Platform == Folders && len(r.Students) == 1 {
		r.Students[0].Notef("all of the export was taken for this student's; if it is not, name the folder inside")
	} else if r.Platform == Folders {
		guessLogins(r.Students)
	}
	for _, s := range r.Students {
		if i := slices.IndexFunc(s.uploads, func(it item) bool { return it.guess != "" }); i >= 0 && len(s.Name) != utf8.RuneCountInString(s.Name) {
			s.Notef("the name is in an old code page, which was guessed to be %s", s.uploads[i].guess)
		}
	}
	r.assignKeys()
	return r, nil
}

// Owner returns the student whose upload on disk is the folder at path, or nil.
func (r *Roster) Owner(path string) *Student {
	for _, s := range r.Students {
		if slices.ContainsFunc(s.uploads, func(it item) bool { return it.onDisk != "" && textfile.Same(it.onDisk, path) }) {
			return s
		}
	}
	return nil
}

const maxWrappers = 4

var (
	errEmpty   = errors.New("it is empty; download the submissions again")
	errNoClass = errors.New("this is one submission, not a class; use grader check-all --submission, or name the folder that holds every student's")
)

func (r *Roster) recognise(items []item, wrappers int) error {
	if len(items) == 0 {
		return errEmpty
	}
	platform, students, strays, err := r.onPlatform(items)
	if err != nil {
		return err
	}
	if lone := folders(withoutSheets(items)); len(lone) == 1 && wrappers > 0 {
		// A lone folder or zip is a wrapper if it holds a class, and else a student.
		// If a platform named it, its folders are no class; unless it makes no folders.
		it := lone[0].uploads[0]
		named := platform != Folders && (!platform.flat || it.children == nil)
		switch err := r.recognise(r.inside(it), wrappers-1); {
		case errors.Is(err, errEmpty), errors.Is(err, errNoClass):
		case err != nil, r.Platform != Folders, holdsSeveral(r.Students) && !named:
			return err
		}
	}
	if platform != Folders {
		for _, s := range folders(strays) {
			s.stray = true
			s.Notef("it is not named as %s names an upload", platform)
			students = append(students, s)
		}
		r.Platform, r.Students = platform, students
		return nil
	}
	signs := 0
	for _, it := range items {
		if it.name == "exercises" || it.name == "go.mod" {
			signs += 2
		} else if slices.Contains(r.options.Exercises, strings.TrimSuffix(it.name, path.Ext(it.name))) {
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
// One that staff have named needs to name only some.
func (r *Roster) onPlatform(items []item) (_ *Platform, students []*Student, strays []item, _ error) {
	for _, platform := range all {
		told := platform == r.options.Platform
		if r.options.Platform != nil && !told {
			continue
		}
		students, strays, err := platform.download(items, evidence{r.options.Book, told})
		if err != nil || len(students) > 0 && (told || len(withoutSheets(strays)) < len(items)-len(strays)) {
			return platform, students, strays, err
		}
	}
	return Folders, nil, items, nil
}

func withoutSheets(items []item) []item { return slices.DeleteFunc(slices.Clone(items), item.isSheet) }

// refuseExports keeps a whole export, such as one section's beside another's,
// from being graded as one student. Many rows without ids are simply a class.
func (r *Roster) refuseExports() {
	unnamed := slices.DeleteFunc(slices.Clone(r.Students), func(s *Student) bool { return s.ID != "" || len(s.uploads) == 0 })
	if len(unnamed) > 20 {
		return
	}
	for _, s := range unnamed {
		inner := Roster{options: Options{Exercises: r.options.Exercises, Skip: r.options.Skip}}
		if inner.recognise(s.uploads[:1], maxWrappers) == nil && inner.Platform != Folders &&
			len(inner.Students) > 1 && !slices.ContainsFunc(inner.Students, isStrayWork) {
			s.refusal = archive.Refusef("it is a whole export of %s; grade it by itself", inner.Platform)
		}
		inner.Close()
	}
}

// isStrayWork tells a student's folder, whose screenshots may be named much as
// Canvas names uploads, from an export.
func isStrayWork(s *Student) bool {
	return s.stray && (s.uploads[0].holdsFiles() || path.Ext(s.uploads[0].name) == ".go")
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

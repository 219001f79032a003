// Package submission finds a student's source among whatever they handed in.
package submission

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Submission is the source of each exercise that was handed in.
type Submission struct {
	Packages    map[string][]inspect.File // by exercise; one that is missing is its stub
	Notes       []string                  // choices made and files left out, for a person to check
	Unread      bool                      // some of the upload could not be read, as a note says
	IsReference bool                      // they are the course's own
	Ambiguous   bool                      // one of two answers was chosen, as a note says
}

// Origin says whose code a command runs. The zero value is the course's exercises/.
type Origin struct {
	Solutions bool
	Path      string
}

// Read reads that code.
func (w Origin) Read(c *course.Course) (*Submission, error) {
	switch {
	case w.Solutions && w.Path != "":
		return nil, errors.New("give --solutions or --submission, not both")
	case w.Solutions:
		return Solutions(c)
	case w.Path == "":
		return ReadWorkspace(c)
	}
	return Read(c, w.Path, w.Path)
}

// Read reads a folder, an archive or a single file. Paths in messages start with shown.
func Read(c *course.Course, name, shown string) (*Submission, error) {
	entries, err := archive.List(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no submission at %s; name a folder or a zip", name)
	}
	var s *Submission
	if err == nil {
		if info, err := os.Stat(name); err == nil && !info.IsDir() {
			shown = filepath.Dir(shown)
		}
		s, err = FromEntries(c, entries, filepath.ToSlash(shown))
	}
	if _, refused := errors.AsType[*archive.Refusal](err); refused {
		return nil, fmt.Errorf("%s is refused: %w; hand in just the exercises' Go files, as grader pack does", name, err)
	}
	return s, err
}

// ReadWorkspace reads the course's own exercises/ folder.
func ReadWorkspace(c *course.Course) (*Submission, error) {
	dir := filepath.Join(c.Dir, "exercises")
	if _, err := os.Stat(dir); c.Dir == "" || err != nil {
		return &Submission{}, nil
	}
	entries, err := archive.Walk(os.DirFS(dir))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	// An archive here is something that the student packed, not their work of today.
	entries = slices.DeleteFunc(entries, func(e archive.Entry) bool { return archive.IsArchive(e.Path) })
	return FromEntries(c, entries, "exercises")
}

// Solutions reads the course's reference solutions.
func Solutions(c *course.Course) (*Submission, error) {
	solutions, ok := c.Solutions()
	if !ok {
		return nil, errors.New("this course has no solutions/ folder; a student's workspace comes without one")
	}
	entries, err := archive.Walk(solutions)
	if err != nil {
		return nil, fmt.Errorf("solutions: %w", err)
	}
	entries = slices.DeleteFunc(entries, func(e archive.Entry) bool { return c.Exercise(layout.Exercise(path.Dir(e.Path))) == nil })
	s, err := FromEntries(c, entries, "solutions")
	if err == nil {
		s.IsReference = true
	}
	return s, err
}

// Stub returns an exercise as it is handed out.
func Stub(c *course.Course, exercise string) []inspect.File {
	name := layout.Stub(exercise)
	return []inspect.File{{Name: path.Base(name), Path: name, Source: c.HandoutFiles[name]}}
}

// With returns s with some of its packages replaced.
func (s *Submission) With(packages map[string][]inspect.File) *Submission {
	merged := map[string][]inspect.File{}
	maps.Copy(merged, s.Packages)
	maps.Copy(merged, packages)
	return &Submission{Packages: merged}
}

// Digest changes whenever anything does that a report could show.
func (s *Submission) Digest() string {
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(s.Packages)) {
		for _, file := range s.Packages[name] {
			fmt.Fprintf(hash, "%s %q %q %d\n%s", name, file.Name, file.Path, len(file.Source), file.Source)
		}
	}
	fmt.Fprintf(hash, "%q", s.Notes)
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// EmptyIfRefused passes on what reading an upload gave, but takes a refused one for a
// submission with nothing in it, and a note that says why.
func EmptyIfRefused(s *Submission, err error) (*Submission, error) {
	if refusal, ok := errors.AsType[*archive.Refusal](err); ok {
		return &Submission{Notes: []string{"the upload was refused: " + refusal.Why}, Unread: true}, nil
	}
	return s, err
}

// Files returns the Go source as a tidy submission would hold it, by path.
func (s *Submission) Files() map[string][]byte {
	files := map[string][]byte{}
	for name, pkg := range s.Packages {
		for _, file := range pkg {
			if file.Refused == "" {
				files["exercises/"+name+"/"+file.Name] = file.Source
			}
		}
	}
	return files
}

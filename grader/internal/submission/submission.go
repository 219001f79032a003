// Package submission finds a student's source among whatever they handed in.
//
// An upload is what was handed in: a folder, an archive or a single file, laid out in any
// way. [FromEntries] turns an upload into a [Submission], which holds only the Go files of
// each exercise. docs/submissions.md states the rules for users.
package submission

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Submission is the source of each exercise that was handed in.
type Submission struct {
	// Packages holds the files of each exercise, by the exercise's name. An exercise that
	// is missing is graded as its stub.
	Packages map[string][]inspect.File
	// Notes describe the choices that were made and the files that were left out, for a person to check.
	Notes []string
	// CorrectedImports lists the imports whose paths in Packages are not as they were written.
	CorrectedImports []CorrectedImport
	// Unread is true if some or all of the upload could not be read. A note says why.
	Unread bool
	// IsReference is true if the files are the course's own solutions.
	IsReference bool
	// Ambiguous is true if two files could have been the answer, and one was chosen. A note names both.
	Ambiguous bool
}

// Stub returns the files of an exercise as it is handed out to students.
func Stub(c *course.Course, exercise string) []inspect.File {
	name := layout.Stub(exercise)
	return []inspect.File{{Name: path.Base(name), Path: name, Source: c.HandoutFiles[name]}}
}

// With returns a new submission that has the given packages, and the packages of s for every
// other exercise. The result has none of the notes or flags of s.
func (s *Submission) With(packages map[string][]inspect.File) *Submission {
	merged := map[string][]inspect.File{}
	maps.Copy(merged, s.Packages)
	maps.Copy(merged, packages)
	return &Submission{Packages: merged}
}

// Digest returns a hash of what a report could show of s: the names, paths and source of
// its files, and its notes.
func (s *Submission) Digest() string {
	hash := sha256.New()
	for _, exercise := range slices.Sorted(maps.Keys(s.Packages)) {
		for _, file := range s.Packages[exercise] {
			fmt.Fprintf(hash, "%s %q %q %d\n%s", exercise, file.Name, file.Path, len(file.Source), file.Source)
		}
	}
	fmt.Fprintf(hash, "%q", s.Notes)
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// Files returns the source of every file that was not refused, by the path that the file
// would have in a workspace, such as exercises/decode/decode.go.
func (s *Submission) Files() map[string][]byte {
	sources := map[string][]byte{}
	for exercise, files := range s.Packages {
		for _, file := range files {
			if file.Refused == "" {
				sources[layout.File(exercise, file.Name)] = file.Source
			}
		}
	}
	return sources
}

// FilesOrStub returns the files of an exercise of c, or its stub if s does not have the exercise.
func (s *Submission) FilesOrStub(c *course.Course, exercise string) []inspect.File {
	if files := s.Packages[exercise]; files != nil {
		return files
	}
	return Stub(c, exercise)
}

// WithImports returns the named exercises of c and every exercise that they need in s, in the course's order.
func (s *Submission) WithImports(c *course.Course, names []string) []string {
	packages := inspect.Load(c, names, func(exercise string) []inspect.File { return s.FilesOrStub(c, exercise) })
	return slices.DeleteFunc(slices.Clone(c.Order), func(name string) bool { return packages[name] == nil })
}

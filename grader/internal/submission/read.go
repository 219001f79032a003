package submission

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// An Origin says whose code a command runs. The zero value means the workspace's own exercises.
type Origin struct {
	Solutions bool   // --solutions was given, which selects the reference solutions
	Path      string // the value of --submission: a folder, an archive or a file
}

// Read returns the submission that o selects. It returns an error if both fields of o are set.
func (o Origin) Read(c *course.Course) (*Submission, error) {
	switch {
	case o.Solutions && o.Path != "":
		return nil, errors.New("give --solutions or --submission, not both")
	case o.Solutions:
		return Solutions(c)
	case o.Path == "":
		return ReadWorkspace(c)
	}
	return Read(c, o.Path, o.Path)
}

// Read returns the submission in the named folder, archive or single file. Reports and notes
// call that place displayName. If the upload is refused, the error wraps an [*archive.Refusal].
func Read(c *course.Course, name, displayName string) (*Submission, error) {
	entries, err := archive.List(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no submission at %s; name a folder or a zip", name)
	}
	if err != nil {
		return nil, explainRefusal(name, err)
	}
	displayDir := displayName
	if info, err := os.Stat(name); err == nil && !info.IsDir() {
		displayDir = filepath.Dir(displayName) // The entry's path already has the file's name.
	}
	s, err := FromEntries(c, entries, filepath.ToSlash(displayDir))
	return s, explainRefusal(name, err)
}

// explainRefusal adds the name of the upload and some advice to err, if err is an
// [*archive.Refusal]. It returns any other error, and nil, unchanged.
func explainRefusal(name string, err error) error {
	if _, refused := errors.AsType[*archive.Refusal](err); refused {
		return fmt.Errorf("%s is refused: %w; hand in just the exercises' Go files, as grader pack does", name, err)
	}
	return err
}

// ReadWorkspace returns the submission in the course's own exercises folder, where a student
// works. The submission is empty if the course has no such folder on disk.
func ReadWorkspace(c *course.Course) (*Submission, error) {
	dir := filepath.Join(c.Dir, layout.Root)
	if _, err := os.Stat(dir); c.Dir == "" || err != nil {
		return &Submission{}, nil
	}
	entries, err := archive.Walk(os.DirFS(dir))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	// An archive here is something that the student packed earlier, and not their current work.
	entries = slices.DeleteFunc(entries, archive.Entry.IsArchive)
	return FromEntries(c, entries, layout.Root)
}

// Solutions returns the course's reference solutions, or an error if the course has none.
func Solutions(c *course.Course) (*Submission, error) {
	solutions, ok := c.Solutions()
	if !ok {
		return nil, fmt.Errorf("this course has no %s/ folder; a student's workspace comes without one",
			layout.SolutionsRoot)
	}
	entries, err := archive.Walk(solutions)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", layout.SolutionsRoot, err)
	}
	outsideExercises := func(e archive.Entry) bool { return c.Exercise(layout.Exercise(path.Dir(e.Path))) == nil }
	s, err := FromEntries(c, slices.DeleteFunc(entries, outsideExercises), layout.SolutionsRoot)
	if err != nil {
		return nil, err
	}
	s.IsReference = true
	return s, nil
}

// EmptyIfRefused takes the results of reading an upload. If err is an [*archive.Refusal], it
// returns an empty submission with a note that says why, and no error. Otherwise it returns s and err.
func EmptyIfRefused(s *Submission, err error) (*Submission, error) {
	if refusal, ok := errors.AsType[*archive.Refusal](err); ok {
		return &Submission{Notes: []string{"the upload was refused: " + refusal.Reason}, Unread: true}, nil
	}
	return s, err
}

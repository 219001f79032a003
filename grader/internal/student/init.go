package student

import (
	"bytes"
	"errors"
	"maps"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/handout"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/textfile"
)

// Init makes dir a workspace for the course that env finds, or updates the workspace that
// is already in dir. It prints what it did.
func Init(env grading.Env, dir string) error {
	contents, err := workspaceContents(env, dir)
	if err != nil {
		return err
	}
	if warning := handout.PortabilityWarning(contents.Files); warning != "" {
		env.Logf("%s", warning)
	}
	changes, err := workspace.Init(dir, contents)
	if changes.BackupDir != "" {
		env.Printf("You had edited some of the course's own files. Your versions are kept in %s", changes.BackupDir)
	}
	if err != nil {
		return err
	}
	for _, name := range changes.ChangedStubs {
		env.Printf("The stub of %s has changed. Your answer is as it was; compare it with the exercise's README.", name)
	}
	for _, name := range changes.AddedStubs {
		env.Printf("The exercise now asks for more code. Fill in the new stubs in %s.", name)
	}
	if changes.Created {
		env.Printf("Made a workspace in %s. To begin:\n\n    cd %s\n    go run ./cmd/grader watch",
			dir, console.Quote(dir))
	} else {
		env.Printf("Up to date: %d of the course's files changed, and no answer was touched.", changes.FilesChanged)
	}
	return nil
}

// workspaceContents returns what [Init] puts into dir. It returns an error if dir is itself
// the course that the contents would come from.
func workspaceContents(env grading.Env, dir string) (workspace.Contents, error) {
	source, err := env.Source()
	if err != nil {
		return workspace.Contents{}, err
	}
	// The source may itself be a workspace, in which case it has a record.
	record, err := workspace.ReadRecord(source.Dir)
	if err != nil {
		return workspace.Contents{}, err
	}
	// A user who is in a workspace of the built-in course, and gives no --course, wants the
	// program's own copy of that course, which may be newer.
	preferBuiltIn := record != nil && record.BuiltIn && env.Dir == "" && env.Cases != nil
	if preferBuiltIn {
		source = env.BuiltIn()
	} else if textfile.SameFile(source.Dir, dir) {
		return workspace.Contents{}, errors.New(
			"a folder cannot be brought up to date from itself; give --course with the newer course or handout")
	}
	c, files, err := loadHandout(env, source)
	if err != nil {
		return workspace.Contents{}, err
	}
	return workspace.Contents{
		Course:      c,
		Files:       files,
		BuiltIn:     c.Dir == "" || equalsBuiltInHandout(env, files),
		HiddenCases: c.HasHidden || record != nil && record.HiddenCases,
	}, nil
}

// loadHandout reads the course at source, and returns it with the files that a student gets, by path.
func loadHandout(env grading.Env, source course.Source) (*course.Course, map[string][]byte, error) {
	c, err := env.LoadFrom(source, course.Options{})
	if err != nil {
		return nil, nil, err
	}
	files, err := handout.Files(c, env.Finder)
	if err != nil {
		return nil, nil, err
	}
	handout.RemoveStaffFiles(files)
	return c, files, nil
}

// equalsBuiltInHandout reports whether files are exactly what a student of the program's
// built-in course gets.
func equalsBuiltInHandout(env grading.Env, files map[string][]byte) bool {
	_, builtIn, err := loadHandout(env, env.BuiltIn())
	return err == nil && maps.EqualFunc(files, builtIn, bytes.Equal)
}

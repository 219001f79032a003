package student

import (
	"bytes"
	"errors"
	"maps"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/handout"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/textfile"
)

// Init makes dir a workspace, or brings it up to date.
func Init(env grading.Env, dir string) error {
	source, err := env.Source()
	if err != nil {
		return err
	}
	from, err := workspace.Read(source.Dir)
	if err != nil {
		return err
	}
	// A workspace that merely happens to be the current folder is nothing to update from.
	if from != nil && env.Dir == "" && from.BuiltIn && env.Cases != nil {
		source = env.BuiltIn()
	} else if textfile.Same(source.Dir, dir) {
		return errors.New("a folder cannot be brought up to date from itself; give --course with the newer course or handout")
	}
	c, files, err := handOut(env, source)
	if err != nil {
		return err
	}
	if caveat := handout.PortabilityWarning(files); caveat != "" {
		env.Logf("%s", caveat)
	}
	builtIn := c.Dir == ""
	if !builtIn {
		_, stock, err := handOut(env, env.BuiltIn())
		builtIn = err == nil && maps.EqualFunc(files, stock, bytes.Equal)
	}
	c.HasHidden = c.HasHidden || from != nil && from.HiddenCases
	changes, err := workspace.Init(dir, c, files, builtIn)
	if changes.Backup != "" {
		env.Printf("You had edited some of the course's own files. Your versions are kept in %s", changes.Backup)
	}
	if err != nil {
		return err
	}
	for _, name := range changes.Outdated {
		env.Printf("The stub of %s has changed. Your answer is as it was; compare it with the exercise's README.", name)
	}
	for _, name := range changes.Added {
		env.Printf("There is more to write: its stubs are in %s.", name)
	}
	if changes.Created {
		env.Printf("Made a workspace in %s. To begin:\n\n    cd %s\n    go run ./cmd/grader watch", dir, console.Quote(dir))
	} else {
		env.Printf("Up to date: %d of the course's files changed, and no answer was touched.", changes.Written)
	}
	return nil
}

func handOut(env grading.Env, source course.Source) (*course.Course, map[string][]byte, error) {
	c, err := course.Load(source, env.Kit, course.Options{})
	if err != nil {
		return nil, nil, err
	}
	files, err := handout.Files(c, env.Finder)
	handout.RemoveStaffFiles(files)
	return c, files, err
}

// Reset puts back an exercise's stub, or if none is named, the given code.
func Reset(env grading.Env, exercise ...string) error {
	source, err := env.OnDisk()
	if err != nil {
		return err
	}
	c, err := course.Outline(source, env.Kit)
	if err != nil {
		return err
	}
	var copies string
	whose, done := "What you had there", "The given code is as it was handed out."
	if len(exercise) == 0 || c.API.Packages[exercise[0]] != nil && c.Exercise(exercise[0]) == nil {
		copies, err = workspace.ResetGiven(c)
	} else if exercise, err = c.ResolveNames(exercise...); err == nil {
		whose, done = "Your answer", layout.Stub(exercise[0])+" is the stub again."
		copies, err = workspace.Reset(c, exercise[0])
	}
	if copies != "" {
		env.Printf("%s is kept in %s", whose, console.Relative(copies))
	}
	if err == nil {
		env.Printf("%s", done)
	}
	return err
}

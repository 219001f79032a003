package student

import (
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/student/workspace"
)

// Reset replaces the answer to the named exercise with the exercise's stub, and prints where a copy of the
// answer is. If name is a package of given code, Reset restores all of the given code instead, and not only
// that package.
func Reset(env grading.Env, name string) error {
	c, err := outlineOnDisk(env)
	if err != nil {
		return err
	}
	isGivenPackage := c.API.Packages[name] != nil && c.Exercise(name) == nil
	if isGivenPackage {
		return resetGiven(env, c)
	}
	exercises, err := c.ResolveNames(name)
	if err != nil {
		return err
	}
	backupDir, err := workspace.Reset(c, exercises[0])
	if backupDir != "" {
		env.Printf("Your answer is kept in %s", console.RelativePath(backupDir))
	}
	if err != nil {
		return err
	}
	env.Printf("%s is the stub again.", layout.Stub(exercises[0]))
	return nil
}

// ResetGiven restores all of the given code and tests, and prints where copies of the
// student's versions are. It changes no answer.
func ResetGiven(env grading.Env) error {
	c, err := outlineOnDisk(env)
	if err != nil {
		return err
	}
	return resetGiven(env, c)
}

// resetGiven is [ResetGiven] for a course that has already been read.
func resetGiven(env grading.Env, c *course.Course) error {
	backupDir, err := workspace.ResetGiven(c)
	if backupDir != "" {
		env.Printf("What you had there is kept in %s", console.RelativePath(backupDir))
	}
	if err != nil {
		return err
	}
	env.Printf("The given code is as it was handed out.")
	return nil
}

// outlineOnDisk reads the course that env finds, without its cases. It returns an error
// for the built-in course, whose files cannot be changed.
func outlineOnDisk(env grading.Env) (*course.Course, error) {
	source, err := env.OnDisk()
	if err != nil {
		return nil, err
	}
	return course.Outline(source, env.Kit)
}

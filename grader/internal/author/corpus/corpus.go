// Package corpus reads the answers that a course keeps in order to test its own cases. They are
// known mistakes, which the cases must catch, and valid alternatives to the solutions, which the
// cases must accept.
package corpus

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/textfile"
)

// The glob patterns of the files that hold a course's known answers.
const (
	mistakesPattern     = layout.SolutionsRoot + "/testdata/mistakes/*.patch"
	alternativesPattern = layout.SolutionsRoot + "/testdata/alternatives/*.txtar"
)

// An Answer is a copy of the reference solutions in which some exercises have been changed.
type Answer struct {
	File       string                 // the patch or archive that describes the changes
	Submission *submission.Submission // the solutions with the changes applied
	Changed    []string               // the names of the changed exercises
	// Diagnosis is the start of the diagnosis that some visible case must give for a mistake.
	// It is empty if no diagnosis is expected.
	Diagnosis string
}

// Mistakes returns the course's known mistakes, each of which is a patch to the solutions. If some
// patches are unusable, it returns the other mistakes together with an error.
func Mistakes(c *course.Course, solutions *submission.Submission) ([]Answer, error) {
	return readAnswers(c.FS, mistakesPattern, func(name, text string) (Answer, error) {
		return applyPatch(solutions, name, text)
	})
}

// Alternatives returns the course's valid alternatives, each of which is a txtar archive of files
// named EXERCISE/FILE.go. If some archives are unusable, it returns the other alternatives together
// with an error.
func Alternatives(c *course.Course, solutions *submission.Submission) ([]Answer, error) {
	return readAnswers(c.FS, alternativesPattern, func(name, text string) (Answer, error) {
		return applyArchive(c, solutions, name, text)
	})
}

// readAnswers calls parse with the name and text of each file that matches pattern. It returns the
// usable answers, and an error that covers every file that is unreadable, is refused by parse or
// changes no exercise.
func readAnswers(fsys fs.FS, pattern string, parse func(name, text string) (Answer, error)) ([]Answer, error) {
	names, err := fs.Glob(fsys, pattern)
	if err != nil {
		return nil, err
	}
	var answers []Answer
	var errs []error
	for _, name := range names {
		data, err := fs.ReadFile(fsys, name)
		if err != nil {
			errs = append(errs, err)
			continue
		}
		answer, err := parse(name, textfile.Clean(data))
		switch {
		case err != nil:
			errs = append(errs, err)
		case len(answer.Changed) == 0:
			errs = append(errs, fmt.Errorf("%s:1: this file changes no exercise; complete it or remove it", name))
		default:
			answers = append(answers, answer)
		}
	}
	return answers, errors.Join(errs...)
}

// applyArchive returns the answer that a txtar archive describes, given the archive's path and text.
// The archive's files for an exercise replace the whole of that exercise's solution.
func applyArchive(c *course.Course, solutions *submission.Submission, name, text string) (Answer, error) {
	packages := map[string][]inspect.File{}
	for _, file := range txtar.Parse([]byte(text)).Files {
		exercise, fileName, _ := strings.Cut(file.Name, "/")
		if c.Exercise(exercise) == nil {
			return Answer{}, fmt.Errorf("%s:1: %s is in no exercise; name it EXERCISE/FILE.go", name, file.Name)
		}
		replacement := inspect.File{Name: fileName, Path: file.Name, Source: file.Data}
		packages[exercise] = append(packages[exercise], replacement)
	}
	return Answer{File: name, Submission: solutions.With(packages), Changed: slices.Sorted(maps.Keys(packages))}, nil
}

// Package corpus reads the answers that a course keeps to test its own cases:
// known mistakes, and valid alternatives to the solutions.
package corpus

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/textfile"
)

// An Answer is the solutions with some exercises changed.
type Answer struct {
	File       string
	Submission *submission.Submission
	Changed    []string
	Diagnosis  string // what some case must say of a mistake, if anything
}

// Mistakes reads solutions/testdata/mistakes/*.patch.
func Mistakes(c *course.Course, solutions *submission.Submission) ([]Answer, error) {
	return read(c, "solutions/testdata/mistakes/*.patch", func(text string) (Answer, error) { return patch(solutions, text) })
}

// Alternatives reads solutions/testdata/alternatives/*.txtar. An exercise that
// an archive holds replaces the solution's whole package.
func Alternatives(c *course.Course, solutions *submission.Submission) ([]Answer, error) {
	return read(c, "solutions/testdata/alternatives/*.txtar", func(text string) (Answer, error) {
		var a Answer
		packages := map[string][]inspect.File{}
		for _, file := range txtar.Parse([]byte(text)).Files {
			exercise, name, _ := strings.Cut(file.Name, "/")
			if c.Exercise(exercise) == nil {
				return a, fmt.Errorf("1: %s is in no exercise; name it EXERCISE/FILE.go", file.Name)
			}
			packages[exercise] = append(packages[exercise], inspect.File{Name: name, Path: file.Name, Source: file.Data})
		}
		a.Submission, a.Changed = solutions.With(packages), slices.Sorted(maps.Keys(packages))
		return a, nil
	})
}

// read returns the answers that it can parse, and an error for the others.
// parse starts its errors with a line number.
func read(c *course.Course, pattern string, parse func(string) (Answer, error)) (answers []Answer, err error) {
	names, err := fs.Glob(c.FS, pattern)
	for _, name := range names {
		data, readErr := fs.ReadFile(c.FS, name)
		a, parseErr := parse(textfile.Clean(data))
		a.File = name
		switch {
		case readErr != nil:
			err = errors.Join(err, readErr)
		case parseErr != nil:
			err = errors.Join(err, fmt.Errorf("%s:%w", name, parseErr))
		case len(a.Changed) == 0:
			err = errors.Join(err, fmt.Errorf("%s:1: it changes no exercise; complete it or remove it", name))
		default:
			answers = append(answers, a)
		}
	}
	return answers, err
}

// patch applies a unified diff. Each hunk is found by its old text and not its
// line numbers, so that editing a comment in a solution spoils no patch.
func patch(solutions *submission.Submission, text string) (Answer, error) {
	a := Answer{Submission: solutions}
	var target string
	lines := strings.SplitAfter(text, "\n")
	for i, line := range lines {
		if diagnosis, ok := strings.CutPrefix(line, "Diagnosis:"); ok {
			a.Diagnosis = strings.TrimSpace(diagnosis)
		} else if name, ok := strings.CutPrefix(line, "+++ "); ok {
			target, _, _ = strings.Cut(strings.TrimSpace(strings.TrimPrefix(name, "b/")), "\t")
		} else if strings.HasPrefix(line, "@@") {
			exercise := path.Base(path.Dir(target))
			files := slices.Clone(a.Submission.Packages[exercise])
			at := slices.IndexFunc(files, func(f inspect.File) bool { return f.Path == target })
			before, after := hunk(lines[i+1:])
			if at < 0 || strings.Count("\n"+string(files[at].Source), "\n"+before) != 1 {
				return a, fmt.Errorf("%d: this hunk does not fit one place in %s; make the patch again with git diff", i+1, target)
			}
			files[at].Source = []byte(strings.Replace("\n"+string(files[at].Source), "\n"+before, "\n"+after, 1)[1:])
			a.Submission = a.Submission.With(map[string][]inspect.File{exercise: files})
			a.Changed = slices.Compact(append(a.Changed, exercise))
		}
	}
	return a, nil
}

func hunk(lines []string) (before, after string) {
	for _, line := range lines {
		switch {
		case line == "\n":
			before, after = before+line, after+line
		case strings.HasPrefix(line, " "):
			before, after = before+line[1:], after+line[1:]
		case strings.HasPrefix(line, "-") && !strings.HasPrefix(line, "--- "):
			before += line[1:]
		case strings.HasPrefix(line, "+"):
			after += line[1:]
		default:
			return before, after
		}
	}
	return before, after
}

package gradingtest

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// Solutions returns the reference solutions.
func Solutions(tb testing.TB, c *course.Course) *submission.Submission {
	tb.Helper()
	s, err := submission.Solutions(c)
	require.NoError(tb, err)
	return s
}

// Upload returns the submission that is found in an upload of these files, which are given by path.
func Upload(tb testing.TB, c *course.Course, files map[string]string) *submission.Submission {
	tb.Helper()
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	entries, err := archive.Walk(fsys)
	require.NoError(tb, err)
	s, err := submission.FromEntries(c, entries, "")
	require.NoError(tb, err)
	return s
}

// Edit returns a copy of s with the first occurrence of old replaced in an exercise's own file.
func Edit(tb testing.TB, s *submission.Submission, exercise, old, replacement string) *submission.Submission {
	tb.Helper()
	files := slices.Clone(s.Packages[exercise])
	require.Contains(tb, string(files[0].Source), old)
	files[0].Source = []byte(strings.Replace(string(files[0].Source), old, replacement, 1))
	return s.With(map[string][]inspect.File{exercise: files})
}

// Add returns a copy of s with the file extra.go added to an exercise. code follows the package clause, on line 1.
func Add(s *submission.Submission, exercise, code string) *submission.Submission {
	files := append(slices.Clone(s.Packages[exercise]), goFile(exercise, "extra.go", code))
	return s.With(map[string][]inspect.File{exercise: files})
}

// Rewrite returns a copy of s in which code is all of an exercise. code follows the package clause, on line 1.
func Rewrite(s *submission.Submission, exercise, code string) *submission.Submission {
	return s.With(map[string][]inspect.File{exercise: {goFile(exercise, exercise+".go", code)}})
}

// goFile returns a file of an exercise that holds a package clause and then code.
func goFile(exercise, name, code string) inspect.File {
	return inspect.File{Name: name, Path: exercise + "/" + name, Source: []byte("package " + exercise + "; " + code)}
}

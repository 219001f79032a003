// Package gradingtest gives the grader's own tests the real course to work on.
package gradingtest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/solutions"
)

// Course loads the built-in course with its hidden cases, and any given as YAML.
func Course(tb testing.TB, extra ...string) *course.Course {
	tb.Helper()
	options := course.Options{Hidden: true}
	for _, text := range extra {
		name := filepath.Join(tb.TempDir(), "extra.yaml")
		require.NoError(tb, os.WriteFile(name, []byte(text), 0o666))
		options.Extra = append(options.Extra, name)
	}
	c, err := course.Load(course.Carried(cases.Files, solutions.Files), huffman.Kit(), options)
	require.NoError(tb, err)
	return c
}

// Grader returns a grader of c with a cache of its own.
func Grader(tb testing.TB, c *course.Course) *grading.Grader {
	tb.Helper()
	tb.Setenv("HUFFGRADE_CACHE", tb.TempDir())
	return GraderInSameCache(tb, c)
}

// GraderInSameCache returns another grader, as a second run would make it.
func GraderInSameCache(tb testing.TB, c *course.Course) *grading.Grader {
	tb.Helper()
	tools, err := toolchain.Find(tb.Context(), "")
	require.NoError(tb, err)
	builder, err := build.New(c, tools, func() func() { return func() {} })
	require.NoError(tb, err)
	return &grading.Grader{Course: c, Builder: builder, Sandbox: sandbox.Detect()}
}

// Solutions returns the reference solutions.
func Solutions(tb testing.TB, c *course.Course) *submission.Submission {
	tb.Helper()
	s, err := submission.Solutions(c)
	require.NoError(tb, err)
	return s
}

// Edit returns s with text replaced in an exercise's own file.
func Edit(tb testing.TB, s *submission.Submission, exercise, old, replacement string) *submission.Submission {
	tb.Helper()
	files := slices.Clone(s.Packages[exercise])
	require.Contains(tb, string(files[0].Source), old)
	files[0].Source = []byte(strings.Replace(string(files[0].Source), old, replacement, 1))
	return s.With(map[string][]inspect.File{exercise: files})
}

// Add returns s with extra.go in an exercise. code follows the package clause.
func Add(s *submission.Submission, exercise, code string) *submission.Submission {
	file := inspect.File{Name: "extra.go", Path: exercise + "/extra.go", Source: []byte("package " + exercise + "; " + code)}
	return s.With(map[string][]inspect.File{exercise: append(slices.Clone(s.Packages[exercise]), file)})
}

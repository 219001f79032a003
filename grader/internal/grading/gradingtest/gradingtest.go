// Package gradingtest gives the grader's own tests the real course to work on.
package gradingtest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/child"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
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
	c, err := course.Load(course.Embedded(cases.Files, solutions.Files), huffman.Kit(), options)
	require.NoError(tb, err)
	return c
}

// Main is the TestMain of a package whose tests grade. It lets the test binary act
// as the grader's child processes.
func Main(m *testing.M) {
	child.Dispatch(sandbox.WasmHost, archive.Converter)
	os.Exit(m.Run())
}

// SharedCache returns a build cache that all tests share, within a run and between
// runs. Its entries are named by their content, so tests cannot affect each other.
func SharedCache() string {
	return filepath.Join(os.TempDir(), fmt.Sprintf("huffgrade-test-cache-%d", os.Getuid()))
}

// findToolchain asks the go command about itself once for all tests.
var findToolchain = sync.OnceValues(func() (*toolchain.Toolchain, error) {
	return toolchain.Find(context.Background(), "")
})

// Grader returns a grader of c that uses the shared cache and this system's sandbox.
func Grader(tb testing.TB, c *course.Course) *grading.Grader {
	tb.Helper()
	return GraderIn(tb, c, sandbox.Detect(), SharedCache())
}

// GraderIn returns a grader of c with the given sandbox and cache folder.
func GraderIn(tb testing.TB, c *course.Course, box sandbox.Sandbox, cacheDir string) *grading.Grader {
	tb.Helper()
	tools, err := findToolchain()
	require.NoError(tb, err)
	showNothing := func() (done func()) { return func() {} }
	g, err := grading.New(c, tools, box, build.Config{CacheDir: cacheDir, ShowActivity: showNothing})
	require.NoError(tb, err)
	tb.Cleanup(g.Close)
	return g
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

// Package gradingtest gives the grader's own tests courses, submissions and graders to work with.
package gradingtest

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/child"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/analyzer"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// Main is the TestMain of a package whose tests grade. It lets the test binary act
// as the grader's child processes.
func Main(m *testing.M) {
	child.Dispatch(analyzer.Program, sandbox.WasmHost, archive.Converter)
	status := m.Run()
	removeUnusedBuilds()
	os.Exit(status)
}

// MainOverlapping is like [Main], for a package in which many tests only wait for a time limit. It
// runs more tests at once than there are processors, unless the flag -parallel is given.
func MainOverlapping(m *testing.M) {
	_ = flag.Set("test.parallel", strconv.Itoa(runtime.GOMAXPROCS(0)+4))
	Main(m)
}

// removeUnusedBuilds removes from the cache of [Grader] whatever no test has used for some hours.
func removeUnusedBuilds() {
	const maxAge = 6 * time.Hour
	names, _ := filepath.Glob(filepath.Join(untrimmedCache(), "*", "*"))
	for _, name := range names {
		if info, err := os.Stat(name); err == nil && time.Since(info.ModTime()) > maxAge {
			_ = os.RemoveAll(name)
		}
	}
}

// SharedCache returns a build cache that all tests share, within a run and between
// runs. Its entries are named by their content, so tests cannot affect each other.
func SharedCache() string {
	return filepath.Join(os.TempDir(), fmt.Sprintf("huffgrade-test-cache-%d", os.Getuid()))
}

// untrimmedCache returns the cache of [Grader]. It is apart from [SharedCache], because
// a grader that closes trims its cache to less than one run of the tests needs.
func untrimmedCache() string { return filepath.Join(SharedCache(), "untrimmed") }

// findToolchain asks the go command about itself once for all tests.
var findToolchain = sync.OnceValues(func() (*toolchain.Toolchain, error) {
	return toolchain.Find(context.Background(), "")
})

// Grader returns a grader of c that uses a cache which all tests share, and this system's sandbox.
func Grader(tb testing.TB, c *course.Course) *grading.Grader {
	tb.Helper()
	return newGrader(tb, c, sandbox.Detect(), untrimmedCache())
}

// GraderIn returns a grader of c with the given sandbox and cache folder.
func GraderIn(tb testing.TB, c *course.Course, box sandbox.Sandbox, cacheDir string) *grading.Grader {
	tb.Helper()
	g := newGrader(tb, c, box, cacheDir)
	tb.Cleanup(g.Close)
	return g
}

// newGrader is like [GraderIn], but never closes the grader, and so never trims its cache.
func newGrader(tb testing.TB, c *course.Course, box sandbox.Sandbox, cacheDir string) *grading.Grader {
	tb.Helper()
	tools, err := findToolchain()
	require.NoError(tb, err)
	showNothing := func() (done func()) { return func() {} }
	g, err := grading.New(c, tools, box, build.Config{CacheDir: cacheDir, ShowActivity: showNothing})
	require.NoError(tb, err)
	return g
}

// Grade grades the named exercises of s, or all of them if none is named. It returns the results by name.
func Grade(tb testing.TB, g *grading.Grader, s *submission.Submission, exercises ...string) map[string]report.Exercise {
	tb.Helper()
	r, err := g.Grade(tb.Context(), s, grading.Options{Exercises: exercises})
	require.NoError(tb, err)
	results := map[string]report.Exercise{}
	for _, e := range r.Exercises {
		results[e.Name] = e
	}
	return results
}

// GradeOne grades one exercise of s, and returns its result.
func GradeOne(tb testing.TB, g *grading.Grader, s *submission.Submission, exercise string) report.Exercise {
	tb.Helper()
	return Grade(tb, g, s, exercise)[exercise]
}

// NotPassed returns the cases of e that did not pass.
func NotPassed(e report.Exercise) []report.Case {
	return slices.DeleteFunc(slices.Clone(e.Cases), func(c report.Case) bool { return c.Status == report.Passed })
}

// FirstNotPassed returns the first case of e that did not pass. It ends the test if there is none.
func FirstNotPassed(tb testing.TB, e report.Exercise) report.Case {
	tb.Helper()
	cases := NotPassed(e)
	require.NotEmpty(tb, cases, "every case of %s passed", e.Name)
	return cases[0]
}

// FailingFuncs returns the names of the functions of e that have a case which did not pass.
func FailingFuncs(e report.Exercise) (names []string) {
	for _, c := range NotPassed(e) {
		if !slices.Contains(names, c.Call) {
			names = append(names, c.Call)
		}
	}
	return names
}

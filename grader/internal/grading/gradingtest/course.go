package gradingtest

import (
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/author/stubs" //nolint:depguard // Only tests import this package.
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/kit"
	"example.com/huffgrade/solutions"
)

// Course returns the built-in course with its hidden cases, and any extra cases given as YAML.
// The test may change the course, its exercises and their cases, but not its API or its kit's lists.
func Course(tb testing.TB, extra ...string) *course.Course {
	tb.Helper()
	if len(extra) == 0 {
		c, err := builtIn()
		require.NoError(tb, err)
		return clone(c)
	}
	var files []string
	for _, text := range extra {
		name := filepath.Join(tb.TempDir(), "extra.yaml")
		require.NoError(tb, os.WriteFile(name, []byte(text), 0o666))
		files = append(files, name)
	}
	c, err := loadBuiltIn(files...)
	require.NoError(tb, err)
	return c
}

// builtIn loads the built-in course once for all tests.
var builtIn = sync.OnceValues(func() (*course.Course, error) { return loadBuiltIn() })

// loadBuiltIn loads the built-in course with its hidden cases, and those in the extra files.
func loadBuiltIn(extra ...string) (*course.Course, error) {
	options := course.Options{Hidden: true, Extra: extra}
	return course.Load(course.Embedded(cases.Files, solutions.Files), huffman.Kit(), options)
}

// clone returns a copy of a course that has its own handout, exercises and cases.
func clone(original *course.Course) *course.Course {
	c := new(*original)
	c.Order = slices.Clone(c.Order)
	c.HandoutFiles = maps.Clone(c.HandoutFiles)
	c.Exercises = cloneEach(c.Exercises)
	for _, e := range c.Exercises {
		e.Cases = cloneEach(e.Cases)
		for _, cs := range e.Cases {
			if cs.Generated != nil {
				cs.Generated = new(*cs.Generated)
			}
		}
	}
	return c
}

// cloneEach returns pointers to shallow copies of the items.
func cloneEach[T any](items []*T) (copies []*T) {
	for _, item := range items {
		copies = append(copies, new(*item))
	}
	return copies
}

// QuickCourse returns the built-in course without its generated cases, which take most of the time to grade.
func QuickCourse(tb testing.TB) *course.Course {
	tb.Helper()
	return KeepCases(Course(tb), func(c *course.Case) bool { return c.Generated == nil })
}

// KeepCases removes from c every case for which keep returns false, and returns c.
func KeepCases(c *course.Course, keep func(*course.Case) bool) *course.Course {
	for _, e := range c.Exercises {
		e.Cases = slices.DeleteFunc(e.Cases, func(cs *course.Case) bool { return !keep(cs) })
	}
	return c
}

// SmallCourse loads the course that [SmallSource] makes of a txtar archive, with its hidden cases and
// no kit. The formats are those of any kinds of check other than function calls. For example:
//
//	c := gradingtest.SmallCourse(t, `
//	-- solutions/twice/twice.go --
//	package twice
//	func Double(n int) int { return n + n }
//	-- cases/twice.yaml --
//	{exercise: twice, points: 1, cases: [{name: two, call: Double, args: [2], want: 4}]}
//	`)
func SmallCourse(tb testing.TB, archive string, formats ...*course.Format) *course.Course {
	tb.Helper()
	c, err := course.Load(SmallSource(tb, archive), kit.Kit{}, course.Options{Hidden: true, Formats: formats})
	require.NoError(tb, err)
	return c
}

// SmallSource writes the files of a txtar archive to a temporary folder, and makes that a course by
// generating the stubs from the solutions, as "grader stubs" does. Unless the archive has its own, it adds a
// go.mod for the module example.com/small, and a manifest that lists the solutions in the archive's order.
func SmallSource(tb testing.TB, archive string) course.Source {
	tb.Helper()
	files := txtar.Parse([]byte(archive)).Files
	var exercises []string
	for _, file := range files {
		folder, name := path.Split(path.Dir(file.Name))
		if folder == layout.SolutionsRoot+"/" && !slices.Contains(exercises, name) {
			exercises = append(exercises, name)
		}
	}
	manifest := fmt.Sprintf("version: %d\ntitle: Small\nexercises: [%s]\n",
		course.Version, strings.Join(exercises, ", "))
	defaults := []txtar.File{
		{Name: "go.mod", Data: []byte("module example.com/small\n\ngo " + course.OldestGo + "\n")},
		{Name: course.ManifestFile, Data: []byte(manifest)},
	}
	dir := tb.TempDir()
	for _, file := range append(defaults, files...) {
		require.NoError(tb, textfile.Write(filepath.Join(dir, file.Name), file.Data))
	}
	source := course.Source{FS: os.DirFS(dir), Dir: dir}
	plan, err := stubs.NewPlan(source)
	require.NoError(tb, err)
	require.NoError(tb, plan.Apply(dir))
	return source
}

// Arithmetic is an archive for [SmallCourse], to which a test may append more files. It has three
// exercises: base, top, which imports base, and apart, which imports neither. Each case is worth one point.
const Arithmetic = `
-- solutions/base/base.go --
package base

func Double(n int) int { return n + n }

func Negate(n int) int { return -n }
-- cases/base.yaml --
exercise: base
points: 4
cases:
  - {name: double 1, call: Double, args: [1], want: 2}
  - {name: double 2, call: Double, args: [2], want: 4}
  - {name: double 3, call: Double, args: [3], want: 6}
  - {name: negate 1, call: Negate, args: [1], want: -1}
-- solutions/top/top.go --
package top

import "example.com/small/exercises/base"

func Quadruple(n int) int { return base.Double(base.Double(n)) }
-- cases/top.yaml --
exercise: top
points: 2
cases:
  - {name: quadruple 1, call: Quadruple, args: [1], want: 4}
  - {name: quadruple 2, call: Quadruple, args: [2], want: 8}
-- solutions/apart/apart.go --
package apart

func One() int { return 1 }
-- cases/apart.yaml --
exercise: apart
points: 1
cases:
  - {name: one, call: One, args: [], want: 1}
`

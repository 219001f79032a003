package stubs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
)

const sumSolution = "package sum\n\nfunc Add(a, b int) (int, error) { return a + b, nil }\n"

// smallCourse returns the files of a course with one exercise, before any stubs have been generated.
func smallCourse() fstest.MapFS {
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"go.mod":                    "module example.com/small\n",
		course.ManifestFile:         "version: 1\nexercises: [sum]\n",
		"solutions/sum/sum.go":      sumSolution,
		"exercises/sum/README.md":   "Add.\r\nTwice.",
		"exercises/sum/mine.go":     "package sum // somebody's answer\n",
		"exercises/given/given.go":  "package given\n\nvar ErrOverflow error\n",
		"exercises/given/.DS_Store": "\x00",
	} {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

func TestPlanFollowsSolutionsAndKeepsEditedStubs(t *testing.T) {
	t.Parallel()
	const stub = "exercises/sum/sum.go"
	const test = "exercises/sum/sum_test.go"
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, smallCourse()))
	source := course.Source{FS: os.DirFS(dir), Dir: dir}
	apply := func() *Plan {
		plan, err := NewPlan(source)
		require.NoError(t, err)
		require.NoError(t, plan.Apply(dir))
		return plan
	}
	write := func(name, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}

	assert.Equal(t, []string{stub, test, course.HandoutArchive}, apply().Stale)
	assert.Empty(t, apply().Stale)
	archived, err := course.ReadHandoutFiles(source)
	require.NoError(t, err)
	assert.Len(t, archived, 5)
	assert.NotContains(t, archived, "exercises/sum/mine.go")
	assert.Equal(t, "Add.\nTwice.\n", string(archived["exercises/sum/README.md"]))
	assert.Regexp(t, `"Add": +sum.Add,[^"]+"ErrOverflow": given.ErrOverflow,`, string(archived[test]))

	write("solutions/sum/sum.go", strings.ReplaceAll(sumSolution, "(a, b", "(b, a"))
	assert.Equal(t, []string{stub, course.HandoutArchive}, apply().Stale, "an untouched stub follows its solution")

	write(stub, sumSolution)
	plan := apply()
	assert.Equal(t, []string{stub}, plan.EditedStubs)
	assert.Empty(t, plan.Stale, "an answer is neither overwritten nor archived")
}

func TestGeneratedTestGivesWayToHandwrittenTest(t *testing.T) {
	t.Parallel()
	const usual = "exercises/sum/sum_test.go"
	const fallback = "exercises/sum/sum_cases_test.go"
	handwritten := &fstest.MapFile{Data: []byte("package sum_test\n")}
	files := smallCourse()
	files[usual] = handwritten
	plan, err := NewPlan(course.Source{FS: files})
	require.NoError(t, err)
	assert.Equal(t, []string{usual}, plan.HandwrittenTests)
	assert.NotContains(t, plan.Stale, usual)
	assert.Contains(t, string(plan.contents[fallback]), "func TestSumCaseFiles(")

	files[fallback] = handwritten
	_, err = NewPlan(course.Source{FS: files})
	assert.ErrorContains(t, err, fallback+":1: this file was written by hand, and so was "+usual)
}

func TestNewPlanRefusesBrokenCourses(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ file, text, want string }{
		{"go.mod", "", "no go.mod that names its module"},
		{course.ManifestFile, "version: 1\nexercises: [other]", "other has no solution"},
		{"solutions/sum/sum.go", "package main", "it must say package sum"},
		{
			"solutions/sum/sum.go",
			"package sum\nvar a [3]int\nconst N = len(a)",
			"sum.go:2:5: an exported type or constant depends on a",
		},
		{"solutions/sum/sum.go", "package sum\nvar V = missing()", "sum.go:2:5: the type of V cannot be worked out"},
		{
			"solutions/sum/sum.go",
			"package sum\nimport . \"io\"\nfunc F(Reader) {}",
			"sum.go:2:8: an exported declaration uses this import without its name",
		},
		{
			"exercises/sum/driver_test.go",
			"package sum",
			"driver_test.go:1:1: this says package sum; it must say package sum_test",
		},
		{
			"exercises/sum/driver_test.go",
			"package sum_test\nfunc Add() {}",
			"driver_test.go:2:6: the exercise has a Add too",
		},
		{
			"exercises/sum/driver_test.go",
			"package sum_test\nimport \"example.com/small/solutions/sum\"",
			"driver_test.go:2:8: a driver cannot import",
		},
		{"exercises/sum/README.md", "-- a --\n", "indent that line"},
		{"exercises/sum/README.md", "\x00\x00\x00", "is not text"},
	} {
		files := smallCourse()
		files[test.file] = &fstest.MapFile{Data: []byte(test.text)}
		_, err := NewPlan(course.Source{FS: files})
		assert.ErrorContains(t, err, test.want)
	}
}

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

func TestStubOf(t *testing.T) {
	for name, test := range map[string]struct{ solution, stub string }{
		"bodies, helpers and their imports go": {
			"import (\"math/big\"; \"sort\")\n// F is yours.\nfunc F(n *big.Int) {\n// secret\nsort.Ints(nil) }\n// g is secret.\nfunc g() {}",
			"import \"math/big\"\n\n// F is yours.\nfunc F(n *big.Int) {\n\tpanic(\"TODO: F\")\n}\n",
		},
		"private fields and types go": {
			"type T struct {\nA int // given\nb int // secret\n}\ntype heap []int\nfunc (heap) Len() int { return 0 }",
			"type T struct {\n\tA int // given\n\t// TODO: choose the fields.\n}\n",
		},
		"private values go": {
			"const (A = 1; b = 2)\nvar c = 3",
			"const (\n\tA = 1\n)\n",
		},
		"what an exported declaration needs stays": {
			"type number interface{ ~int }\nconst size, secret = 2, 3\nconst other = 4\ntype box[T any] struct{ v T }\nfunc (b *box[T]) Get() T { return b.v }\nfunc (b *box[T]) grow() {}\n" +
				"func New[T number](a [size]T) *box[T] { return nil }",
			"type number interface{ ~int }\n\nconst size, secret = 2, 3\n\ntype box[T any] struct {\n\t// TODO: choose the fields.\n}\n\nfunc (b *box[T]) Get() T {\n\tpanic(\"TODO: Get\")\n}\n\n" +
				"func New[T number](a [size]T) *box[T] {\n\tpanic(\"TODO: New\")\n}\n",
		},
		"functions in variables go": {
			"type Op func(n int) int\nvar Square = func(n int) int { return n * n }\nvar Twice = times(2)\nvar Alias = times\nfunc times(k int) Op { return nil }",
			"type Op func(n int) int\n\nvar Square = func(n int) int {\n\tpanic(\"TODO: Square\")\n}\n\nvar Twice Op = func(n int) int {\n\tpanic(\"TODO: Twice\")\n}\n\n" +
				"var Alias = func(k int) Op {\n\tpanic(\"TODO: Alias\")\n}\n",
		},
		"computed values go, and plain data stays": {
			"import \"strings\"\nvar Days = []int{31, 28}\nvar Words = strings.Fields(\"a b\")\nvar A, B = two()\nvar Table [2]int\nfunc init() { Table[0] = 7 }\nfunc two() (int, bool) { return 1, true }",
			"var Days = []int{31, 28}\n\nvar Words []string // TODO: compute this.\n\nvar (\n\tA int  // TODO: compute this.\n\tB bool // TODO: compute this.\n)\n\nvar Table [2]int // TODO: compute this.\n",
		},
		"an error of a private type is left to the student": {
			"type fault struct{ text string }\nfunc (f fault) Error() string { return f.text }\nvar ErrFull = fault{\"full\"}",
			"var ErrFull error // TODO: give this a value.\n",
		},
		"what an embedded type promotes stays": {
			"type base struct{ Z int }\ntype inner struct{ z int }\ntype T struct{ base; inner }",
			"type base struct {\n\tZ int\n}\n\ntype T struct {\n\tbase\n\t// TODO: choose the fields.\n}\n",
		},
		"counted constants keep their values": {
			"const (_ = iota; A; b; C)\nconst (d = iota; e)",
			"const (\n\t_ = iota\n\tA\n\tb\n\tC\n)\n",
		},
	} {
		s, err := readSolution("p", "m", map[string][]byte{"solutions/p/p.go": []byte("// Package p is small.\npackage p\n" + test.solution)})
		require.NoError(t, err, name)
		stub, err := stubOf(s)
		require.NoError(t, err, name)
		assert.Equal(t, "// Package p is small.\npackage p\n\n"+test.stub, string(stub), name)
	}
}

const sum = "package sum\n\nfunc Add(a, b int) (int, error) { return a + b, nil }\n"

func smallCourse() fstest.MapFS {
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"go.mod":                    "module example.com/small\n",
		course.ManifestFile:         "version: 1\nexercises: [sum]\n",
		"solutions/sum/sum.go":      sum,
		"exercises/sum/README.md":   "Add.\r\nTwice.",
		"exercises/sum/mine.go":     "package sum // somebody's answer\n",
		"exercises/given/given.go":  "package given\n\nvar ErrOverflow error\n",
		"exercises/given/.DS_Store": "\x00",
	} {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

func TestPlan(t *testing.T) {
	const stub, test = "exercises/sum/sum.go", "exercises/sum/sum_test.go"
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, smallCourse()))
	source := course.Source{FS: os.DirFS(dir), Dir: dir}
	apply := func() *Plan {
		plan, err := Make(source)
		require.NoError(t, err)
		require.NoError(t, plan.Apply(dir))
		return plan
	}
	write := func(name, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}

	assert.Equal(t, []string{stub, test, course.HandoutArchive}, apply().Stale)
	assert.Empty(t, apply().Stale)
	pristine, err := course.ReadHandoutFiles(source)
	require.NoError(t, err)
	assert.Len(t, pristine, 5)
	assert.NotContains(t, pristine, "exercises/sum/mine.go")
	assert.Equal(t, "Add.\nTwice.\n", string(pristine["exercises/sum/README.md"]))
	assert.Regexp(t, `"Add": +sum.Add,[^"]+"ErrOverflow": given.ErrOverflow,`, string(pristine[test]))

	write("solutions/sum/sum.go", strings.ReplaceAll(sum, "(a, b", "(b, a"))
	assert.Equal(t, []string{stub, course.HandoutArchive}, apply().Stale, "an untouched stub follows its solution")

	write(stub, sum)
	plan := apply()
	assert.Equal(t, []string{stub}, plan.Answered)
	assert.Empty(t, plan.Stale, "an answer is neither overwritten nor archived")
}

func TestFaultyCourses(t *testing.T) {
	for _, test := range []struct{ file, text, want string }{
		{"go.mod", "", "no go.mod that names its module"},
		{course.ManifestFile, "version: 1\nexercises: [other]", "other has no solution"},
		{"solutions/sum/sum.go", "package main", "it must say package sum"},
		{"solutions/sum/sum.go", "package sum\nvar a [3]int\nconst N = len(a)", "sum.go:2:5: an exported type or constant depends on a"},
		{"solutions/sum/sum.go", "package sum\nvar V = missing()", "sum.go:2:5: the type of V cannot be worked out"},
		{"solutions/sum/sum.go", "package sum\nimport . \"io\"\nfunc F(Reader) {}", "sum.go:2:8: an exported declaration uses this import without its name"},
		{"exercises/sum/driver_test.go", "package sum", "driver_test.go:1:1: this says package sum; it must say package sum_test"},
		{"exercises/sum/driver_test.go", "package sum_test\nfunc Add() {}", "driver_test.go:2:6: the exercise has a Add too"},
		{"exercises/sum/driver_test.go", "package sum_test\nimport \"example.com/small/solutions/sum\"", "driver_test.go:2:8: a driver cannot import"},
		{"exercises/sum/README.md", "-- a --\n", "indent that line"},
		{"exercises/sum/README.md", "\x00\x00\x00", "is not text"},
	} {
		files := smallCourse()
		files[test.file] = &fstest.MapFile{Data: []byte(test.text)}
		_, err := Make(course.Source{FS: files})
		assert.ErrorContains(t, err, test.want)
	}
}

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
		"counted constants keep their values": {
			"const (_ = iota; A; b; C)\nconst (d = iota; e)",
			"const (\n\t_ = iota\n\tA\n\tb\n\tC\n)\n",
		},
	} {
		stub, err := stubOf("p", map[string][]byte{"p.go": []byte("// Package p is small.\npackage p\n" + test.solution)})
		require.NoError(t, err, name)
		assert.Equal(t, "// Package p is small.\npackage p\n\n"+test.stub, string(stub), name)
	}
}

const solution = "package sum\n\nfunc Add(a, b int) (int, error) { return a + b, nil }\n"

func smallCourse() fstest.MapFS {
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"go.mod":                    "module example.com/small\n",
		course.ManifestFile:         "version: 1\nexercises: [sum]\n",
		"solutions/sum/sum.go":      solution,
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

	assert.Equal(t, []string{stub, test, course.PristineFile}, apply().Stale)
	assert.Empty(t, apply().Stale)
	pristine, err := course.ReadPristine(source)
	require.NoError(t, err)
	assert.Len(t, pristine, 5)
	assert.NotContains(t, pristine, "exercises/sum/mine.go")
	assert.Equal(t, "Add.\nTwice.\n", string(pristine["exercises/sum/README.md"]))
	assert.Regexp(t, `"Add": +sum.Add,[^"]+"ErrOverflow": given.ErrOverflow,`, string(pristine[test]))

	write("solutions/sum/sum.go", strings.ReplaceAll(solution, "(a, b", "(b, a"))
	assert.Equal(t, []string{stub, course.PristineFile}, apply().Stale, "an untouched stub follows its solution")

	write(stub, solution)
	plan := apply()
	assert.Equal(t, []string{stub}, plan.Answered)
	assert.Empty(t, plan.Stale, "an answer is neither overwritten nor archived")
}

func TestFaultyCourses(t *testing.T) {
	for _, test := range []struct{ file, text, want string }{
		{"go.mod", "", "no go.mod that names its module"},
		{course.ManifestFile, "version: 1\nexercises: [other]", "other has no solution"},
		{"solutions/sum/sum.go", "package main", "it must say package sum"},
		{"solutions/sum/sum.go", "package sum\nfunc F(chan int) {}", "F: cases can pass only"},
		{"exercises/sum/README.md", "-- a --\n", "indent that line"},
		{"exercises/sum/README.md", "\x00\x00\x00", "is not text"},
	} {
		files := smallCourse()
		files[test.file] = &fstest.MapFile{Data: []byte(test.text)}
		_, err := Make(course.Source{FS: files})
		assert.ErrorContains(t, err, test.want)
	}
}

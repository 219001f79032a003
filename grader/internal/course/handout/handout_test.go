package handout

import (
	"maps"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
)

// texts holds the text of files, by path.
type texts map[string]string

// fs returns the files as a file system.
func (files texts) fs() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

// program stands for a build of the grader, with a small engine and a built-in course.
var program = course.Finder{
	Engine: texts{
		"grader.go":          "",
		"grader_test.go":     "",
		"testdata/answer.go": "",
		"wasm_full.go":       "",
		"huffman/kit.go":     "",
	}.fs(),
	Cases: texts{
		"schema.json": "{}",
		"exercises.txtar": course.HandoutHeader + `-- go.mod --
module example.com/huffgrade
require (
	example.com/a v1.2.0
	example.com/b v1.2.0
)
-- go.sum --
sum of a
sum of b
`,
	}.fs(),
}

// newCourse returns a course with one exercise in the given module. Its folder also holds extra.
func newCourse(module string, extra texts) *course.Course {
	files := texts{
		course.ManifestFile:     "the manifest",
		course.HandoutArchive:   "the archive",
		"cases/sum.yaml":        "visible\r\n",
		"cases/hidden/sum.yaml": "hidden",
		"solutions/sum/sum.go":  "package sum",
	}
	maps.Copy(files, extra)
	return &course.Course{
		Source:   course.Source{FS: files.fs()},
		Manifest: course.Manifest{Title: "Sums", Order: []string{"sum"}},
		Module:   module,
		Files:    []string{"cases/sum.yaml"},
		HandoutFiles: map[string][]byte{
			"go.mod":               []byte("module " + module + "\n\n// Why.\nignore ./exercises\n"),
			"exercises/sum/sum.go": []byte("package sum"),
		},
	}
}

func TestAHandoutHasNoSolutionsHiddenCasesOrEngineTests(t *testing.T) {
	t.Parallel()
	files, err := Files(newCourse(EngineModule, nil), program)
	require.NoError(t, err)
	assert.Equal(t, []string{
		".gitignore", "README.md",
		"cases/course.yaml", "cases/exercises.txtar", "cases/schema.json", "cases/sum.yaml",
		"cmd/grader/main.go", "exercises/sum/sum.go", "go.mod", "grader/grader.go", "grader/wasm_full.go",
	}, slices.Sorted(maps.Keys(files)))
	assert.Equal(t, "visible\n", string(files["cases/sum.yaml"]))
	assert.Equal(t, "module example.com/huffgrade\n\n", string(files["go.mod"]))
	assert.Contains(t, string(files["cmd/grader/main.go"]), "grader.Main(grader.Config{})")
}

func TestTheReadmeLinksToTheFirstExercise(t *testing.T) {
	t.Parallel()
	c := newCourse(EngineModule, nil)
	assert.Regexp(t, `(?s)^# Sums\n.*\(exercises/sum/sum\.go\)`, string(readme(c)))
	c.HandoutFiles["exercises/sum/README.md"] = []byte("Add.")
	assert.Contains(t, string(readme(c)), "[exercises/sum/README.md](exercises/sum/README.md)")
}

func TestAnotherModuleGetsACopyOfTheEngine(t *testing.T) {
	t.Parallel()
	c := newCourse("example.com/sums", nil)
	c.HandoutFiles["go.mod"] = []byte(
		"module example.com/sums\ngo 1.21\nrequire (\n\texample.com/a v1.1.0\n\texample.com/b v1.3.0\n)\n")
	c.HandoutFiles["go.sum"] = []byte("sum of c\nsum of a\n")
	files, err := Files(c, program)
	require.NoError(t, err)
	assert.Equal(t, `module example.com/sums

go 1.26.0

require (
	example.com/a v1.2.0
	example.com/b v1.3.0
	example.com/huffgrade v0.0.0
)

replace example.com/huffgrade => ./engine
`, string(files["go.mod"]))
	assert.Equal(t, "sum of a\nsum of b\nsum of c\n", string(files["go.sum"]))
	assert.Contains(t, string(files["engine/go.mod"]), "example.com/b v1.2.0")
	assert.Contains(t, files, "engine/grader/grader.go")
	assert.Empty(t, PortabilityWarning(files))

	c.HandoutFiles["go.mod"] = []byte("nonsense")
	_, err = Files(c, program)
	assert.ErrorContains(t, err, "fix go.mod")
}

func TestAKitIsHandedOutWithWhatItImports(t *testing.T) {
	t.Parallel()
	c := newCourse("example.com/sums", texts{
		"judges/judges.go":      `package judges; import ("fmt"; "example.com/sums/util")`,
		"judges/judges_test.go": `package judges; import "example.com/sums/solutions/sum"`,
		"util/util.go":          `package util; import "example.com/huffgrade/grader/huffman"`,
		"private/private.go":    `package private`,
	})
	c.KitPackage = "example.com/sums/judges"
	files, err := Files(c, program)
	require.NoError(t, err)
	names := slices.Collect(maps.Keys(files))
	assert.Subset(t, names, []string{"judges/judges.go", "util/util.go", "engine/grader/huffman/kit.go"})
	assert.NotContains(t, names, "judges/judges_test.go")
	assert.NotContains(t, names, "private/private.go")
	assert.Contains(t, string(files["cmd/grader/main.go"]), `kit "example.com/sums/judges"`)
}

func TestAKitMustNotImportTheSolutions(t *testing.T) {
	t.Parallel()
	c := newCourse("example.com/sums", texts{
		"judges/judges.go": "package judges\nimport \"example.com/sums/solutions/sum\"",
	})
	c.KitPackage = "example.com/sums/judges"
	_, err := Files(c, program)
	assert.ErrorContains(t, err, "judges/judges.go:2:8: the kit is handed out")
}

func TestOnlyTheEnginesStaffFilesAreRemoved(t *testing.T) {
	t.Parallel()
	files := map[string][]byte{"grader/a_full.go": nil, "engine/grader/b_full.go": nil, "exercises/is_full.go": nil}
	RemoveStaffFiles(files)
	assert.Equal(t, map[string][]byte{"exercises/is_full.go": nil}, files)
}

func TestALocalReplacementIsNotPortable(t *testing.T) {
	t.Parallel()
	warning := func(replacement string) string {
		return PortabilityWarning(map[string][]byte{"go.mod": []byte("replace example.com/a => " + replacement)})
	}
	assert.Contains(t, warning("../a"), "go.mod points at ../a")
	assert.Empty(t, warning("example.com/fork v1.0.0"))
}

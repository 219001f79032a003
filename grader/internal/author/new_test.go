package author

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/console"
)

// editorOf returns an editor for a YAML file that holds text.
func editorOf(t *testing.T, text string) *yamlEditor {
	t.Helper()
	editor, err := openYAML(course.Source{FS: fstest.MapFS{"a.yaml": {Data: []byte(text)}}}, "a.yaml")
	require.NoError(t, err)
	return editor
}

// envIn returns an environment for the course in dir, and the buffer that receives its output.
func envIn(dir string) (grading.Env, *strings.Builder) {
	out := new(strings.Builder)
	return grading.Env{Finder: course.Finder{Dir: dir}, Console: console.Console{Out: out, Err: out}}, out
}

func TestNewCreatesCourseInEmptyFolder(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "My Course")
	env, out := envIn(dir)
	require.NoError(t, New(env, "twice"))
	assert.Equal(t, `wrote README.md
wrote exercises/README.md
wrote go.mod
wrote solutions/twice/twice.go
wrote exercises/twice/README.md
wrote cases/twice.yaml
wrote cases/course.yaml
wrote exercises/twice/twice.go
wrote exercises/twice/twice_test.go
wrote cases/exercises.txtar
`, out.String())
	goMod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	require.NoError(t, err)
	assert.Equal(t, "example.com/my-course", course.ModulePath(goMod))

	assert.ErrorContains(t, New(env, "twice"), "the course has an exercise twice already")
	assert.ErrorContains(t, New(env, "Not-A-Name"), "cannot be an exercise")
	require.NoError(t, os.Mkdir(filepath.Join(dir, "solutions", "taken"), 0o777))
	assert.ErrorContains(t, New(env, "taken"), "solutions/taken exists already")
}

func TestNewRefusesFolderWithOtherFiles(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "notes.txt"), nil, 0o666))
	env, _ := envIn(dir)
	assert.ErrorContains(t, New(env, "twice"), "go mod init")
	assert.NoFileExists(t, filepath.Join(dir, "go.mod"))
}

func TestStubsCheckWritesNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	env, out := envIn(dir)
	require.NoError(t, New(env, "twice"))
	upToDate, err := Stubs(env, true)
	require.NoError(t, err)
	assert.True(t, upToDate)

	stub := filepath.Join(dir, "exercises", "twice", "twice.go")
	require.NoError(t, os.Remove(stub))
	out.Reset()
	upToDate, err = Stubs(env, true)
	require.NoError(t, err)
	assert.False(t, upToDate)
	assert.Equal(t, "out of date: exercises/twice/twice.go\n", out.String())
	assert.NoFileExists(t, stub)
}

func TestAppendToExerciseListKeepsStyle(t *testing.T) {
	t.Parallel()
	for before, after := range map[string]string{
		"title: T\n":                    "title: T\nexercises: [b]\n",
		"exercises:\ntitle: T\n":        "exercises:\n  - b\ntitle: T\n",
		"exercises: []\n":               "exercises: [b]\n",
		"exercises: [a] # all\n":        "exercises: [a, b] # all\n",
		"exercises:\r\n    - a # 1\r\n": "exercises:\r\n    - a # 1\r\n    - b\r\n",
	} {
		manifest := editorOf(t, before)
		require.NoError(t, appendToExerciseList(manifest, "b"), before)
		assert.Equal(t, after, manifest.edited())
	}
}

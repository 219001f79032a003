package cli

import (
	"context"
	"errors"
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
	"example.com/huffgrade/grader/internal/textfile"
)

// A testApp is an app whose output is kept in memory.
type testApp struct {
	*app
	stdout, stderr strings.Builder
}

// newTestApp returns an app for a terminal of the given width. Its course has only a manifest.
func newTestApp(columns int) *testApp {
	manifest := []byte("version: 1\ntitle: Numbers\nexercises: [double, halve]\n")
	source := course.Source{FS: fstest.MapFS{course.ManifestFile: {Data: manifest}}}
	a := new(testApp)
	streams := console.Console{Out: &a.stdout, Err: &a.stderr}
	a.app = &app{
		Env:        grading.Env{Finder: course.Finder{Found: &source}, Console: streams},
		newConsole: func(string) console.Console { return streams },
		columns:    columns,
	}
	return a
}

// inWorkspace makes the app's course a workspace in a temporary folder, and returns the app.
func (a *testApp) inWorkspace(t *testing.T) *testApp {
	dir := t.TempDir()
	require.NoError(t, textfile.Write(filepath.Join(dir, ".huffgrade/workspace.json"), []byte(`{"version": 1}`)))
	a.Found = &course.Source{FS: os.DirFS(dir), Dir: dir}
	return a
}

func TestBadUsageExitsWithAnExplanation(t *testing.T) {
	t.Parallel()
	for commandLine, want := range map[string]string{
		"check":                       "usage: grader check EXERCISE... [flags]\n\nfor example:\n  grader check decode",
		"list double":                 "usage: grader list",
		"reset":                       "usage: grader reset",
		"reset --given double":        "usage: grader reset",
		"list --nope":                 "unknown flag: --nope; see grader list --help",
		"list --color alwys":          "--color: ",
		"check-all --format jsn":      "--format: ",
		"check-all --sandbox box":     "--sandbox: ",
		"explain --format gradescope": "--format: ",
		"export canvas out.zip":       "export: ",
		"grade class":                 "say where the grades go, with --out DIR",
		"chekc":                       `unknown command "chekc"`,
	} {
		a := newTestApp(0)
		assert.Equal(t, 2, a.run(t.Context(), strings.Fields(commandLine)), commandLine)
		assert.Contains(t, a.stderr.String(), want, commandLine)
		assert.Empty(t, a.stdout.String(), commandLine)
	}
}

func TestAnErrorAfterASignalIsReportedAsAnInterruption(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := newTestApp(0)
	assert.Equal(t, 2, a.run(ctx, []string{"grade", "class"}))
	assert.Equal(t, "grader: interrupted\n", a.stderr.String())
}

func TestErrorUnlessPassed(t *testing.T) {
	t.Parallel()
	broken := errors.New("broken")
	assert.NoError(t, errorUnlessPassed(true, nil))
	assert.Equal(t, errNotPassed, errorUnlessPassed(false, nil))
	assert.Equal(t, broken, errorUnlessPassed(false, broken))
	assert.Equal(t, broken, errorUnlessPassed(true, broken))
}

func TestCompletionOffersTheExercisesInOrder(t *testing.T) {
	t.Parallel()
	names, _ := newTestApp(0).completeExercises(nil, nil, "")
	assert.Equal(t, []string{"double", "halve"}, names)
}

func TestCallsComeFromTheArgumentsOrStandardInput(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{"Add(1, 2)": "Add(1, 2)", "-": "Pasted()", "- 1": "- 1"} {
		calls, err := readCalls(strings.Fields(args), strings.NewReader("Pasted()"))
		require.NoError(t, err)
		assert.Equal(t, want, calls)
	}
}

func TestASecondValueOfAFlagIsNeverDroppedSilently(t *testing.T) {
	t.Parallel()
	for commandLine, want := range map[string]string{
		"grade class --due a --due b":             `--due takes one value, so "b" is used and "a" is not`,
		"check-all --submission a --submission b": `--submission takes one value, so "b" is used and "a" is not`,
		"--course a list --course b":              `--course takes one value, so "b" is used and "a" is not`,
		"grade class --due a --due a":             "say where the grades go",

		"grade class --out o --adjust first.csv --adjust second.csv": "first.csv: there is no CSV file",
	} {
		a := newTestApp(0)
		assert.Equal(t, 2, a.run(t.Context(), strings.Fields(commandLine)), commandLine)
		assert.Contains(t, a.stderr.String(), want, commandLine)
	}
}

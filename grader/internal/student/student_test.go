package student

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
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

func TestMain(m *testing.M) {
	// The commands find their build cache through the environment.
	if err := os.Setenv("HUFFGRADE_CACHE", gradingtest.SharedCache()); err != nil {
		panic(err)
	}
	gradingtest.Main(m)
}

const (
	stubPath  = "exercises/double/double.go"
	givenPath = "exercises/support/support.go"
)

// builtInCases is the cases folder of a course with one exercise.
var builtInCases = fstest.MapFS{
	"course.yaml": {Data: []byte("version: 1\ntitle: Numbers\nexercises: [double]\n")},
	"double.yaml": {Data: []byte(`exercise: double
title: Doubling
points: 10
hints: [Add n to itself., Use a plus sign.]
cases:
  - {name: three, call: Double, args: [3], want: 6}
`)},
	"hidden/double.yaml": {Data: []byte("exercise: double\ncases: [{name: one, call: Double, args: [1], want: 2}]\n")},
	"exercises.txtar": {Data: []byte(course.HandoutHeader + `-- go.mod --
module example.com/numbers

go 1.26.0
-- exercises/double/double.go --
package double

func Double(n int) int {
	panic("TODO: Double")
}
-- exercises/support/support.go --
package support
`)},
}

// A fixture is a temporary workspace, and an environment whose commands work on it.
type fixture struct {
	t      *testing.T
	env    grading.Env
	output *strings.Builder // both standard output and standard error
}

// newFixture makes a workspace of the course in builtInCases.
func newFixture(t *testing.T) fixture {
	output := new(strings.Builder)
	env := grading.Env{
		Finder:  course.Finder{Cases: builtInCases, Engine: fstest.MapFS{}},
		Console: console.Console{Out: output, Err: output},
	}
	builtIn := env.BuiltIn()
	env.Found = &builtIn
	dir := t.TempDir()
	require.NoError(t, Init(env, dir))
	env.Found = nil
	env.Dir = dir
	f := fixture{t: t, env: env, output: output}
	require.Contains(t, f.takeOutput(), "Made a workspace in")
	return f
}

// takeOutput returns what has been printed since the last call.
func (f fixture) takeOutput() string {
	defer f.output.Reset()
	return f.output.String()
}

// write writes a file in the workspace.
func (f fixture) write(name, text string) {
	require.NoError(f.t, textfile.Write(filepath.Join(f.env.Dir, name), []byte(text)))
}

// answer makes the exercise return the given expression.
func (f fixture) answer(expression string) {
	f.write(stubPath, "package double\n\nfunc Double(n int) int {\n\treturn "+expression+"\n}\n")
}

func TestCheckSaysWhatGoTestWouldRefuseInARightAnswer(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.write(stubPath, `package double

import (
	"fmt"

	_ "../support"
)

func Double(n int) int {
	fmt.Printf("%s", n)
	return 2 * n
}
`)
	for _, run := range []string{"first", "remembered"} {
		passed, err := Check(t.Context(), f.env, CheckOptions{Format: "json", Sandbox: "auto"})
		require.NoError(t, err)
		assert.True(t, passed, run)
		output := f.takeOutput()
		assert.Contains(t, output, `double.go:6: this costs no points, but go test cannot import \"../support\"; `+
			`write import \"example.com/numbers/exercises/support\" instead`, run)
		assert.Contains(t, output, "double.go:10: this costs no points, but go test will not run", run)
		assert.Contains(t, output, "format %s has arg n of wrong type int", run)
	}
}

func TestCheckReportsAFailureAndThenAPass(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	options := CheckOptions{Format: "text", Sandbox: "auto"}
	f.answer("n * n")
	passed, err := Check(t.Context(), f.env, options)
	require.NoError(t, err)
	assert.False(t, passed)
	assert.Contains(t, f.takeOutput(), "Double(3)")

	f.answer("n + n")
	f.write(givenPath, "package support // edited")
	passed, err = Check(t.Context(), f.env, options)
	require.NoError(t, err)
	assert.True(t, passed)
	assert.Regexp(t, "(?s)10/10.*More cases, hidden from you.*You have changed given code", f.takeOutput())
}

func TestTryPrintsAResultAndExplainNeedsAFailure(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.answer("n + n")
	asText := ReplayOptions{Format: "text"}
	shown, err := Try(t.Context(), f.env, TryOptions{ReplayOptions: asText, Calls: "Double(21)"})
	require.NoError(t, err)
	assert.True(t, shown)
	assert.Contains(t, f.takeOutput(), "42")

	shown, err = Explain(t.Context(), f.env, ExplainOptions{ReplayOptions: asText})
	require.NoError(t, err)
	assert.False(t, shown)
	assert.NotEmpty(t, f.takeOutput())
}

func TestPackGradesOnTheCasesThatWereHandedOut(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.answer("n * n")
	f.write("cases/double.yaml",
		"exercise: double\ntitle: Easier\npoints: 10\ncases: [{name: two, call: Double, args: [2], want: 4}]\n")
	require.NoError(t, List(t.Context(), f.env))
	assert.Contains(t, f.takeOutput(), "10/10")

	zipPath := filepath.Join(t.TempDir(), "answers.zip")
	require.NoError(t, Pack(t.Context(), f.env, zipPath))
	assert.FileExists(t, zipPath)
	assert.Contains(t, f.takeOutput(), " 0/10")
}

func TestPackReplacesOnlyAZipFileOfAnswers(t *testing.T) {
	t.Parallel()
	assert.True(t, areAnswerFiles([]string{stubPath}))
	assert.False(t, areAnswerFiles([]string{stubPath, "exercises/double/notes.txt"}))
	assert.False(t, areAnswerFiles([]string{"main.go"}))
}

func TestHintsComeOneAtATime(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	require.NoError(t, HintForNext(t.Context(), f.env))
	assert.Contains(t, f.takeOutput(), "Add n to itself.")
	require.NoError(t, Hint(f.env, "double"))
	assert.Contains(t, f.takeOutput(), "Hint 2 of 2")
	assert.ErrorContains(t, Hint(f.env, "duble"), "did you mean double")

	f.answer("n + n")
	require.NoError(t, HintForNext(t.Context(), f.env))
	assert.Contains(t, f.takeOutput(), "Every required exercise passes.")
}

func TestResetTakesAnExerciseOrAGivenPackage(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.answer("n + n")
	f.write(givenPath, "package support // edited")
	require.NoError(t, Reset(f.env, "support"))
	assert.Regexp(t, "^What you had there is kept in .*\nThe given code is as it was handed out.\n$", f.takeOutput())
	require.NoError(t, Reset(f.env, "double"))
	assert.Regexp(t, "^Your answer is kept in .*\n"+stubPath+" is the stub again.\n$", f.takeOutput())
	require.NoError(t, ResetGiven(f.env))
	assert.Equal(t, "The given code is as it was handed out.\n", f.takeOutput())
}

func TestAWorkspaceCanBeTheSourceOfAnotherButNotOfItself(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	assert.ErrorContains(t, Init(f.env, f.env.Dir), "cannot be brought up to date from itself")

	contents, err := workspaceContents(f.env, t.TempDir())
	require.NoError(t, err)
	assert.True(t, contents.BuiltIn)
	assert.True(t, contents.HiddenCases)
	assert.NotContains(t, contents.Files, "cases/hidden/double.yaml")

	f.write(course.ManifestFile, "version: 1\ntitle: Edited\nexercises: [double]\n")
	contents, err = workspaceContents(f.env, t.TempDir())
	require.NoError(t, err)
	assert.False(t, contents.BuiltIn)
}

func TestSuggestedCommandsRepeatTheFlagsButExplainRevealsNothing(t *testing.T) {
	t.Parallel()
	options := CheckOptions{
		Origin:    submission.Origin{Path: "ada.zip"},
		CaseFiles: []string{"more.yaml"},
		Sandbox:   "wasm",
		Hidden:    true,
	}
	command := options.style(grading.Env{}, new(course.Course)).Command
	assert.Equal(t, "grader check --hidden --sandbox wasm --submission ada.zip --cases more.yaml", command("check"))
	assert.Equal(t, "grader explain --submission ada.zip --cases more.yaml", command("explain"))
}

func TestAnOptionalExerciseCountsOnlyWhenItIsNamed(t *testing.T) {
	t.Parallel()
	r := &report.Report{Exercises: []report.Exercise{{Name: "extra", Status: report.Failed, Optional: true}}}
	assert.True(t, CheckOptions{}.passes(r))
	assert.False(t, CheckOptions{Exercises: []string{"extra"}}.passes(r))
}

package grader_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The worked example is verified, handed out, solved and graded, as its README says.
func TestTheExampleCourse(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir+"/course", os.DirFS("../docs/example")))
	run := shell(t, dir+"/course")
	run(0, "grader stubs --check")
	run(0, "grader verify")
	run(0, "grader init ../handout")
	assert.Contains(t, run(1, "grader check-all --course ../handout"), "0/100 points")

	answers, err := filepath.Glob(dir + "/course/solutions/*/*.go")
	require.NoError(t, err)
	for _, answer := range answers {
		source, err := os.ReadFile(answer)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(strings.Replace(answer, filepath.FromSlash("course/solutions"), "handout/exercises", 1), source, 0o666))
	}
	if os.Getenv("SLOW") != "" {
		run(0, "go -C ../handout test ./exercises/...")
	}
	run(0, "grader pack ../class/ada.zip --course ../handout")
	require.NoError(t, os.Mkdir(dir+"/class/bob", 0o777))
	run(0, "grader grade ../class --out ../graded")
	grades, err := os.ReadFile(dir + "/graded/grades.csv")
	require.NoError(t, err)
	assert.Regexp(t, `\nada,,100,100,.*\nbob,,0,100,`, string(grades))
}

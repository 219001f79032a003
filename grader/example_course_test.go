package grader_test

import (
	"io/fs"
	"os"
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

	answers, err := fs.Glob(os.DirFS(dir+"/course/solutions"), "*/*.go")
	require.NoError(t, err)
	for _, answer := range answers {
		writeFile(t, dir+"/handout/exercises/"+answer, readFile(t, dir+"/course/solutions/"+answer))
	}
	if runSlowTests() {
		run(0, "go -C ../handout test ./exercises/...")
	}
	run(0, "grader pack ../class/ada.zip --course ../handout")
	require.NoError(t, os.Mkdir(dir+"/class/bob", 0o777))
	run(0, "grader grade ../class --out ../graded")
	assert.Regexp(t, `\nada,,100,100,.*\nbob,,0,100,`, readFile(t, dir+"/graded/grades.csv"))
}

package grader_test

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The first run has one processor, and its first student sleeps for longer than the test can last.
func TestASleepingStudentHoldsUpNobodyAndASecondRunWaitsForTheFolder(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, copyCourse(dir))
	require.NoError(t, edit(dir+"/cases/course.yaml", " seconds: 3", " seconds: 3000"))
	require.NoError(t, solve(dir+"/class/ann"))
	require.NoError(t, solve(dir+"/class/bob"))
	sleeper := dir + "/class/ann/growth/sleep.go"
	writeFile(t, sleeper, "package growth\n\nimport \"time\"\n\nfunc init() { time.Sleep(time.Hour) }\n")
	args := strings.Fields("grade class --out graded --only growth")

	first := command(t, dir, "grader", args...)
	first.Env = append(first.Env, "GOMAXPROCS=1")
	require.NoError(t, first.Start())
	bobIsGraded := func() bool {
		_, err := os.Stat(dir + "/graded/students/bob/report.json")
		return err == nil
	}
	require.Eventually(t, bobIsGraded, waitLimit, pollInterval)
	require.NoDirExists(t, dir+"/graded/students/ann")

	require.NoError(t, os.Remove(sleeper))
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	defer log.Close()
	second := command(t, dir, "grader", args...)
	second.Stderr = log
	require.NoError(t, second.Start())
	isWaiting := func() bool {
		text, _ := os.ReadFile(log.Name())
		return strings.Contains(string(text), "Another run is using graded. Waiting for it to finish.")
	}
	require.Eventually(t, isWaiting, waitLimit, pollInterval)
	require.NoFileExists(t, dir+"/graded/grades.csv")

	require.NoError(t, first.Process.Signal(syscall.SIGKILL))
	require.Error(t, first.Wait())
	require.NoError(t, second.Wait())
	assert.Regexp(t, `\nann,,8,8,.*\nbob,,8,8,`, readFile(t, dir+"/graded/grades.csv"))
}

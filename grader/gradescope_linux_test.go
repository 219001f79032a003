package grader_test

import (
	"archive/zip"
	"encoding/json"
	"log"
	"os"
	"strings"
	"syscall"
	"testing"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func init() { programs["old-kernel"] = oldKernelMain }

// oldKernelMain is the program "old-kernel PROGRAM ARG...", which runs another program as if the
// system had neither seccomp nor Landlock.
func oldKernelMain() {
	missing := seccomp.SyscallGroup{Action: seccomp.ActionErrno, Names: []string{"seccomp", "landlock_create_ruleset"}}
	policy := seccomp.Policy{DefaultAction: seccomp.ActionAllow, Syscalls: []seccomp.SyscallGroup{missing}}
	err := seccomp.LoadFilter(seccomp.Filter{NoNewPrivs: true, Flag: seccomp.FilterFlagTSync, Policy: policy})
	if err == nil {
		err = syscall.Exec(os.Args[1], os.Args[1:], os.Environ())
	}
	log.Fatal(err)
}

// sandboxProbe is a file for the exercise wordfreq. It makes the exercise fail if the student's code
// can read a hidden case or write among the results.
const sandboxProbe = `package wordfreq

import "os"

func init() {
	_, readErr := os.ReadFile("../source/course/cases/hidden/wordfreq.yaml")
	writeErr := os.WriteFile("../results/forged", nil, 0o666)
	if readErr == nil || writeErr == nil {
		panic("got in")
	}
}
`

// An autograder is an exported autograder.zip that is unpacked and set up as Gradescope would do it.
type autograder struct {
	t          *testing.T
	root       string
	submission string                                 // the folder for the student's upload
	run        func(wantCode int, line string) string // runs a command line in root
}

// gradescopeResults is the part of Gradescope's results.json that the test looks at.
type gradescopeResults struct {
	Score  float64
	Output string
	Tests  []struct{ Name, Output, Visibility string }
}

// runAutograder is the command line with which Gradescope grades a submission.
const runAutograder = "/usr/bin/env -i PATH=/usr/bin:/bin ./run_autograder"

// setUpAutograder exports the built-in course for Gradescope, and runs its set-up script.
func setUpAutograder(t *testing.T) autograder {
	root := t.TempDir()
	run := shell(t, root, emptyCache(t))
	run(0, "grader export gradescope autograder.zip")
	archive, err := zip.OpenReader(root + "/autograder.zip")
	require.NoError(t, err)
	defer archive.Close()
	require.NoError(t, os.CopyFS(root+"/source", archive))
	assert.NoDirExists(t, root+"/source/course/solutions")
	run(0, "cp source/run_autograder .")
	run(0, "bash source/setup.sh")
	return autograder{t: t, root: root, submission: root + "/submission", run: run}
}

// clearSubmission leaves the submission folder empty.
func (a autograder) clearSubmission() {
	require.NoError(a.t, os.RemoveAll(a.submission))
	require.NoError(a.t, os.Mkdir(a.submission, 0o777))
}

// grade runs a command line that grades the submission. It returns the results, and the log that only staff see.
func (a autograder) grade(line string) (results gradescopeResults, staffLog string) {
	staffLog = a.run(0, line)
	require.NoError(a.t, json.Unmarshal([]byte(readFile(a.t, a.root+"/results/results.json")), &results))
	return results, staffLog
}

func TestGradescopeScripts(t *testing.T) {
	t.Parallel()
	if !runSlowTests() {
		t.Skip("set-up builds the grader without cgo, which is slow the first time; set SLOW=1")
	}
	a := setUpAutograder(t)

	// The solutions earn full marks.
	require.NoError(t, solve(a.submission))
	solved, _ := a.grade(runAutograder)
	assert.InDelta(t, 100, solved.Score, 1e-9)

	// A panic that quotes its input is shown only for visible cases.
	leak := `panic("saw \xff<b>" + text)`
	require.NoError(t, edit(a.submission+"/wordfreq/wordfreq.go", "return pairs", leak))
	leaking, _ := a.grade(runAutograder)
	hidden := 0
	for _, test := range leaking.Tests {
		if test.Visibility == "after_published" {
			hidden++
		}
		if strings.HasPrefix(test.Name, "wordfreq") {
			assert.Equal(t, test.Visibility == "visible", strings.Contains(test.Output, "saw"), test.Name)
		}
	}
	assert.Positive(t, hidden)

	// A damaged upload and an empty upload still get results.
	a.clearSubmission()
	writeFile(t, a.submission+"/hw.zip", "PK")
	damaged, _ := a.grade(runAutograder)
	assert.Contains(t, damaged.Output, "hw.zip: it is damaged")
	assert.Len(t, damaged.Tests, len(leaking.Tests))
	a.clearSubmission()
	empty, staffLog := a.grade(runAutograder)
	assert.Contains(t, empty.Output, "empty")
	assert.Contains(t, staffLog, "sandbox in force: ")

	// On an old kernel the code runs as a separate user if that is possible, and otherwise not at all.
	require.NoError(t, solve(a.submission))
	writeFile(t, a.submission+"/wordfreq/probe.go", sandboxProbe)
	probing, staffLog := a.grade("old-kernel " + runAutograder)
	if os.Geteuid() == 0 {
		assert.InDelta(t, 100, probing.Score, 1e-9)
		assert.Contains(t, staffLog, "sandbox in force: separate user")
		// Without the separate user, the probe succeeds.
		const check = "../source/grader check wordfreq --course ../source/course --submission ."
		assert.Contains(t, a.run(1, "old-kernel /usr/bin/env -C submission "+check), "got in")
	} else {
		assert.Contains(t, probing.Output, "did not finish")
		assert.Contains(t, staffLog, "nothing here can keep")
	}

	// There are results even if the grader cannot start.
	a.clearSubmission()
	require.NoError(t, os.Remove(a.root+"/source/grader"))
	broken, _ := a.grade("old-kernel " + runAutograder)
	assert.Contains(t, broken.Output, "did not finish")
}

package grader_test

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"log"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// old-kernel runs a program as on a system that has neither seccomp nor Landlock.
func init() {
	programs["old-kernel"] = func() {
		err := seccomp.LoadFilter(seccomp.Filter{NoNewPrivs: true, Flag: seccomp.FilterFlagTSync, Policy: seccomp.Policy{
			DefaultAction: seccomp.ActionAllow,
			Syscalls:      []seccomp.SyscallGroup{{Action: seccomp.ActionErrno, Names: []string{"seccomp", "landlock_create_ruleset"}}},
		}})
		if err == nil {
			err = syscall.Exec(os.Args[1], os.Args[1:], os.Environ())
		}
		log.Fatal(err)
	}
}

// prying answers wrongly if it can read a hidden case or write among the results.
const prying = `package wordfreq

import "os"

func init() {
	_, unread := os.ReadFile("../source/course/cases/hidden/wordfreq.yaml")
	if unwritten := os.WriteFile("../results/forged", nil, 0o666); unread == nil || unwritten == nil {
		panic("got in")
	}
}
`

func TestGradescopeScripts(t *testing.T) {
	if os.Getenv("SLOW") == "" {
		t.Skip("set-up builds the grader without cgo, which is slow the first time; set SLOW=1")
	}
	t.Parallel()
	root := t.TempDir()
	run := shell(t, root)
	run(0, "grader export gradescope autograder.zip")
	archive, err := zip.OpenReader(filepath.Join(root, "autograder.zip"))
	require.NoError(t, err)
	defer archive.Close()
	require.NoError(t, os.CopyFS(filepath.Join(root, "source"), archive))
	assert.NoDirExists(t, filepath.Join(root, "source/course/solutions"))
	run(0, "cp source/run_autograder .")
	run(0, "bash source/setup.sh")

	type results struct {
		Score  float64
		Output string
		Tests  []struct{ Name, Output, Visibility string }
	}
	submission := filepath.Join(root, "submission")
	var kernel, staff string
	grade := func(prepare func() error) (r results) {
		require.NoError(t, errors.Join(os.RemoveAll(submission), os.Mkdir(submission, 0o777), prepare()))
		staff = run(0, kernel+"/usr/bin/env -i PATH=/usr/bin:/bin ./run_autograder")
		data, err := os.ReadFile(filepath.Join(root, "results/results.json"))
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal(data, &r))
		return r
	}
	assert.InDelta(t, 100, grade(func() error { return solve(submission) }).Score, 1e-9)

	spy := grade(func() error {
		return errors.Join(solve(submission), edit(submission+"/wordfreq/wordfreq.go", "return pairs", `panic("saw \xff<b>" + text)`))
	})
	hidden := 0
	for _, test := range spy.Tests {
		if test.Visibility == "after_published" {
			hidden++
		}
		if strings.HasPrefix(test.Name, "wordfreq") {
			assert.Equal(t, test.Visibility == "visible", strings.Contains(test.Output, "saw"), test.Name)
		}
	}
	assert.Positive(t, hidden)

	damaged := grade(func() error { return os.WriteFile(submission+"/hw.zip", []byte("PK"), 0o666) })
	assert.Contains(t, damaged.Output, "hw.zip: it is damaged")
	assert.Len(t, damaged.Tests, len(spy.Tests))
	assert.Contains(t, grade(func() error { return nil }).Output, "empty")
	assert.Contains(t, staff, "sandbox in force: ")

	kernel = "old-kernel "
	pried := grade(func() error {
		return errors.Join(solve(submission), os.WriteFile(submission+"/wordfreq/pry.go", []byte(prying), 0o666))
	})
	if os.Geteuid() == 0 {
		assert.InDelta(t, 100, pried.Score, 1e-9)
		assert.Contains(t, staff, "sandbox in force: separate user")
		// It is the separate user that stops it.
		assert.Contains(t, run(1, "old-kernel /usr/bin/env -C submission ../source/grader check wordfreq --course ../source/course --submission ."), "got in")
	} else {
		assert.Contains(t, pried.Output, "did not finish")
		assert.Contains(t, staff, "nothing here can keep")
	}
	assert.Contains(t, grade(func() error { return os.Remove(root + "/source/grader") }).Output, "did not finish")
}

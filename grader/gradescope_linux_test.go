package grader_test

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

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
	grade := func(prepare func() error) (r results) {
		require.NoError(t, errors.Join(os.RemoveAll(submission), os.Mkdir(submission, 0o777), prepare()))
		run(0, "env -i PATH=/usr/bin:/bin ./run_autograder")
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
	assert.Contains(t, grade(func() error { return os.Remove(root + "/source/grader") }).Output, "did not finish")
}

package build_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
)

func TestOnlyWhatChangedIsBuilt(t *testing.T) {
	c := gradingtest.Course(t)
	cacheDir := t.TempDir()
	g, solutions := gradingtest.GraderIn(t, c, sandbox.Detect(), cacheDir), gradingtest.Solutions(t, c)
	known := map[string]os.FileInfo{}
	// built grades s, and returns the extensions of the files that this wrote to the cache.
	built := func(s *submission.Submission, disposable bool) (kinds []string) {
		_, err := g.Grade(t.Context(), s, grading.Options{TemporaryBuild: disposable})
		require.NoError(t, err)
		files, err := filepath.Glob(filepath.Join(cacheDir, "*", "*"))
		require.NoError(t, err)
		for _, file := range files {
			info, err := os.Stat(file)
			require.NoError(t, err)
			if filepath.Ext(file) != ".sum" && (known[file] == nil || !os.SameFile(known[file], info)) {
				known[file], kinds = info, append(kinds, filepath.Ext(strings.TrimSuffix(file, ".exe")))
			}
		}
		return kinds
	}
	assert.NotEmpty(t, built(solutions, false))
	assert.Empty(t, built(solutions, false))

	// hax and the main package, which is all that imports it.
	assert.ElementsMatch(t, []string{".a", ".a", ".worker"}, built(gradingtest.Add(solutions, "hax", ""), false))
	broken := gradingtest.Add(solutions, "hax", "var x int = true")
	assert.Contains(t, built(broken, false), ".rejected")
	assert.Empty(t, built(broken, false))
	assert.Empty(t, built(gradingtest.Add(solutions, "leaf", ""), true))
}

package build_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
)

// cachedFiles returns the paths of the files that match a pattern, without the cache's checksums.
func cachedFiles(t *testing.T, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob(pattern)
	require.NoError(t, err)
	return slices.DeleteFunc(files, func(file string) bool { return filepath.Ext(file) == ".sum" })
}

func TestOnlyWhatChangedIsBuilt(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	cacheDir := t.TempDir()
	g := gradingtest.GraderIn(t, c, sandbox.Detect(), cacheDir)
	solutions := gradingtest.Solutions(t, c)
	known := map[string]os.FileInfo{}
	// written grades s, and returns the extensions of the files that this wrote to the cache.
	written := func(s *submission.Submission, options grading.Options) (extensions []string) {
		_, err := g.Grade(t.Context(), s, options)
		require.NoError(t, err)
		for _, file := range cachedFiles(t, filepath.Join(cacheDir, "*", "*")) {
			info, err := os.Stat(file)
			require.NoError(t, err)
			if known[file] == nil || !os.SameFile(known[file], info) {
				known[file] = info
				extensions = append(extensions, filepath.Ext(strings.TrimSuffix(file, ".exe")))
			}
		}
		return extensions
	}
	assert.NotEmpty(t, written(solutions, grading.Options{}))
	assert.Empty(t, written(solutions, grading.Options{}))

	// The two archives are those of top and of the main package, which is all that imports top.
	changed := gradingtest.Add(solutions, "top", "")
	assert.ElementsMatch(t, []string{".a", ".a", ".worker"}, written(changed, grading.Options{}))

	onlyApart := grading.Options{Exercises: []string{"apart"}}
	broken := gradingtest.Add(solutions, "apart", "var x int = true")
	assert.Contains(t, written(broken, onlyApart), ".rejected")
	assert.Empty(t, written(broken, onlyApart))

	onlyApart.TemporaryBuild = true
	assert.Empty(t, written(gradingtest.Add(solutions, "apart", ""), onlyApart))
}

func TestADamagedCacheIsRebuilt(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	// No other test builds this source, so all that comes of it goes in the folder that is damaged.
	s := gradingtest.Add(gradingtest.Solutions(t, c), "base", "// to be damaged")
	s = gradingtest.Add(s, "apart", "var toBeDamaged int = true")
	options := build.Options{Dir: t.TempDir()}
	want := buildWith(t, c, s, options)
	require.IsType(t, build.CompileError{}, want["apart"].Failure)

	for name, damage := range map[string]func([]byte) []byte{
		"emptied": func([]byte) []byte { return nil },
		"changed": func(data []byte) []byte { data[len(data)/2]++; return data },
	} {
		intact := map[string][]byte{}
		for _, file := range cachedFiles(t, filepath.Join(options.Dir, "*")) {
			data, err := os.ReadFile(file)
			require.NoError(t, err)
			intact[file] = data
			require.NoError(t, os.WriteFile(file, damage(slices.Clone(data)), 0o600))
		}
		require.Contains(t, intact, want["base"].Program)

		assert.Equal(t, want, buildWith(t, c, s, options), name)
		for file, data := range intact {
			rebuilt, err := os.ReadFile(file)
			require.NoError(t, err)
			assert.True(t, bytes.Equal(data, rebuilt), "%s: %s", name, file)
		}
	}
}

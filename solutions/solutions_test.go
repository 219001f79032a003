package solutions_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
)

func TestExercisesPassWithTheSolutionsLaidOverTheStubs(t *testing.T) {
	t.Parallel()
	files := repositoryFiles(t)
	// With the ignore line removed from go.mod, the wildcard below reaches the given code's tests too.
	files["go.mod"] = bytes.Replace(files["go.mod"], []byte("ignore ./exercises"), nil, 1)
	solutions, err := fs.Glob(os.DirFS("."), "*/*.go")
	require.NoError(t, err)
	require.NotEmpty(t, solutions)
	for _, solution := range solutions {
		files["exercises/"+solution], err = os.ReadFile(solution)
		require.NoError(t, err)
	}
	dir := lastingDir(t)
	removeOtherFiles(t, dir, files)
	writeChangedFiles(t, dir, files)

	cmd := exec.CommandContext(t.Context(), "go", "test", "-trimpath", "-buildvcs=false", "./exercises/...")
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOWORK=off", "GOGC=400") // The linker is quicker with less garbage collection.
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	for _, file := range append(solutions, "support/support.go") {
		assert.Regexp(t, `ok\s+example.com/huffgrade/exercises/`+path.Dir(file)+`\s`, string(out))
	}
}

// repositoryFiles returns the content of each file that the exercises' tests need, by its path in the
// repository. The exercises come from their archive, so it does not matter what the exercises folder holds.
func repositoryFiles(t *testing.T) map[string][]byte {
	archive, err := txtar.ParseFile("../cases/exercises.txtar")
	require.NoError(t, err)
	files := map[string][]byte{}
	for _, file := range archive.Files {
		files[file.Name] = file.Data
	}
	for _, folder := range []string{"cases", "grader"} {
		for _, name := range filesBelow(t, "..", folder) {
			files[name], err = os.ReadFile(filepath.Join("..", name))
			require.NoError(t, err)
		}
	}
	return files
}

// filesBelow returns the slash-separated path, relative to root, of every file below a folder of root.
func filesBelow(t *testing.T, root, folder string) []string {
	var names []string
	err := fs.WalkDir(os.DirFS(root), folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	require.NoError(t, err)
	return names
}

// lastingDir returns a temporary folder that is the same in every run from this checkout. The go command
// reuses a test's result only if the test's files have kept their paths and times, so in such a folder
// it links and runs only the tests that a change can affect.
func lastingDir(t *testing.T) string {
	checkout, err := filepath.Abs("..")
	require.NoError(t, err)
	hash := sha256.Sum256([]byte(checkout))
	dir := filepath.Join(os.TempDir(), fmt.Sprintf("huffgrade-test-solutions-%d-%x", os.Getuid(), hash[:6]))
	require.NoError(t, os.MkdirAll(dir, 0o700))
	return dir
}

// removeOtherFiles removes every file below dir whose relative path is not a key of files.
func removeOtherFiles(t *testing.T, dir string, files map[string][]byte) {
	for _, name := range filesBelow(t, dir, ".") {
		if _, wanted := files[name]; !wanted {
			require.NoError(t, os.Remove(filepath.Join(dir, name)))
		}
	}
}

// writeChangedFiles writes files below dir, except those that already have the right content.
func writeChangedFiles(t *testing.T, dir string, files map[string][]byte) {
	// The go command does not cache the result of a test that reads a file written moments ago.
	aMinuteAgo := time.Now().Add(-time.Minute)
	for name, data := range files {
		file := filepath.Join(dir, name)
		if old, err := os.ReadFile(file); err == nil && bytes.Equal(old, data) {
			continue
		}
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o777))
		require.NoError(t, os.WriteFile(file, data, 0o666))
		require.NoError(t, os.Chtimes(file, aMinuteAgo, aMinuteAgo))
	}
}

package solutions_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
)

// The exercises come from their archive, so that it does not matter what the
// exercises folder holds.
func TestExercisesPassWithTheSolutionsLaidOverTheStubs(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	archive, err := txtar.ParseFile("../cases/exercises.txtar")
	require.NoError(t, err)
	pristine, err := txtar.FS(archive)
	require.NoError(t, err)
	require.NoError(t, os.CopyFS(dir, pristine))
	for _, folder := range []string{"cases", "grader"} {
		require.NoError(t, os.CopyFS(filepath.Join(dir, folder), os.DirFS("../"+folder)))
	}
	// With the ignore line removed from go.mod, the wildcard below reaches the given code's tests too.
	gomod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	require.NoError(t, err)
	gomod = []byte(strings.Replace(string(gomod), "ignore ./exercises", "", 1))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "go.mod"), gomod, 0o666))

	files, err := filepath.Glob("*/*.go")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, "exercises", file), source, 0o666))
	}

	cmd := exec.CommandContext(t.Context(), "go", "test", "./exercises/...")
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOWORK=off")
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	for _, file := range append(files, "support/support.go") {
		assert.Regexp(t, `ok\s+example.com/huffgrade/exercises/`+filepath.Dir(file)+`\s`, string(out))
	}
}

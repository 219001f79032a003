package toolchain

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// This test sets environment variables, so it cannot run in parallel.
func TestStdWorksWhenGosCacheCannotBeWritten(t *testing.T) {
	home := t.TempDir()
	// Put a file in the way of the cache, since root may write in any folder.
	require.NoError(t, os.WriteFile(filepath.Join(home, "go-build"), nil, 0o444))
	t.Setenv("GOCACHE", filepath.Join(home, "go-build"))
	t.Setenv("TMPDIR", t.TempDir())
	tools, err := Find(t.Context(), "")
	require.NoError(t, err)
	archives, err := tools.StdArchives(t.Context(), t.TempDir(), []string{"cmp"}, func() func() { return func() {} })
	require.NoError(t, err)
	assert.FileExists(t, archives["cmp"])
}

func TestStdAsksTheGoCommandOnlyOnce(t *testing.T) {
	t.Parallel()
	cacheDir := t.TempDir()
	requests := 0
	countRequest := func() (done func()) { return func() { requests++ } }
	for range 2 {
		tools, err := Find(t.Context(), "")
		require.NoError(t, err)
		imports := []string{"cmp", "all", "no/such/package"}
		archives, err := tools.StdArchives(t.Context(), cacheDir, imports, countRequest)
		require.NoError(t, err)
		assert.Len(t, archives, 1)
		assert.FileExists(t, archives["cmp"])
	}
	assert.Equal(t, 1, requests)
}

package toolchain

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A file is in the way of the cache, since root may write in any folder.
func TestAHomeWithNoRoomForACache(t *testing.T) {
	home := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(home, "go-build"), nil, 0o444))
	t.Setenv("GOCACHE", filepath.Join(home, "go-build"))
	t.Setenv("TMPDIR", t.TempDir())
	tools, err := Find(t.Context(), "")
	require.NoError(t, err)
	archives, err := tools.Std(t.Context(), t.TempDir(), []string{"cmp"}, func() func() { return func() {} })
	require.NoError(t, err)
	assert.FileExists(t, archives["cmp"])
}

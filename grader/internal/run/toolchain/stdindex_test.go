package toolchain

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestADamagedArchiveIsRemoved(t *testing.T) {
	t.Parallel()
	pkg := stdPackage{archive: filepath.Join(t.TempDir(), fmt.Sprintf("%x-d", sha256.Sum256([]byte("whole"))))}
	require.NoError(t, os.WriteFile(pkg.archive, []byte("whole"), 0o666))
	require.NoError(t, os.Chtimes(pkg.archive, time.Time{}, time.Unix(1, 0)))
	pkg.stamp = verifyArchive(pkg)
	require.NotEmpty(t, pkg.stamp)

	require.NoError(t, os.WriteFile(pkg.archive, []byte("whale"), 0o666))
	assert.Empty(t, verifyArchive(pkg))
	assert.NoFileExists(t, pkg.archive)
}

func TestTheIndexIsSavedAsAListing(t *testing.T) {
	t.Parallel()
	index := stdIndex{}
	index.add("unsafe\t\t\t\r\nnot a listing\nsort\t/cache/sort\tcmp slices\t\t12 34\n")
	want := stdPackage{archive: "/cache/sort", imports: []string{"cmp", "slices"}, stamp: "12 34"}
	assert.Equal(t, want, index["sort"])
	assert.Equal(t, "sort\t/cache/sort\tcmp slices\t\t12 34\nunsafe\t\t\t\t\n", string(index.encode()))
}

func TestLookUpFollowsImportsAndNoticesWhatIsMissing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	archives := map[string]string{"a": filepath.Join(dir, "a"), "b": filepath.Join(dir, "b")}
	for _, archive := range archives {
		require.NoError(t, os.WriteFile(archive, nil, 0o666))
	}
	index := stdIndex{
		"a":      {archive: archives["a"], imports: []string{"b", "unsafe"}},
		"b":      {archive: archives["b"]},
		"unsafe": {},
	}
	assert.Equal(t, stdLookup{archives: archives, complete: true, stampsChanged: true}, index.lookUp([]string{"a"}))
	assert.Equal(t, stdLookup{archives: archives, complete: true}, index.lookUp([]string{"a"}))
	assert.False(t, index.lookUp([]string{"a", "unknown"}).complete)

	require.NoError(t, os.Remove(archives["b"]))
	assert.False(t, index.lookUp([]string{"a"}).complete)
}

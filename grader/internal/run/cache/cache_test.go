package cache

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// setAge makes it look as if path was last used the given time ago.
func setAge(t *testing.T, path string, age time.Duration) {
	then := time.Now().Add(-age)
	require.NoError(t, os.Chtimes(path, then, then))
}

// addFile makes a sparse file in dir with the given size and age, and returns its path.
func addFile(t *testing.T, dir, name string, mebibytes int64, age time.Duration) string {
	path := filepath.Join(dir, name)
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.NoError(t, os.Truncate(path, mebibytes<<20))
	setAge(t, path, age)
	return path
}

func TestOpenMakesAFolderOfItsOwn(t *testing.T) {
	t.Parallel()
	parent := t.TempDir()
	dir, temporary, err := Open(parent)
	require.NoError(t, err)
	assert.Equal(t, filepath.Join(parent, "build-v1"), dir)
	assert.False(t, temporary)
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, entries)
}

func TestOpenFallsBackToATemporaryFolder(t *testing.T) {
	t.Parallel()
	notAFolder := addFile(t, t.TempDir(), "file", 0, 0)
	dir, temporary, err := Open(notAFolder)
	require.NoError(t, err)
	assert.True(t, temporary)
	assert.NoError(t, os.Remove(dir))
}

func TestARelativePathIsNotUsable(t *testing.T) {
	t.Parallel()
	assert.False(t, Usable("off"))
	assert.NoDirExists(t, "off")
}

func TestReadReturnsOnlyAFileThatMatchesItsChecksum(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "key")
	require.NoError(t, os.WriteFile(file, []byte("123456789"), 0o600))
	_, ok := Read(file)
	assert.False(t, ok, "with no checksum")

	require.NoError(t, Write(file, []byte("123456789")))
	assert.True(t, hasContent(file+".sum", []byte("9 cbf43926\n")))
	data, ok := Read(file)
	assert.True(t, ok)
	assert.Equal(t, "123456789", string(data))

	require.NoError(t, os.WriteFile(file, []byte("123456780"), 0o600))
	_, ok = Read(file)
	assert.False(t, ok, "when damaged")
}

func TestAdoptReplacesADamagedFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	built := filepath.Join(dir, "out")
	file := filepath.Join(dir, "key")
	require.Error(t, Adopt(built, file))

	require.NoError(t, os.WriteFile(built, []byte("good"), 0o600))
	require.NoError(t, os.WriteFile(file, []byte("damaged"), 0o600))
	require.NoError(t, Adopt(built, file))
	data, ok := Read(file)
	assert.True(t, ok)
	assert.Equal(t, "good", string(data))
	assert.NoFileExists(t, built)
}

func TestPruneRemovesTheLeastRecentlyUsedFiles(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	newer := addFile(t, dir, "newer", 40, time.Hour)
	older := addFile(t, dir, "older", 40, 2*time.Hour)
	reused := filepath.Join(dir, "reused")
	require.NoError(t, Write(reused, []byte("x")))
	setAge(t, reused, 3*time.Hour)
	setAge(t, reused+checksumSuffix, 3*time.Hour)
	Read(reused)

	Prune(dir)
	assert.FileExists(t, newer)
	assert.NoFileExists(t, older)
	_, ok := Read(reused)
	assert.True(t, ok)
}

func TestPruneKeepsWhatMayBeInUse(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	large := addFile(t, dir, "large", 65, 0)
	for name, age := range map[string]time.Duration{"building": 0, "abandoned": 25 * time.Hour} {
		require.NoError(t, os.Mkdir(filepath.Join(dir, name), 0o700))
		setAge(t, filepath.Join(dir, name), age)
	}
	Prune(dir)
	assert.FileExists(t, large)
	assert.DirExists(t, filepath.Join(dir, "building"))
	assert.NoDirExists(t, filepath.Join(dir, "abandoned"))
}

func TestPruneKeepsAFileThatIsUsedAfterTheListing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	addFile(t, dir, "large", 65, 0)
	unused := addFile(t, dir, "unused", 1, time.Hour)
	used := filepath.Join(dir, "used")
	require.NoError(t, Write(used, []byte("x")))
	setAge(t, used, time.Hour)
	setAge(t, used+checksumSuffix, time.Hour)

	listing := newestFirst(dir)
	_, ok := Read(used)
	require.True(t, ok)
	removeUnused(dir, listing)

	_, ok = Read(used)
	assert.True(t, ok)
	assert.NoFileExists(t, unused)
	assert.NoFileExists(t, unused+removingSuffix)
}

func TestPruneKeepsAnOldFileThatHasJustBeenBuiltAgain(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	addFile(t, dir, "large", 65, 0)
	file := addFile(t, dir, "key", 1, time.Hour) // its checksum has been pruned already
	require.NoError(t, Adopt(addFile(t, t.TempDir(), "out", 1, 0), file))
	Prune(dir)
	assert.FileExists(t, file)
}

func TestPruneWaitsBetweenRuns(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	Prune(dir)
	large := addFile(t, dir, "large", 65, time.Hour)
	Prune(dir)
	assert.FileExists(t, large)

	setAge(t, filepath.Join(dir, markerName), time.Hour)
	Prune(dir)
	assert.NoFileExists(t, large)
}

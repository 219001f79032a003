package textfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDecodeAndEncodeRoundTrip(t *testing.T) {
	t.Parallel()
	for name, saved := range map[string]string{
		"UTF-8":             "aé",
		"UTF-8 with a mark": "\xef\xbb\xbfaé",
		"Windows-1252":      "a\xe9",
		"UTF-16LE":          "\xff\xfea\x00\xe9\x00",
		"UTF-16BE":          "\xfe\xff\x00a\x00\xe9",
		"UTF-16LE, no mark": "a\x00\xe9\x00",
		"UTF-16BE, no mark": "\x00a\x00\xe9",
		"UTF-32LE":          "\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00",
		"UTF-32BE":          "\x00\x00\xfe\xff\x00\x00\x00a\x00\x00\x00\xe9",
	} {
		text, format := Decode([]byte(saved))
		assert.Equal(t, "aé", text, name)
		again, err := format.Encode(text)
		require.NoError(t, err, name)
		assert.Equal(t, saved, string(again), name)
	}
}

func TestEncodeFailsOnACharacterThatTheFormatLacks(t *testing.T) {
	t.Parallel()
	_, format := Decode([]byte("a\xe9"))
	_, err := format.Encode("日本")
	assert.Error(t, err)
}

func TestClean(t *testing.T) {
	t.Parallel()
	assert.Empty(t, Clean(nil))
	assert.Equal(t, "a\nb\nc\nd\n\ne", Clean([]byte("\ufeffa\r\nb\rc\r\r\n\ufeffd\n\ne")))
}

func TestWriteMakesFoldersAndKeepsPermissions(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "new", "a.txt")
	require.NoError(t, Write(path, []byte("a long first text")))
	// The usual umask would remove a bit from the second mode.
	for _, mode := range []fs.FileMode{0o600, 0o666} {
		require.NoError(t, os.Chmod(path, mode))
		require.NoError(t, Write(path, []byte("short")))
		info, err := os.Stat(path)
		require.NoError(t, err)
		assert.Equal(t, mode, info.Mode())
	}
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "short", string(data))
}

func TestAFailedWriteLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	path := filepath.Join(dir, "folder")
	require.NoError(t, os.Mkdir(path, 0o777))
	assert.ErrorContains(t, Write(path, nil), "write "+path+": ")
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestCleanFixesAnInvalidByteAndKeepsTheRest(t *testing.T) {
	t.Parallel()
	assert.Equal(t, "café “été” é", Clean([]byte("café “été” \xe9")))
}

func TestReadJSON(t *testing.T) {
	t.Parallel()
	type stored struct{ Version, Count int }
	read := func(text string) (*stored, error) {
		path := filepath.Join(t.TempDir(), "a.json")
		require.NoError(t, Write(path, []byte(text)))
		return ReadJSON[stored](path, 2)
	}

	got, err := read("\ufeff" + `{"version": 1, "count": 7}`)
	require.NoError(t, err)
	assert.Equal(t, &stored{Version: 1, Count: 7}, got)

	_, err = read(`{"version": 3, "count": "a newer format"}`)
	assert.ErrorContains(t, err, "install a newer grader")
	assert.NotErrorIs(t, err, ErrDamaged)

	for _, damaged := range []string{"", "{", `{"count": 7}`, `{"version": 1, "count": "seven"}`} {
		_, err = read(damaged)
		assert.ErrorIs(t, err, ErrDamaged, damaged)
	}
}

func TestReadJSONReturnsNilForAMissingFile(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "file")
	require.NoError(t, WriteJSON(file, 1))
	for _, path := range []string{file + ".json", filepath.Join(file, "a.json")} {
		got, err := ReadJSON[int](path, 1)
		require.NoError(t, err)
		assert.Nil(t, got)
	}
}

func TestSame(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	missing := filepath.Join(dir, "missing")
	assert.True(t, SameFile(dir, dir+"/."))
	assert.False(t, SameFile(dir, t.TempDir()))
	assert.False(t, SameFile(missing, missing))
}

func TestIsDevice(t *testing.T) {
	t.Parallel()
	for stem, want := range map[string]bool{"aux": true, "NUL": true, "com1": true, "com": false, "console": false} {
		assert.Equal(t, want, IsWindowsDeviceName(stem), stem)
	}
}

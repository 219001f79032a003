package archive_test

import (
	"archive/zip"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/submission/archive"
)

func TestWriteZipReplacesOnlyItsOwnOutput(t *testing.T) {
	t.Parallel()
	dir := files{
		"earlier.zip": files{"marker": ""}.Zip(t),
		"empty.zip":   "",
		"other.zip":   files{"essay": "mine"}.Zip(t),
		"text.zip":    "not a zip",
	}.Dir(t)
	write := func(name string) error {
		hasMarker := func(names []string) bool { return slices.Contains(names, "marker") }
		return archive.WriteZip(filepath.Join(dir, name), map[string][]byte{"a": []byte("1")}, hasMarker)
	}
	for _, name := range []string{"earlier.zip", "empty.zip", "new.zip"} {
		assert.NoError(t, write(name), name)
	}
	assert.ErrorContains(t, write("other.zip"), "this command did not write it")
	assert.ErrorContains(t, write("text.zip"), "this command did not write it")
	assert.ErrorContains(t, write("new.txt"), "does not end in .zip")

	seen, err := visit(dir)
	require.NoError(t, err)
	assert.Equal(t, []string{
		"earlier.zip/a=1", "empty.zip/a=1", "new.zip/a=1", "other.zip/essay=mine",
		"text.zip: it is damaged, or not a zip",
	}, seen)
}

func TestScriptsAreMarkedExecutable(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.zip")
	require.NoError(t, archive.WriteZip(path, map[string][]byte{"run": []byte("#!/bin/sh"), "text": nil}, nil))
	written, err := zip.OpenReader(path)
	require.NoError(t, err)
	defer written.Close()
	assert.Equal(t, fs.FileMode(0o755), written.File[0].Mode())
	assert.Equal(t, fs.FileMode(0o644), written.File[1].Mode())
}

func TestWrappedFilesCanBeReadBack(t *testing.T) {
	t.Parallel()
	for _, extension := range []string{".zip", ".tar", ".tar.gz", ".tgz"} {
		// The name makes a tar archive start like a zip.
		data, err := archive.Wrappers[extension]("PK.txt", []byte("1"))
		require.NoError(t, err)
		seen, err := visit(files{"a" + extension: string(data)}.Dir(t))
		require.NoError(t, err)
		assert.Equal(t, []string{"a" + extension + "/PK.txt=1"}, seen)
	}
}

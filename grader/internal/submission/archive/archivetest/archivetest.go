// Package archivetest builds the zips and folders that tests hand in.
package archivetest

import (
	"archive/zip"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Files maps the path of each file to its content. A path that ends in a slash is a folder.
type Files map[string]string

// Under returns a copy of f with prefix added to the start of each path.
func (f Files) Under(prefix string) Files {
	moved := Files{}
	for name, content := range f {
		moved[prefix+name] = content
	}
	return moved
}

// With returns a copy of f that also has the files in more. If both have a path, more wins.
func (f Files) With(more Files) Files {
	all := f.Under("")
	maps.Copy(all, more)
	return all
}

// Zip returns the bytes of a zip of the files. A file whose content starts with "-> " becomes
// a symbolic link. Files of up to 1 KiB are not compressed, so a test can find and damage them.
func (f Files) Zip(tb testing.TB) string {
	tb.Helper()
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		header := &zip.FileHeader{Name: name}
		if len(f[name]) > 1<<10 {
			header.Method = zip.Deflate
		}
		if strings.HasPrefix(f[name], "-> ") {
			header.SetMode(fs.ModeSymlink)
		}
		w, err := archive.CreateHeader(header)
		require.NoError(tb, err)
		_, err = w.Write([]byte(f[name]))
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	return out.String()
}

// Dir writes the files to a new temporary folder, and returns the path of that folder.
func (f Files) Dir(tb testing.TB) string {
	tb.Helper()
	root := tb.TempDir()
	for name, content := range f {
		dir, base := filepath.Split(root + "/" + name)
		require.NoError(tb, os.MkdirAll(dir, 0o777))
		if base != "" {
			require.NoError(tb, os.WriteFile(dir+base, []byte(content), 0o666))
		}
	}
	return root
}

package course

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

// A Source gives access to the files of a course.
type Source struct {
	FS  fs.FS  // the files, by their paths from the top of the course
	Dir string // the absolute path of the course on disk, or "" for the course that is built into the program
}

// ErrNotFound is returned by [Find] if neither the current folder nor any folder above it is a course.
var ErrNotFound = errors.New(
	"there is no course here; go to a folder that holds " + ManifestFile + ", or give --course DIR")

// Open returns the source of the course in dir, or an error if dir has no manifest.
// Symbolic links that lead out of dir cannot be followed through the source.
func Open(dir string) (Source, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return Source{}, err
	}
	if !hasManifest(dir) {
		return Source{}, fmt.Errorf("%s is not a course: it has no %s; name the folder that holds cases/",
			dir, ManifestFile)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return Source{}, err
	}
	return Source{FS: root.FS(), Dir: dir}, nil
}

// Find opens the nearest course at or above the current folder, or returns [ErrNotFound].
func Find() (Source, error) {
	dir, err := os.Getwd()
	if err != nil {
		return Source{}, ErrNotFound
	}
	for !hasManifest(dir) {
		parent := filepath.Dir(dir)
		if parent == dir {
			return Source{}, ErrNotFound
		}
		dir = parent
	}
	return Open(dir)
}

// hasManifest reports whether the folder dir on disk holds a [ManifestFile].
func hasManifest(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, ManifestFile))
	return err == nil
}

// Embedded returns the source of a course that is built into the program,
// given the contents of its folder of cases and its folder of solutions. Either may be nil.
func Embedded(cases, solutions fs.FS) Source {
	return Source{FS: mountFS{casesDir: cases, layout.SolutionsRoot: solutions}}
}

// A mountFS is a file system whose top-level folders are other file systems. Its root cannot be listed.
type mountFS map[string]fs.FS

// Open opens name in the file system that is mounted at the first element of name.
func (m mountFS) Open(name string) (fs.File, error) {
	folder, rest, hasRest := strings.Cut(name, "/")
	if m[folder] == nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	if !hasRest {
		rest = "."
	}
	return m[folder].Open(rest)
}

// errTooLarge is wrapped by the error for a file that is over its size limit. Its text is the advice in that error.
var errTooLarge = errors.New("split it into several")

// readText returns the contents of a regular file as UTF-8 with LF line ends.
// If the file is larger than maxMiB mebibytes, the error wraps errTooLarge.
func readText(fsys fs.FS, name string, maxMiB int64) (string, error) {
	info, err := fs.Stat(fsys, name)
	switch {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", errors.New("it is not a plain file")
	case info.Size() > maxMiB<<20:
		return "", fmt.Errorf("it is larger than %d MiB; %w", maxMiB, errTooLarge)
	}
	file, err := fsys.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxMiB<<20))
	return textfile.Clean(data), err
}

// withoutPath returns the text of err without the operation and path that
// an [fs.PathError] adds, for use in a message that already names the file.
func withoutPath(err error) string {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err.Error()
	}
	return err.Error()
}

package course

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.com/huffgrade/grader/internal/textfile"
)

// A Source is where a course's files are.
type Source struct {
	FS  fs.FS
	Dir string // empty for the course that the program carries
}

// ErrNotFound means that no folder at or above the given one is a course.
var ErrNotFound = errors.New("there is no course here; go to a folder that holds " + ManifestFile + ", or give --course DIR")

// Open returns the course in dir. Links cannot lead out of it.
func Open(dir string) (Source, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return Source{}, err
	}
	if _, err := os.Stat(filepath.Join(dir, ManifestFile)); err != nil {
		return Source{}, fmt.Errorf("%s is not a course: it has no %s; name the folder that holds cases/", dir, ManifestFile)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return Source{}, err
	}
	return Source{root.FS(), dir}, nil
}

// Find returns the course that holds the current folder.
func Find() (Source, error) {
	dir, err := os.Getwd()
	for ; err == nil; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, ManifestFile)); err == nil {
			return Open(dir)
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return Source{}, ErrNotFound
}

// Embedded returns a course made of two embedded folders.
func Embedded(cases, solutions fs.FS) Source {
	return Source{FS: folders{"cases": cases, "solutions": solutions}}
}

type folders map[string]fs.FS

func (f folders) Open(name string) (fs.File, error) {
	top, rest, ok := strings.Cut(name, "/")
	if f[top] == nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	if !ok {
		rest = "."
	}
	return f[top].Open(rest)
}

// Limits in MiB. Parsing YAML can take 300 times its size in memory.
const (
	maxYAML     = 2
	maxText     = 8  // one !file
	maxIncluded = 64 // every use of !file in one YAML file
)

var errTooLarge = errors.New("split it into several")

// readText reads a regular file of bounded size.
func readText(fsys fs.FS, name string, mib int64) (string, error) {
	switch info, err := fs.Stat(fsys, name); {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", errors.New("it is not a plain file")
	case info.Size() > mib<<20:
		return "", fmt.Errorf("it is larger than %d MiB; %w", mib, errTooLarge)
	}
	file, err := fsys.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, mib<<20))
	return textfile.Clean(data), err
}

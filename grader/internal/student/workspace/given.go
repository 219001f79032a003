package workspace

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

// EditedGiven lists the Go files that the course gives and that have been changed or
// removed, and any that were added to a given package.
func EditedGiven(c *course.Course) (edited []string) {
	if c.Dir == "" {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(c.HandoutFiles)) {
		dir, ours := strings.CutPrefix(path.Dir(name), "exercises/")
		if !ours || path.Ext(name) != ".go" || c.Exercise(dir) != nil && name == layout.Stub(dir) {
			continue
		}
		if data, err := os.ReadFile(filepath.Join(c.Dir, name)); err != nil || digest(data) != digest(c.HandoutFiles[name]) {
			edited = append(edited, name)
		}
		for _, other := range sourceIn(filepath.Join(c.Dir, path.Dir(name))) {
			if other = path.Join(path.Dir(name), other); c.Exercise(dir) == nil && c.HandoutFiles[other] == nil && !slices.Contains(edited, other) {
				edited = append(edited, other)
			}
		}
	}
	return edited
}

// ResetGiven undoes all that EditedGiven lists, and returns the folder that holds copies.
func ResetGiven(c *course.Course) (string, error) {
	saved := backup{workspace: c.Dir, label: "given"}
	for _, name := range EditedGiven(c) {
		file := filepath.Join(c.Dir, name)
		data, err := os.ReadFile(file)
		if err == nil {
			err = saved.keep(name, data)
		}
		switch {
		case err != nil && !errors.Is(err, fs.ErrNotExist):
		case c.HandoutFiles[name] == nil:
			err = os.Remove(file)
		default:
			err = textfile.Write(file, c.HandoutFiles[name])
		}
		if err != nil {
			return saved.dir, err
		}
	}
	return saved.dir, nil
}

// HandedOut returns a workspace's course with the cases that it was given, whatever
// the student has added to them since. Any other course it returns as it is.
func HandedOut(source course.Source) (course.Source, error) {
	record, err := Read(source.Dir)
	if record != nil {
		source.FS = handedOut{source.FS, record.Files}
	}
	return source, err
}

type handedOut struct {
	fs.FS
	files map[string]string
}

// Open falls back on the file itself, since an older workspace has no copies.
func (h handedOut) Open(name string) (fs.File, error) {
	if h.files[name] != "" {
		if file, err := h.FS.Open(path.Join(copiesDir, name)); err == nil {
			return file, nil
		}
	}
	return h.FS.Open(name)
}

func (h handedOut) ReadDir(dir string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(h.FS, path.Join(copiesDir, dir))
	if err != nil {
		entries, err = fs.ReadDir(h.FS, dir)
	}
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !e.IsDir() && h.files[path.Join(dir, e.Name())] == "" }), err
}

// keepCases stores the copies that HandedOut reads.
func keepCases(dir string, c *course.Course) error {
	if err := os.RemoveAll(filepath.Join(dir, copiesDir)); err != nil {
		return err
	}
	for _, name := range append([]string{course.ManifestFile}, c.Files...) {
		data, err := fs.ReadFile(c.FS, name)
		if err == nil {
			err = textfile.Write(filepath.Join(dir, copiesDir, name), data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

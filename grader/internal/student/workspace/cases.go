package workspace

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
)

// WithOriginalCases returns a view of a workspace that has the cases as they were handed out,
// whatever the student has added or changed since. If source is not a workspace, it is
// returned unchanged.
func WithOriginalCases(source course.Source) (course.Source, error) {
	record, err := ReadRecord(source.Dir)
	if record != nil {
		source.FS = originalCasesFS{workspace: source.FS, handedOut: record.Files}
	}
	return source, err
}

// An originalCasesFS is a workspace's file system in which the copies in [originalCasesDir]
// take the place of the files that they were made from.
type originalCasesFS struct {
	workspace fs.FS
	handedOut map[string]string // the Files of the workspace's [Record]
}

// Open opens the copy of a file that was handed out. If there is no copy, it opens the file
// itself: only cases are copied, and a workspace from an older grader has no copies.
func (o originalCasesFS) Open(name string) (fs.File, error) {
	if o.handedOut[name] != "" {
		if file, err := o.workspace.Open(path.Join(originalCasesDir, name)); err == nil {
			return file, nil
		}
	}
	return o.workspace.Open(name)
}

// ReadDir lists the copy of dir, or dir itself if there is no copy. It leaves out the files
// that were not handed out.
func (o originalCasesFS) ReadDir(dir string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(o.workspace, path.Join(originalCasesDir, dir))
	if err != nil {
		entries, err = fs.ReadDir(o.workspace, dir)
	}
	addedByStudent := func(e fs.DirEntry) bool { return !e.IsDir() && o.handedOut[path.Join(dir, e.Name())] == "" }
	return slices.DeleteFunc(entries, addedByStudent), err
}

// saveOriginalCases copies the manifest and the case files of c into the workspace in dir,
// for [WithOriginalCases] to read. It removes any earlier copies.
func saveOriginalCases(dir string, c *course.Course) error {
	if err := os.RemoveAll(filepath.Join(dir, originalCasesDir)); err != nil {
		return err
	}
	for _, name := range append([]string{course.ManifestFile}, c.Files...) {
		data, err := fs.ReadFile(c.FS, name)
		if err != nil {
			return err
		}
		if err := textfile.Write(filepath.Join(dir, originalCasesDir, name), data); err != nil {
			return err
		}
	}
	return nil
}

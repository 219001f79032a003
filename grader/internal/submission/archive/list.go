package archive

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// List returns the files below the named folder, as [Walk] does. If name is a plain
// file, even an archive, List returns that file as the only entry.
func List(name string) ([]Entry, error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return Walk(rawDirFS(name))
	case !info.Mode().IsRegular():
		return nil, Refusef("%s is neither a folder nor a plain file", name)
	}
	open := func() (io.ReadCloser, error) { return os.Open(name) }
	return []Entry{{Path: filepath.Base(name), Size: info.Size(), Open: open}}, nil
}

// Walk returns the plain files and symbolic links in fsys, leaving out junk (see [IsJunk]).
// It returns a [*Refusal] if a folder cannot be read, if there are too many files, or if
// the folders are nested too deep.
func Walk(fsys fs.FS) ([]Entry, error) {
	var entries []Entry
	visited := 0
	err := fs.WalkDir(fsys, ".", func(name string, d fs.DirEntry, err error) error {
		visited++
		switch {
		case errors.Is(err, fs.ErrNotExist) && name != ".":
			return nil // An editor removed a temporary file during the walk.
		case err != nil:
			return Refusef("%s cannot be read: %v", name, err)
		case visited > MaxFiles:
			return errTooManyFiles
		case strings.Count(name, "/") > maxFolderDepth:
			return errFoldersTooDeep
		case d.IsDir() && IsJunk(d.Name()):
			return fs.SkipDir
		case d.IsDir(), IsJunk(d.Name()):
			return nil
		}
		if entry, ok := entryForFile(fsys, name, d); ok {
			entries = append(entries, entry)
		}
		return nil
	})
	return entries, err
}

// entryForFile returns the entry for the named file of fsys. It returns false if the file
// has disappeared, or is neither a plain file nor a symbolic link.
func entryForFile(fsys fs.FS, name string, d fs.DirEntry) (Entry, bool) {
	info, err := d.Info()
	if err != nil {
		return Entry{}, false
	}
	isLink := info.Mode()&fs.ModeSymlink != 0
	if !isLink && !info.Mode().IsRegular() {
		return Entry{}, false
	}
	open := func() (io.ReadCloser, error) { return fsys.Open(name) }
	return Entry{Path: name, Size: info.Size(), Open: open, IsLink: isLink}, true
}

// A rawDirFS is the file system below a folder on disk. Unlike [os.DirFS], it opens names
// that are not UTF-8, which are left behind when a zip from Windows is unpacked.
type rawDirFS string

// Open implements [fs.FS].
func (dir rawDirFS) Open(name string) (fs.File, error) {
	return os.Open(string(dir) + string(filepath.Separator) + filepath.FromSlash(name))
}

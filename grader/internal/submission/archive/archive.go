// Package archive lists the files in a folder or a zip that somebody handed in,
// without trusting it.
package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// The limits on one student's upload.
const (
	MaxFiles    = 10_000
	MaxZipBytes = 64 << 20 // of all the zips within it
	maxPath     = 4096     // bytes, with the zips that it is in
	maxNesting  = 3        // zips within zips
	maxFolders  = 40       // folders within folders
)

// An Entry is one file.
type Entry struct {
	Path string // with slashes
	Size int64
	Open func() (io.ReadCloser, error)
	Link bool // a symbolic link, which is never followed
}

// A Refusal is the fault of an upload, as opposed to that of the machine.
type Refusal struct{ Why string }

func (r *Refusal) Error() string { return r.Why }

// Refusef returns a [*Refusal].
func Refusef(format string, args ...any) error { return &Refusal{fmt.Sprintf(format, args...)} }

// Read returns the content of e, refusing more than limit bytes.
func (e Entry) Read(limit int64) ([]byte, error) {
	var data bytes.Buffer
	err := e.copyTo(&data, limit)
	return data.Bytes(), err
}

func (e Entry) copyTo(w io.Writer, limit int64) error {
	tooLarge := Refusef("%s is larger than the limit of %d MiB", e.Path, max(1, limit>>20))
	if e.Size > limit {
		return tooLarge
	}
	r, err := e.Open()
	if err != nil {
		return Refusef("%s cannot be read: %v", e.Path, err)
	}
	defer r.Close()
	n, err := io.Copy(w, blamingReader{io.LimitReader(r, limit+1), e.Path})
	if n > limit {
		return tooLarge
	}
	return err
}

// A blamingReader tells a damaged upload from a failure to write its copy.
type blamingReader struct {
	r    io.Reader
	path string
}

func (b blamingReader) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = Refusef("%s cannot be read: %v", b.path, err)
	}
	return n, err
}

// Litter reports whether a file or folder of this name is left by tools, not people.
func Litter(name string) bool {
	// Somebody with a single name is often enrolled as ". Name".
	hidden := strings.HasPrefix(name, ".") && name != "." && name != ".." && !strings.HasPrefix(name, ". ")
	return hidden || name == "__MACOSX" || name == "node_modules" ||
		strings.EqualFold(name, "Thumbs.db") || strings.EqualFold(name, "desktop.ini")
}

// Walk lists the files of fsys, leaving out litter.
func Walk(fsys fs.FS) ([]Entry, error) {
	var entries []Entry
	seen := 0
	err := fs.WalkDir(fsys, ".", func(name string, d fs.DirEntry, err error) error {
		seen++
		switch {
		case errors.Is(err, fs.ErrNotExist) && name != ".":
			return nil // an editor's temporary file
		case err != nil:
			return Refusef("%s cannot be read: %v", name, err)
		case seen > MaxFiles:
			return errTooMany
		case strings.Count(name, "/") > maxFolders:
			return errTooDeep
		case d.IsDir() && Litter(d.Name()):
			return fs.SkipDir
		case d.IsDir(), Litter(d.Name()):
			return nil
		}
		if info, err := d.Info(); err == nil && (info.Mode().IsRegular() || info.Mode()&fs.ModeSymlink != 0) {
			open := func() (io.ReadCloser, error) { return fsys.Open(name) }
			entries = append(entries, Entry{Path: name, Size: info.Size(), Open: open, Link: !info.Mode().IsRegular()})
		}
		return nil
	})
	return entries, err
}

var (
	errTooMany = Refusef("it holds more than %d files", MaxFiles)
	errTooDeep = Refusef("its folders are nested more than %d deep", maxFolders)
)

// List returns the files in a folder, or else the file itself.
func List(name string) ([]Entry, error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return Walk(folder(name))
	case !info.Mode().IsRegular():
		return nil, Refusef("%s is neither a folder nor a plain file", name)
	}
	open := func() (io.ReadCloser, error) { return os.Open(name) }
	return []Entry{{Path: filepath.Base(name), Size: info.Size(), Open: open}}, nil
}

// A folder, unlike [os.DirFS], opens names that are not UTF-8, which unpacking
// a zip from Windows leaves behind.
type folder string

func (f folder) Open(name string) (fs.File, error) {
	return os.Open(string(f) + string(filepath.Separator) + filepath.FromSlash(name))
}

// IsZip reports whether a file of this name is taken for a zip.
func IsZip(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

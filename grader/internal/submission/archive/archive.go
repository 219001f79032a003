// Package archive lists the files in a folder or an archive that somebody handed in,
// without trusting it. A workspace is built without the files named *_full.go, and
// so reads only ordinary zips.
package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// The limits on one student's upload.
const (
	MaxFiles    = 10_000
	MaxBytes    = 64 << 20  // of all the archives within it
	maxUnpacked = 256 << 20 // of one that has to be unpacked whole
	maxPath     = 4096      // bytes, with the archives that it is in
	maxNesting  = 3         // archives within archives
	maxFolders  = 40        // folders within folders
)

// An Entry is one file.
type Entry struct {
	Path string // with slashes
	Size int64
	Open func() (io.ReadCloser, error)
	Link bool // a symbolic link, which is never followed
	// Guess is the code page in which Path was read, if the archive does not say.
	Guess string
}

// A Refusal is the fault of an upload, as opposed to that of the machine.
type Refusal struct {
	Why string
	// local means that only one file is lost, and the others may still be read.
	local bool
}

func (r *Refusal) Error() string { return r.Why }

// Refusef returns a [*Refusal].
func Refusef(format string, args ...any) error { return &Refusal{Why: fmt.Sprintf(format, args...)} }

func unreadablef(format string, args ...any) error {
	return &Refusal{fmt.Sprintf(format, args...), true}
}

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
		return unreadablef("%s cannot be read: %v", e.Path, err)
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
		err = unreadablef("%s cannot be read: %v", b.path, err)
	}
	return n, err
}

// IsJunk reports whether a file or folder of this name is left by tools, not people.
func IsJunk(name string) bool {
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
		case d.IsDir() && IsJunk(d.Name()):
			return fs.SkipDir
		case d.IsDir(), IsJunk(d.Name()):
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

// Canvas may put the mark of a copy between two extensions.
var extension = regexp.MustCompile(`(?i)\.(zipx?|7z|rar|t[gbx]z2?|tar|(tar(-[0-9a-f-]+)?\.)?(gz|bz2|xz|zst))$`)

// Extension returns the end of a name that makes it an archive's, or "".
func Extension(name string) string { return extension.FindString(name) }

// IsArchive reports whether a file of this name is taken for an archive.
func IsArchive(name string) bool { return extension.MatchString(name) }

// Package archive lists and reads the files in a folder or an archive that somebody handed
// in, without trusting its names or sizes. It also writes the archives that the grader makes.
//
// The grader in a student's workspace is built without the files named *_full.go, and
// so reads only ordinary zips.
package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// The limits on one student's upload.
const (
	MaxFiles         = 10_000    // the number of files and folders
	MaxBytes         = 64 << 20  // the total size of all the archives in the upload
	maxUnpackedBytes = 256 << 20 // the unpacked size of one archive that is converted to a zip
	maxPathBytes     = 4096      // the length of a path, including the archives that it passes through
	maxArchiveDepth  = 3         // how deep archives may be nested in archives
	maxFolderDepth   = 40        // how deep folders may be nested in folders
)

var (
	errTooManyFiles   = Refusef("it holds more than %d files", MaxFiles)
	errFoldersTooDeep = Refusef("its folders are nested more than %d deep", maxFolderDepth)
)

// A Refusal is an error that is the fault of the upload, as opposed to a failure of the machine.
type Refusal struct {
	// Reason explains the fault to the person who made the upload.
	Reason string
	// skippable is true if only one file or archive is lost, and the rest of the upload can still be read.
	skippable bool
}

// Error returns r.Reason.
func (r *Refusal) Error() string { return r.Reason }

// Refusef returns a [*Refusal] of the whole upload, with a formatted reason.
func Refusef(format string, args ...any) error {
	return &Refusal{Reason: fmt.Sprintf(format, args...)}
}

// unreadablef returns a [*Refusal] of one file or archive, which [Visit] skips.
func unreadablef(format string, args ...any) error {
	return &Refusal{Reason: fmt.Sprintf(format, args...), skippable: true}
}

// isSkippable reports whether err is a [*Refusal] of one file or archive only.
func isSkippable(err error) bool {
	refusal, ok := errors.AsType[*Refusal](err)
	return ok && refusal.skippable
}

// An Entry is one file in a folder or an archive. The listing of an archive can also have
// entries for folders, whose paths end in a slash.
type Entry struct {
	// Path uses slashes, and starts at the top of the folder or archive that was listed.
	Path string
	// Size is the length in bytes that the listing claims. The content may be longer.
	Size int64
	// Open returns the content without any limit. Prefer [Entry.Read].
	Open func() (io.ReadCloser, error)
	// IsLink is true for a symbolic link, which must never be followed.
	IsLink bool
	// GuessedCodePage names the code page that was guessed in order to decode Path. It is empty if
	// the archive gave the path in Unicode.
	GuessedCodePage string
}

// Read returns the content of e. It returns a [*Refusal] if the content is damaged or is
// longer than limit bytes.
func (e Entry) Read(limit int64) ([]byte, error) {
	var data bytes.Buffer
	err := e.copyTo(&data, limit)
	return data.Bytes(), err
}

// copyTo writes the content of e to w. It returns a [*Refusal] if the content is damaged
// or is longer than limit bytes, and returns an error from w unchanged.
func (e Entry) copyTo(w io.Writer, limit int64) error {
	errTooLarge := Refusef("%s is larger than the limit of %d MiB", e.Path, max(1, limit>>20))
	if e.Size > limit {
		return errTooLarge
	}
	content, err := e.Open()
	if err != nil {
		return unreadablef("%s cannot be read: %v", e.Path, err)
	}
	defer content.Close()
	copied, err := io.Copy(w, entryReader{content: io.LimitReader(content, limit+1), path: e.Path})
	if copied > limit {
		return errTooLarge
	}
	return err
}

// An entryReader turns the errors of reading an entry into refusals, so that the caller
// of [io.Copy] can tell a damaged upload from a failure to write the copy.
type entryReader struct {
	content io.Reader
	path    string
}

// Read implements [io.Reader]. Every error but [io.EOF] is a skippable [*Refusal].
func (r entryReader) Read(p []byte) (int, error) {
	n, err := r.content.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = unreadablef("%s cannot be read: %v", r.path, err)
	}
	return n, err
}

// IsJunk reports whether a file or folder of this name is one that tools leave behind,
// such as .git or Thumbs.db. Every hidden name counts as junk.
func IsJunk(name string) bool {
	// A student who has only one name is often enrolled as ". Name", which is not a hidden file.
	hidden := strings.HasPrefix(name, ".") && name != "." && name != ".." && !strings.HasPrefix(name, ". ")
	return hidden || name == "__MACOSX" || name == "node_modules" ||
		strings.EqualFold(name, "Thumbs.db") || strings.EqualFold(name, "desktop.ini")
}

// EscapesRoot reports whether unpacking an entry with this path could write outside the
// destination folder, because the path is absolute or has a ".." element.
func EscapesRoot(name string) bool {
	hasDriveLetter := len(name) > 2 && name[1:3] == ":/"
	return strings.HasPrefix(name, "/") || hasDriveLetter || slices.Contains(strings.Split(name, "/"), "..")
}

// archiveExtension matches the extension of an archive. Canvas renames a second upload
// of hw.tar.gz to hw.tar-1.gz, so such a suffix may stand between two extensions.
var archiveExtension = regexp.MustCompile(`(?i)\.(zipx?|7z|rar|t[gbx]z2?|tar|(tar(-[0-9a-f-]+)?\.)?(gz|bz2|xz|zst))$`)

// Extension returns the archive extension that name ends in, such as ".zip" or ".tar.gz".
// It returns "" if name is not that of an archive.
func Extension(name string) string { return archiveExtension.FindString(name) }

// IsArchive reports whether name ends in the extension of an archive.
func IsArchive(name string) bool { return archiveExtension.MatchString(name) }

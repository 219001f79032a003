package archive

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
)

// Unzip lists a zip whose directory may take up to indexBytes. Litter is left
// out. The paths are not checked: see [Visit].
func Unzip(r io.ReaderAt, size, indexBytes int64) ([]Entry, error) {
	metered := &meter{r, indexBytes}
	archive, err := zip.NewReader(metered, size)
	if metered.left < 0 {
		return nil, errTooMany
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, unreadablef("it is damaged, or not a zip")
	}
	metered.left = -1
	names := make([]string, len(archive.File))
	for i, file := range archive.File {
		names[i] = cmp.Or(unicodePath(file), file.Name)
	}
	// A byte of a character may be that of a backslash, so names are decoded before they are split.
	decoded, guess := DecodeNames(names)
	var entries []Entry
	for i, file := range archive.File {
		name := strings.TrimPrefix(strings.ReplaceAll(decoded[i], `\`, "/"), "./")
		// Litter stands for the folder that it is in, which may be all that a student sent.
		if parts := strings.Split(name, "/"); slices.ContainsFunc(parts, IsJunk) && !EscapesRoot(name) {
			name = strings.Join(append(parts[:slices.IndexFunc(parts, IsJunk)], ""), "/")
		}
		// Dropbox gives its zips an entry for the root.
		if name == "" || name == "/" || len(entries) > 0 && entries[len(entries)-1].Path == name && strings.HasSuffix(name, "/") {
			continue
		}
		e := Entry{Path: name, Size: int64(min(file.UncompressedSize64, 1<<62)), Open: opener(file), Link: file.Mode()&fs.ModeSymlink != 0}
		if decoded[i] != names[i] {
			e.Guess = guess
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func opener(file *zip.File) func() (io.ReadCloser, error) {
	return func() (io.ReadCloser, error) {
		if file.Flags&1 != 0 {
			return nil, errors.New("the zip has a password")
		}
		r, err := file.Open()
		if errors.Is(err, zip.ErrAlgorithm) && toZip == nil {
			err = errors.New("it is compressed in an unusual way, " + notHere)
		} else if errors.Is(err, zip.ErrAlgorithm) {
			err = fmt.Errorf("it is compressed by method %d, which is not read; make an ordinary zip", file.Method)
		}
		return r, err
	}
}

// A meter stops the zip reader before a directory of millions of entries is in
// memory. Once left is negative, it counts no more.
type meter struct {
	r    io.ReaderAt
	left int64
}

func (m *meter) ReadAt(p []byte, offset int64) (int, error) {
	if m.left >= 0 {
		m.left -= int64(len(p))
		if m.left < 0 {
			m.r = strings.NewReader("")
		}
	}
	return m.r.ReadAt(p, offset)
}

// EscapesRoot reports whether unpacking an entry would write outside its folder.
func EscapesRoot(name string) bool {
	drive := len(name) > 2 && name[1:3] == ":/"
	return strings.HasPrefix(name, "/") || drive || slices.Contains(strings.Split(name, "/"), "..")
}

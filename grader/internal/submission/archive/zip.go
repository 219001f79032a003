package archive

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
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
		return nil, Refusef("it is damaged, or not a zip")
	}
	metered.left = -1
	var entries []Entry
	for _, file := range archive.File {
		name := file.Name
		if !utf8.ValidString(name) {
			name, _ = charmap.CodePage437.NewDecoder().String(name)
		}
		name = strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "./")
		// Litter stands for the folder that it is in, which may be all that a student sent.
		if parts := strings.Split(name, "/"); slices.ContainsFunc(parts, Litter) && !Climbs(name) {
			name = strings.Join(append(parts[:slices.IndexFunc(parts, Litter)], ""), "/")
		}
		// Dropbox gives its zips an entry for the root.
		if name == "" || name == "/" || len(entries) > 0 && entries[len(entries)-1].Path == name && strings.HasSuffix(name, "/") {
			continue
		}
		open := file.Open
		if file.Flags&1 != 0 {
			open = func() (io.ReadCloser, error) { return nil, errors.New("the zip has a password") }
		}
		size := int64(min(file.UncompressedSize64, 1<<62))
		entries = append(entries, Entry{Path: name, Size: size, Open: open, Link: file.Mode()&fs.ModeSymlink != 0})
	}
	return entries, nil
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

// Climbs reports whether unpacking an entry would write outside its folder.
func Climbs(name string) bool {
	drive := len(name) > 2 && name[1:3] == ":/"
	return strings.HasPrefix(name, "/") || drive || slices.Contains(strings.Split(name, "/"), "..")
}

// Visit calls visit for each file in entries and in the zips among them, where
// a zip counts as a folder. A damaged zip is passed to skip, and the
// rest are still visited. An entry can be read only during its visit.
func Visit(entries []Entry, visit func(Entry) error, skip func(error)) error {
	v := visitor{visit: visit, skip: skip, zipBytes: MaxZipBytes}
	return v.all(entries, "", 0)
}

type visitor struct {
	visit    func(Entry) error
	skip     func(error)
	files    int
	zipBytes int64
}

func (v *visitor) all(entries []Entry, prefix string, nesting int) error {
	if err := v.check(entries, prefix); err != nil {
		return err
	}
	for _, e := range entries {
		var err error
		e.Path = prefix + e.Path
		switch {
		case strings.HasSuffix(e.Path, "/"):
		case IsZip(e.Path) && !e.Link:
			err = v.zip(e, nesting+1)
		default:
			err = v.visit(e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *visitor) check(entries []Entry, prefix string) error {
	v.files += len(entries)
	if v.files > MaxFiles {
		return errTooMany
	}
	for _, e := range entries {
		switch {
		case len(prefix)+len(e.Path) > maxPath:
			return Refusef("it holds a path of more than %d bytes", maxPath)
		case Climbs(e.Path):
			return Refusef("its entry %s climbs out of the archive", e.Path)
		case strings.Count(e.Path, "/") > maxFolders:
			return errTooDeep
		}
	}
	return nil
}

func (v *visitor) zip(e Entry, nesting int) error {
	if nesting > maxNesting {
		return Refusef("%s is a zip nested more than %d deep", e.Path, maxNesting)
	}
	v.zipBytes -= e.Size
	if v.zipBytes < 0 {
		return Refusef("%s brings the zips to more than the limit of %d MiB", e.Path, MaxZipBytes>>20)
	}
	// A zip is read from its end, so it is spooled to disk rather than held in memory.
	spool, err := os.CreateTemp("", "huffgrade-*.zip")
	if err != nil {
		return err
	}
	defer os.Remove(spool.Name())
	defer spool.Close()
	if err := e.copyTo(spool, e.Size); err != nil {
		return err
	}
	entries, err := Unzip(spool, e.Size, 4<<20)
	if errors.Is(err, errTooMany) {
		return Refusef("%s: %v", e.Path, err)
	} else if err != nil {
		v.skip(Refusef("%s: %v", e.Path, err))
		return nil
	}
	return v.all(entries, e.Path+"/", nesting)
}

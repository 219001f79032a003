package archive

import (
	"archive/zip"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// extraDecompressors holds the compression methods that archive/zip lacks, by their
// numbers. It is empty in a workspace's grader.
var extraDecompressors = map[uint16]zip.Decompressor{}

// Unzip lists the zip of the given size in r. It returns a [*Refusal] if the zip is damaged,
// or if reading its central directory (its list of files) takes more than maxDirectoryBytes.
//
// Junk (see [IsJunk]) is replaced by an entry for the folder that holds it. Unzip does not
// check that the paths are safe; [Visit] does.
func Unzip(r io.ReaderAt, size, maxDirectoryBytes int64) ([]Entry, error) {
	archive, err := openZip(r, size, maxDirectoryBytes)
	if err != nil {
		return nil, err
	}
	rawNames := make([]string, len(archive.File))
	for i, file := range archive.File {
		rawNames[i] = cmp.Or(unicodePath(file), file.Name)
	}
	// One byte of a multi-byte character may equal a backslash, so names are decoded before they are split.
	names, codePage := DecodeNames(rawNames)
	paths := relativePaths(names)

	var entries []Entry
	for i, file := range archive.File {
		name := withoutJunk(paths[i])
		isRoot := name == "" || name == "/" // Dropbox gives its zips an entry for the root.
		repeatsFolder := strings.HasSuffix(name, "/") && len(entries) > 0 && entries[len(entries)-1].Path == name
		if isRoot || repeatsFolder {
			continue
		}
		entry := Entry{
			Path:   name,
			Size:   int64(min(file.UncompressedSize64, 1<<62)),
			Open:   func() (io.ReadCloser, error) { return openZipFile(file) },
			IsLink: file.Mode()&fs.ModeSymlink != 0,
		}
		if names[i] != rawNames[i] {
			entry.GuessedCodePage = codePage
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// openZip reads the central directory of a zip. It gives up after maxDirectoryBytes, so
// that a directory of millions of entries is never in memory.
func openZip(r io.ReaderAt, size, maxDirectoryBytes int64) (*zip.Reader, error) {
	limited := &limitedReaderAt{source: r, bytesLeft: maxDirectoryBytes}
	archive, err := zip.NewReader(limited, size)
	if limited.bytesLeft < 0 {
		return nil, errTooManyFiles
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, unreadablef("it is damaged, or not a zip")
	}
	limited.unlimited = true // The content of the files has limits of its own.
	for method, decompressor := range extraDecompressors {
		archive.RegisterDecompressor(method, decompressor)
	}
	return archive, nil
}

// A limitedReaderAt reads from source until a total number of bytes has been asked for.
type limitedReaderAt struct {
	source    io.ReaderAt
	bytesLeft int64 // negative once the limit has been passed
	unlimited bool  // turns the counting off, which also makes concurrent reads safe
}

// ReadAt implements [io.ReaderAt]. It returns [io.EOF] once the limit has been passed.
func (l *limitedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	if !l.unlimited {
		l.bytesLeft -= int64(len(p))
		if l.bytesLeft < 0 {
			return 0, io.EOF
		}
	}
	return l.source.ReadAt(p, offset)
}

// pathRoot matches what may stand before the first folder of a path: "./", "/", a drive such as "C:/",
// or the "//?/C:/" of a long path on Windows.
var pathRoot = regexp.MustCompile(`^(?:\.?/|\?/|[A-Za-z]:/)+`)

// relativePaths turns the names in an archive into paths with slashes that start at the top of the archive.
// An absolute path, as "tar -P" stores, loses its root. If every path starts with "../", as after
// "zip -r hw.zip ../hw", that is removed too. Any other ".." stays, so that [Visit] can refuse it.
func relativePaths(names []string) []string {
	const parent = "../"
	paths := make([]string, len(names))
	sharedParents := math.MaxInt
	for i, name := range names {
		paths[i] = pathRoot.ReplaceAllString(strings.ReplaceAll(name, `\`, "/"), "")
		parents := 0
		for strings.HasPrefix(paths[i][parents*len(parent):], parent) {
			parents++
		}
		sharedParents = min(sharedParents, parents)
	}
	for i := range paths {
		paths[i] = paths[i][sharedParents*len(parent):]
	}
	return paths
}

// withoutJunk returns the path of the folder that holds junk in place of the junk's own path, since
// the folder may be all that a student sent. It returns any other path unchanged. A path that escapes
// the root is never shortened, so that [Visit] can refuse it.
func withoutJunk(name string) string {
	parts := strings.Split(name, "/")
	firstJunk := slices.IndexFunc(parts, IsJunk)
	if firstJunk < 0 || EscapesRoot(name) {
		return name
	}
	return strings.Join(parts[:firstJunk], "/") + "/"
}

// openZipFile opens one file of a zip. Its error tells a student about a password or an
// unsupported compression method.
func openZipFile(file *zip.File) (io.ReadCloser, error) {
	const encryptedFlag = 1
	if file.Flags&encryptedFlag != 0 {
		return nil, errors.New("the zip has a password")
	}
	content, err := file.Open()
	if !errors.Is(err, zip.ErrAlgorithm) {
		return content, err
	}
	if len(extraDecompressors) == 0 {
		return nil, errors.New("it is compressed in an unusual way, " + unsupportedInWorkspace)
	}
	return nil, fmt.Errorf("it is compressed by method %d, which is not read; make an ordinary zip", file.Method)
}

// unicodePath returns the UTF-8 name in a file's Info-ZIP Unicode Path extra field. It
// returns "" if there is no such field, or if the file was renamed after the field was written.
func unicodePath(file *zip.File) string {
	const (
		headerSize    = 4 // Each extra field starts with two bytes of ID and two of size.
		unicodePathID = 0x7075
		nameOffset    = 5 // The name follows a version byte and the CRC-32 of the ordinary name.
	)
	extra := file.Extra
	for len(extra) >= headerSize {
		id := binary.LittleEndian.Uint16(extra)
		size := min(int(binary.LittleEndian.Uint16(extra[2:])), len(extra)-headerSize)
		field := extra[headerSize : headerSize+size]
		extra = extra[headerSize+size:]
		if id != unicodePathID || size <= nameOffset || field[0] != 1 {
			continue
		}
		isCurrent := binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(file.Name))
		if isCurrent && utf8.Valid(field[nameOffset:]) {
			return string(field[nameOffset:])
		}
	}
	return ""
}

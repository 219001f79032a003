package archive

import (
	"bytes"
	"io"
	"path"
	"strings"
)

// A format is a kind of archive or compression. Its value is the name that messages use.
type format string

const (
	formatUnknown format = ""
	formatZip     format = "zip"
	formatRAR     format = "RAR"
	format7z      format = "7z"
	formatTar     format = "tar"
	formatGzip    format = "gzip"
	formatBzip2   format = "bzip2"
	formatXz      format = "xz"
	formatZstd    format = "zstd"
)

// A tar archive has tarMagic at tarMagicOffset, after the name of its first file.
const (
	tarMagic       = "ustar"
	tarMagicOffset = 257
)

// magicNumbers lists the bytes that identify each format, in the order in which they are tried.
var magicNumbers = []struct {
	format format
	offset int
	magic  string
}{
	{formatRAR, 0, "Rar!\x1a\x07"},
	{format7z, 0, "7z\xbc\xaf\x27\x1c"},
	{formatTar, tarMagicOffset, tarMagic}, // before zip, since a tar's first file name may start with PK
	{formatZip, 0, "PK"},
	{formatGzip, 0, "\x1f\x8b"},
	{formatBzip2, 0, "BZh"},
	{formatXz, 0, "\xfd7zXZ\x00"},
	{formatZstd, 0, "\x28\xb5\x2f\xfd"},
}

// detectFormat returns the format of the archive in r. It goes by the content, because
// students rename archives, and by the extension of name only if the content gives no answer.
func detectFormat(r io.ReaderAt, name string) format {
	head := make([]byte, 512)
	_, _ = r.ReadAt(head, 0) // A short file leaves zeros, which match nothing.
	for _, known := range magicNumbers {
		if bytes.HasPrefix(head[known.offset:], []byte(known.magic)) {
			return known.format
		}
	}
	// The oldest tars have no magic number, and a zip may start with anything.
	switch strings.ToLower(path.Ext(name)) {
	case ".tar":
		return formatTar
	case ".zip", ".zipx":
		return formatZip
	case ".rar":
		return formatRAR
	}
	return formatUnknown
}

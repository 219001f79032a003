package archive

import (
	"bytes"
	"io"
	"path"
	"regexp"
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

// headSize is the number of bytes at the start of a file that show its format.
const headSize = 512

// formatOfHead returns the format whose magic number is in head, which is the first headSize bytes of a file.
func formatOfHead(head []byte) format {
	for _, known := range magicNumbers {
		if bytes.HasPrefix(head[known.offset:], []byte(known.magic)) {
			return known.format
		}
	}
	return formatUnknown
}

// otherKindOfFile matches the name of a file whose content need not be looked at to know that it is not a
// student's archive: source and text, a document or a library that is stored as a zip, or a backup.
var otherKindOfFile = regexp.MustCompile(`(?i)(\.(go|mod|sum|md|ya?ml|json|csv|html?|` +
	`doc[xm]|xls[xm]|pptx|od[tspg]|pages|numbers|key|epub|xps|jar|whl|apk|vsix|bak|old|orig)|~)$`)

// IsArchive reports whether e is named like an archive, or has an archive's content under
// another name, such as "homework" or "hw.zip.txt". It never opens a link.
func (e Entry) IsArchive() bool {
	if IsArchive(e.Path) {
		return true
	}
	if e.IsLink || e.Size == 0 || otherKindOfFile.MatchString(e.Path) {
		return false
	}
	content, err := e.Open()
	if err != nil {
		return false
	}
	defer content.Close()
	head := make([]byte, headSize)
	_, _ = io.ReadFull(content, head) // A short file leaves zeros, which match nothing.
	kind := formatOfHead(head)
	if kind == formatZip {
		// Text may start with "PK" too, so the whole signature is needed.
		return bytes.HasPrefix(head, []byte("PK\x03\x04"))
	}
	return kind != formatUnknown
}

// detectFormat returns the format of the archive in r. It goes by the content, because
// students rename archives, and by the extension of name only if the content gives no answer.
func detectFormat(r io.ReaderAt, name string) format {
	head := make([]byte, headSize)
	_, _ = r.ReadAt(head, 0) // A short file leaves zeros, which match nothing.
	if kind := formatOfHead(head); kind != formatUnknown {
		return kind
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

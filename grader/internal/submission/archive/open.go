package archive

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path"
	"strings"

	"example.com/huffgrade/grader/internal/child"
)

// Converter is the child process that turns an archive of another format into a zip.
// A workspace's grader leaves it out.
var Converter = &child.Program{Name: "archive-converter"}

// toZip writes to zip what the archive of that kind in a file holds. It is nil in a workspace.
var toZip func(kind string, archive, zip *os.File, single string) error

const notHere = "which a workspace's grader does not read; unpack it first, or use a grader that was installed or built from the course's repository"

// signatures tell an archive by its content, since students rename them.
var signatures = []struct {
	kind, mark string
	at         int
}{
	{"zip", "PK", 0}, {"RAR", "Rar!\x1a\x07", 0}, {"7z", "7z\xbc\xaf\x27\x1c", 0}, {"tar", "ustar", 257},
	{"gzip", "\x1f\x8b", 0}, {"bzip2", "BZh", 0}, {"xz", "\xfd7zXZ\x00", 0}, {"zstd", "\x28\xb5\x2f\xfd", 0},
}

func kindOf(r io.ReaderAt, name string) string {
	head := make([]byte, 512)
	_, _ = r.ReadAt(head, 0)
	for _, s := range signatures {
		if bytes.HasPrefix(head[s.at:], []byte(s.mark)) && (s.kind != "zip" || string(head[257:262]) != "ustar") {
			return s.kind
		}
	}
	// The oldest tars have no mark, and a zip may start with anything.
	return map[string]string{".tar": "tar", ".zip": "zip", ".zipx": "zip", ".rar": "RAR"}[strings.ToLower(path.Ext(name))]
}

// A Spool holds temporary files, and others, until it is closed.
type Spool struct{ files, temporary []*os.File }

// Close ends the life of the entries that came from s.
func (s *Spool) Close() {
	for _, file := range s.files {
		_ = file.Close()
	}
	for _, file := range s.temporary {
		_ = os.Remove(file.Name())
	}
}

func (s *Spool) create() (*os.File, error) {
	file, err := os.CreateTemp("", "huffgrade-*")
	if err == nil {
		s.files, s.temporary = append(s.files, file), append(s.temporary, file)
	}
	return file, err
}

// OpenFile lists the archive in a file, as [Unzip] does.
func (s *Spool) OpenFile(name string, indexBytes int64) ([]Entry, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	s.files = append(s.files, file)
	return s.list(file, name, indexBytes)
}

// Open lists the archive in e. Most are read from their end, so it goes to disk rather than memory.
func (s *Spool) Open(e Entry, indexBytes int64) ([]Entry, error) {
	file, err := s.create()
	if err == nil {
		err = e.copyTo(file, min(e.Size, MaxBytes))
	}
	if err != nil {
		return nil, err
	}
	entries, err := s.list(file, e.Path, indexBytes)
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		err = &Refusal{e.Path + ": " + refusal.Why, refusal.local}
	}
	return entries, err
}

func (s *Spool) list(file *os.File, name string, indexBytes int64) ([]Entry, error) {
	switch kind := kindOf(file, name); {
	case kind == "":
		return nil, unreadablef("it is damaged, or not a zip or another archive")
	case kind == "RAR":
		return nil, unreadablef("it is a RAR archive, which is not read; unpack it, or hand in a zip")
	case kind != "zip" && toZip == nil:
		return nil, unreadablef("it is a %s archive, %s", kind, notHere)
	case kind != "zip":
		zip, err := s.create()
		if err == nil {
			err = toZip(kind, file, zip, strings.TrimSuffix(path.Base(name), path.Ext(name)))
		}
		if err != nil {
			return nil, err
		}
		file = zip
	}
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return Unzip(file, info.Size(), indexBytes)
}

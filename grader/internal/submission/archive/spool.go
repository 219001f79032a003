package archive

import (
	"errors"
	"os"
	"path"
	"strings"
)

// unsupportedInWorkspace ends a message about an archive that only the full grader reads.
const unsupportedInWorkspace = "which a workspace's grader does not read; " +
	"unpack it first, or use a grader that was installed or built from the course's repository"

// A Spool opens archives, and owns the open and temporary files that their entries are
// read from. The zero value is ready to use. The caller must close it.
type Spool struct {
	openFiles []*os.File
	tempPaths []string // the paths of the open files that Close must also remove
}

// Close closes the archives and removes the temporary files. The entries that s returned
// cannot be read afterwards.
func (s *Spool) Close() {
	for _, file := range s.openFiles {
		_ = file.Close()
	}
	for _, name := range s.tempPaths {
		_ = os.Remove(name)
	}
}

// OpenFile lists the archive in the named file on disk, which may be of any supported format. The entries can be
// read until s is closed, and their paths are not checked for safety. It returns a [*Refusal] if the archive is
// damaged or unsupported, or if its list of files takes more than maxDirectoryBytes.
func (s *Spool) OpenFile(name string, maxDirectoryBytes int64) ([]Entry, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	s.openFiles = append(s.openFiles, file)
	return s.list(file, name, maxDirectoryBytes)
}

// Open is like [Spool.OpenFile] for an archive that is itself an entry. Most formats are read
// from their end, so Open first copies the archive to a temporary file rather than to memory.
func (s *Spool) Open(e Entry, maxDirectoryBytes int64) ([]Entry, error) {
	file, err := s.createTemp()
	if err != nil {
		return nil, err
	}
	if err := e.copyTo(file, min(e.Size, MaxBytes)); err != nil {
		return nil, err
	}
	entries, err := s.list(file, e.Path, maxDirectoryBytes)
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return nil, &Refusal{Reason: e.Path + ": " + refusal.Reason, skippable: refusal.skippable}
	}
	return entries, err
}

// createTemp returns a new temporary file that lasts until s is closed.
func (s *Spool) createTemp() (*os.File, error) {
	file, err := os.CreateTemp("", "huffgrade-*")
	if err != nil {
		return nil, err
	}
	s.openFiles = append(s.openFiles, file)
	s.tempPaths = append(s.tempPaths, file.Name())
	return file, nil
}

// list returns the entries of the archive in file, which the student called name.
func (s *Spool) list(file *os.File, name string, maxDirectoryBytes int64) ([]Entry, error) {
	zipFile, err := s.asZip(file, name)
	if err != nil {
		return nil, err
	}
	info, err := zipFile.Stat()
	if err != nil {
		return nil, err
	}
	return Unzip(zipFile, info.Size(), maxDirectoryBytes)
}

// asZip returns file if it is a zip, and otherwise a temporary zip with the same content.
// It returns a skippable [*Refusal] if this grader cannot read the file's format.
func (s *Spool) asZip(file *os.File, name string) (*os.File, error) {
	kind := detectFormat(file, name)
	switch {
	case kind == formatZip:
		return file, nil
	case kind == formatUnknown:
		return nil, unreadablef("it is damaged, or not a zip or another archive")
	case kind == formatRAR:
		return nil, unreadablef("it is a RAR archive, which is not read; unpack it, or hand in a zip")
	case !Converter.Available():
		return nil, unreadablef("it is a %s archive, %s", kind, unsupportedInWorkspace)
	}
	zipFile, err := s.createTemp()
	if err != nil {
		return nil, err
	}
	singleFileName := strings.TrimSuffix(path.Base(name), path.Ext(name))
	return zipFile, convertInChild(zipFile, file, kind, singleFileName)
}

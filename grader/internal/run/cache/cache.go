// Package cache keeps built files between runs of the grader.
//
// The caller names each file by a hash of everything that went into it. This package stores a
// checksum beside the file, and treats a file that does not match its checksum as missing.
// Several graders may use one cache at the same time.
package cache

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"example.com/huffgrade/grader/internal/textfile"
)

// Open creates the cache's folder if necessary, and returns its path. The folder is below
// parent, or below the user's cache folder if parent is empty.
//
// If that folder cannot be written, Open returns a new temporary folder instead, which the
// caller should remove when it has finished.
func Open(parent string) (dir string, temporary bool, err error) {
	dir, err = lastingDir(parent)
	if err == nil && Usable(dir) && touch(dir) == nil {
		return dir, false, nil
	}
	dir, err = os.MkdirTemp("", "huffgrade-")
	return dir, true, err
}

// lastingDir returns the absolute path of the cache's permanent folder, without creating it. The folder is
// below parent, or below the user's cache folder if parent is empty.
func lastingDir(parent string) (string, error) {
	if parent == "" {
		userCache, err := os.UserCacheDir()
		if err != nil {
			return "", err
		}
		parent = filepath.Join(userCache, "huffgrade")
	}
	// Prune deletes files, so the cache gets a folder of its own, which holds nothing of the user's.
	return filepath.Abs(filepath.Join(parent, "build-v1"))
}

// Usable creates the folder dir if necessary, and reports whether files can be written in it.
// It reports false for a relative path.
func Usable(dir string) bool {
	if !filepath.IsAbs(dir) || os.MkdirAll(dir, 0o700) != nil {
		return false
	}
	probe, err := os.CreateTemp(dir, "probe-")
	if err != nil {
		return false
	}
	return errors.Join(probe.Close(), robustio.RemoveAll(probe.Name())) == nil
}

// touch sets the times of a file or folder to now, which marks it as recently used.
func touch(path string) error {
	now := time.Now()
	return os.Chtimes(path, now, now)
}

// checksumSuffix is added to a file's name to give the name of its checksum file.
const checksumSuffix = ".sum"

// checksum returns the content of the checksum file for data: its length and its CRC-32.
func checksum(data []byte) []byte {
	return fmt.Appendf(nil, "%d %08x\n", len(data), crc32.ChecksumIEEE(data))
}

// Read returns the content of a cached file, and marks the file as recently used. It reports
// false if the file is missing, does not match its checksum, or cannot be marked.
func Read(file string) ([]byte, bool) {
	sum, err := os.ReadFile(file + checksumSuffix)
	if err != nil {
		return nil, false
	}
	data, err := os.ReadFile(file)
	if err != nil || !bytes.Equal(sum, checksum(data)) {
		return nil, false
	}
	if touch(file) != nil || touch(file+checksumSuffix) != nil {
		return nil, false
	}
	return data, true
}

// Write stores data in the cache at the path file, with its checksum.
func Write(file string, data []byte) error {
	return errors.Join(textfile.Write(file, data), textfile.Write(file+checksumSuffix, checksum(data)))
}

// Adopt moves a newly built file from the path built to the path file in the cache, and writes its checksum.
// If the cache already has the same content there, the new file is left where it is. Either
// way, the cached file is marked as recently used.
func Adopt(built, file string) error {
	data, err := os.ReadFile(built)
	if err != nil {
		return err
	}
	// Windows will not replace a file that another build has made and is using. That build
	// may finish at any moment, so look for its file both before and after trying.
	// A file that is there already may be old, so mark it first, to keep it from Prune.
	if touch(file) != nil || !hasContent(file, data) {
		if err := robustio.Rename(built, file); err != nil && !hasContent(file, data) {
			return err
		}
	}
	// This write need not be atomic: a checksum that is read half-written only costs a rebuild.
	return os.WriteFile(file+checksumSuffix, checksum(data), 0o600)
}

// hasContent reports whether file holds exactly data. A file that cannot be read counts as empty.
func hasContent(file string, data []byte) bool {
	content, _ := os.ReadFile(file)
	return bytes.Equal(content, data)
}

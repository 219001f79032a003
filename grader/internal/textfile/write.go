package textfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/robustio"
)

// partialPrefix starts the name of the temporary file that [Write] fills.
const partialPrefix = ".partial-"

// IsPartial reports whether a file's name is like that of the temporary file that [Write]
// leaves behind if its process is killed.
func IsPartial(name string) bool {
	suffix, hasPrefix := strings.CutPrefix(name, partialPrefix)
	_, err := strconv.ParseUint(suffix, 36, 64)
	return hasPrefix && err == nil
}

// Write creates or replaces the file at path atomically: a reader sees all of the old
// content or all of the new. Write creates any missing folders, and an existing file
// keeps its permissions.
func Write(path string, data []byte) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	tempPath := filepath.Join(dir, partialPrefix+strconv.FormatUint(rand.Uint64(), 36))
	err := writeAndRename(tempPath, path, data)
	if err == nil {
		return nil
	}
	_ = os.Remove(tempPath)
	// The error should name the caller's file, and not the temporary file.
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// writeAndRename writes data to tempPath, with the permissions of any file that is
// already at path, and then renames tempPath to path.
func writeAndRename(tempPath, path string, data []byte) error {
	mode := fs.FileMode(0o666)
	old, err := os.Stat(path)
	exists := err == nil
	if exists {
		mode = old.Mode().Perm()
	}
	if err := os.WriteFile(tempPath, data, mode); err != nil {
		return err
	}
	if exists {
		// Chmod restores the bits that the umask removed. Some file systems have no permissions to set.
		_ = os.Chmod(tempPath, mode)
	}
	// On Windows, robustio retries while a virus scanner has the file open.
	return robustio.Rename(tempPath, path)
}

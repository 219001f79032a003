package textfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/rogpeppe/go-internal/robustio"
)

// Write replaces the file at path all at once, making its folder if need be.
// A file that is there already keeps its permissions.
func Write(path string, data []byte) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	old, missing := os.Stat(path)
	if missing == nil {
		mode = old.Mode().Perm()
	}
	partial := filepath.Join(dir, ".partial-"+strconv.FormatUint(rand.Uint64(), 36))
	err := os.WriteFile(partial, data, mode)
	if err == nil && missing == nil {
		// This undoes the umask. Some file systems have no permissions to set.
		_ = os.Chmod(partial, mode)
	}
	if err == nil {
		// On Windows it tries again while a virus scanner has the file open.
		err = robustio.Rename(partial, path)
	}
	if err == nil {
		return nil
	}
	_ = os.Remove(partial)
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// Same reports whether two paths lead to one file or folder.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

var device = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)

// IsDevice reports whether Windows allows no file of this name, whatever its extension.
func IsDevice(stem string) bool { return device.MatchString(stem) }

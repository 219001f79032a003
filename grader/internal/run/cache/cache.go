// Package cache keeps what was built between runs. Each file is named by a hash of
// all that went into it, and is used only if it matches the checksum beside it.
package cache

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"example.com/huffgrade/grader/internal/textfile"
)

const cacheBytes = 64 << 20

// Open returns the cache's folder, which is below parent, or below the user's cache
// folder if parent is empty. Where neither can be written, it returns a temporary folder.
func Open(parent string) (dir string, temporary bool, err error) {
	dir = parent
	if dir == "" {
		dir, err = os.UserCacheDir()
		dir = filepath.Join(dir, "huffgrade")
	}
	if err == nil {
		// Pruning deletes files, so it gets a folder that can hold nothing of the user's.
		dir, err = filepath.Abs(filepath.Join(dir, "build-v1"))
	}
	if now := time.Now(); err == nil && Usable(dir) && os.Chtimes(dir, now, now) == nil {
		return dir, false, nil
	}
	dir, err = os.MkdirTemp("", "huffgrade-")
	return dir, true, err
}

// Usable makes a folder if need be, and reports whether files can be written in it.
func Usable(dir string) bool {
	if !filepath.IsAbs(dir) || os.MkdirAll(dir, 0o700) != nil {
		return false
	}
	probe, err := os.CreateTemp(dir, "probe-")
	return err == nil && errors.Join(probe.Close(), robustio.RemoveAll(probe.Name())) == nil
}

const sumSuffix = ".sum"

func checksum(data []byte) []byte {
	return fmt.Appendf(nil, "%d %08x\n", len(data), crc32.ChecksumIEEE(data))
}

// Read returns the content of a file if it is there and whole, and marks it as used.
func Read(file string) ([]byte, bool) {
	sum, err := os.ReadFile(file + sumSuffix)
	if err != nil {
		return nil, false
	}
	data, err := os.ReadFile(file)
	now := time.Now()
	return data, err == nil && bytes.Equal(sum, checksum(data)) && os.Chtimes(file, now, now) == nil && os.Chtimes(file+sumSuffix, now, now) == nil
}

// Write stores data as file.
func Write(file string, data []byte) error {
	return errors.Join(textfile.Write(file, data), textfile.Write(file+sumSuffix, checksum(data)))
}

// Adopt moves a finished file into place.
func Adopt(finished, file string) error {
	data, err := os.ReadFile(finished)
	if err != nil {
		return err
	}
	// Windows will not replace a file that another build has made and is using.
	if other, _ := os.ReadFile(file); !bytes.Equal(other, data) {
		if err := robustio.Rename(finished, file); err != nil {
			if other, _ = os.ReadFile(file); !bytes.Equal(other, data) {
				return err
			}
		}
	}
	// A checksum that is read half-written only costs a rebuild.
	return os.WriteFile(file+sumSuffix, checksum(data), 0o600)
}

// Prune removes the least recently used files past cacheBytes. Those of the
// last few minutes stay, as another grader may be using them.
func Prune(dir string) {
	// Listing a full cache takes as long as a compile, so it is not done on every save.
	mark := filepath.Join(dir, "pruned")
	if info, err := os.Stat(mark); err == nil && time.Since(info.ModTime()).Abs() < time.Minute {
		return
	}
	_ = os.WriteFile(mark, []byte("\n"), 0o600)
	entries, _ := os.ReadDir(dir)
	var files []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return cmp.Compare(b.ModTime().UnixNano(), a.ModTime().UnixNano()) })
	var total int64
	for _, file := range files {
		age := time.Since(file.ModTime())
		// A folder is what a killed build left behind.
		total += file.Size()
		if total > cacheBytes && age > 5*time.Minute || file.IsDir() && age > 24*time.Hour {
			_ = os.RemoveAll(filepath.Join(dir, file.Name()))
		}
	}
}

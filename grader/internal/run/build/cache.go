package build

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"time"
)

const cacheBytes = 64 << 20

// openCache returns the folder that keeps archives and workers between runs,
// each named by a hash of all that went into it. Where there can be none, it
// returns a temporary folder.
func openCache() (dir string, temporary bool, err error) {
	dir = os.Getenv("HUFFGRADE_CACHE")
	if dir == "" {
		dir, err = os.UserCacheDir()
		dir = filepath.Join(dir, "huffgrade")
	}
	if err == nil {
		// Pruning deletes files, so it gets a folder that can hold nothing of the user's.
		dir, err = filepath.Abs(filepath.Join(dir, "build-v1"))
	}
	if now := time.Now(); err == nil && os.MkdirAll(dir, 0o700) == nil && os.Chtimes(dir, now, now) == nil {
		return dir, false, nil
	}
	dir, err = os.MkdirTemp("", "huffgrade-")
	return dir, true, err
}

// lookUp returns the path of name in the first of dirs that has it, and marks it as used.
func lookUp(name string, dirs ...string) (string, bool) {
	now := time.Now()
	for _, dir := range dirs {
		if path := filepath.Join(dir, name); os.Chtimes(path, now, now) == nil {
			return path, true
		}
	}
	return "", false
}

// prune removes the least recently used files past cacheBytes. Those of the
// last few minutes stay, as another grader may be using them.
func prune(dir string) {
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

package cache

import (
	"os"
	"path/filepath"
	"slices"
	"time"
)

const (
	// maxBytes is the size to which Prune trims the cache.
	maxBytes = 64 << 20
	// inUseAge is how long after its last use a file is kept in any case, because another
	// grader may still be using it.
	inUseAge = 5 * time.Minute
	// abandonedAge is the age at which a folder is taken to have been left by a build that was killed.
	abandonedAge = 24 * time.Hour
	// pruneInterval is the shortest time between two prunings. Listing a full cache takes as
	// long as a compile, which is too long to spend each time that a student saves a file.
	pruneInterval = time.Minute
	// markerName is the name of the file whose modification time is that of the last pruning.
	markerName = "pruned"
)

// Prune trims the cache in dir to maxBytes by removing the least recently used files, except
// those used in the last few minutes. It also removes the folders that killed builds left behind.
// It does nothing if the cache was pruned in the last minute, and it ignores every error.
func Prune(dir string) {
	marker := filepath.Join(dir, markerName)
	if info, err := os.Stat(marker); err == nil && time.Since(info.ModTime()).Abs() < pruneInterval {
		return
	}
	_ = os.WriteFile(marker, []byte("\n"), 0o600)
	var totalBytes int64
	for _, file := range newestFirst(dir) {
		totalBytes += file.Size()
		age := time.Since(file.ModTime())
		isExcess := totalBytes > maxBytes && age > inUseAge
		isAbandoned := file.IsDir() && age > abandonedAge
		if isExcess || isAbandoned {
			_ = os.RemoveAll(filepath.Join(dir, file.Name()))
		}
	}
}

// newestFirst returns the entries of dir that can be read, the most recently modified first.
func newestFirst(dir string) []os.FileInfo {
	entries, _ := os.ReadDir(dir)
	var files []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}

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
	// removingSuffix is added to the name of a file that is about to be removed.
	removingSuffix = ".removing"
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
	removeUnused(dir, newestFirst(dir))
}

// removeUnused removes what [Prune] should from dir, given a listing of dir from [newestFirst].
func removeUnused(dir string, listing []os.FileInfo) {
	var totalBytes int64
	for _, file := range listing {
		totalBytes += file.Size()
		age := time.Since(file.ModTime())
		isExcess := totalBytes > maxBytes && age > inUseAge
		isAbandoned := file.IsDir() && age > abandonedAge
		if isExcess || isAbandoned {
			removeIfUnchanged(filepath.Join(dir, file.Name()), file.ModTime())
		}
	}
}

// removeIfUnchanged removes the file or folder at path, unless its modification time is no longer
// listedTime. A different time means that another grader has used path since it was listed.
func removeIfUnchanged(path string, listedTime time.Time) {
	isUnchanged := func(path string) bool {
		info, err := os.Lstat(path)
		return err == nil && info.ModTime().Equal(listedTime)
	}
	if !isUnchanged(path) {
		return
	}
	// Another grader can still mark the file just after that check. So move the file out of
	// reach and check again. [Read] reports success only if it marked the file before the move.
	aside := path + removingSuffix
	if os.Rename(path, aside) != nil {
		return
	}
	if isUnchanged(aside) {
		_ = os.RemoveAll(aside)
	} else {
		_ = os.Rename(aside, path)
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

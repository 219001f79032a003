package watch

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"

	"example.com/huffgrade/grader/internal/submission/archive"
)

const (
	// casesDir is the course's folder of cases. Every file in it matters, and not only Go files.
	casesDir = "cases"
	// pollInterval is the time between two scans of the files while nothing changes.
	pollInterval = 700 * time.Millisecond
	// settleDelay is the time from a sign of a change to the next scan.
	settleDelay = 50 * time.Millisecond
)

// notifyChanges returns a channel that receives a value whenever the source or the cases
// below dirs have changed, until ctx ends.
//
// It finds a change by scanning the contents of the files at regular times. An event from
// watcher, which may be nil, only makes the next scan come sooner. So it does not matter how
// an editor saves a file, or whether the file system reports the save.
func notifyChanges(ctx context.Context, watcher *fsnotify.Watcher, dirs ...string) <-chan struct{} {
	var events <-chan fsnotify.Event
	var watchErrors <-chan error
	if watcher != nil {
		events = watcher.Events
		watchErrors = watcher.Errors
	}
	changed := make(chan struct{}, 1)
	reported := scan(watcher, dirs)
	go func() {
		latest := reported
		delay := pollInterval
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case <-watchErrors: //nolint:errcheck // polling makes up for lost events
			case <-events:
				delay = settleDelay
			case <-time.After(delay):
				previous := latest
				latest = scan(watcher, dirs)
				delay = pollInterval
				if latest != previous {
					// Wait until two scans agree, because a file might be only half saved.
					delay = settleDelay
				} else if latest != reported && len(changed) == 0 {
					reported = latest
					changed <- struct{}{}
				}
			}
		}
	}()
	return changed
}

// scan returns a hash of the names and contents of the Go files and case files below dirs,
// ignoring junk such as an editor's backups. It also adds each folder to watcher, unless
// watcher is nil, so that new folders are watched too.
func scan(watcher *fsnotify.Watcher, dirs []string) string {
	hash := sha256.New()
	for _, dir := range dirs {
		holdsCases := filepath.Base(dir) == casesDir
		// The separator at the end makes WalkDir follow dir if it is a symbolic link.
		_ = filepath.WalkDir(dir+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil: // skip what cannot be read, and scan the rest
			case archive.IsJunk(entry.Name()):
				if entry.IsDir() {
					return fs.SkipDir
				}
			case entry.IsDir() && watcher != nil:
				_ = watcher.Add(name)
			case entry.Type().IsRegular() && (holdsCases || filepath.Ext(name) == ".go"):
				data, _ := os.ReadFile(name)
				fmt.Fprintf(hash, "%s %d\n%s", name, len(data), data)
			}
			return nil
		})
	}
	return string(hash.Sum(nil))
}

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
	pollEvery = 700 * time.Millisecond
	settleFor = 50 * time.Millisecond
)

// changes signals whenever the source or cases under dirs change. Events only
// say when to look, and it looks now and then anyway. So it does not matter how
// an editor saves, or whether the file system reports it. events may be nil.
func changes(ctx context.Context, events *fsnotify.Watcher, dirs ...string) <-chan struct{} {
	changed := make(chan struct{}, 1)
	last := fingerprint(events, dirs)
	var arrived <-chan fsnotify.Event
	var failed <-chan error
	if events != nil {
		arrived, failed = events.Events, events.Errors
	}
	go func() {
		for wait, seen := pollEvery, last; ctx.Err() == nil; {
			select {
			case <-ctx.Done():
			case <-failed: //nolint:errcheck // polling makes up for lost events
			case <-arrived:
				wait = settleFor
			case <-time.After(wait):
				// Two looks must agree, or a save might be caught half-way.
				before := seen
				seen, wait = fingerprint(events, dirs), pollEvery
				if seen != before {
					wait = settleFor
				} else if seen != last && len(changed) == 0 {
					last = seen
					changed <- struct{}{}
				}
			}
		}
	}()
	return changed
}

// fingerprint also starts watching any folder that is new.
func fingerprint(events *fsnotify.Watcher, dirs []string) string {
	hash := sha256.New()
	for _, dir := range dirs {
		_ = filepath.WalkDir(dir+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil, archive.IsJunk(entry.Name()) && !entry.IsDir():
			case archive.IsJunk(entry.Name()):
				return fs.SkipDir
			case entry.IsDir() && events != nil:
				_ = events.Add(name)
			case entry.Type().IsRegular() && (filepath.Ext(name) == ".go" || filepath.Base(dir) == "cases"):
				data, _ := os.ReadFile(name)
				fmt.Fprintf(hash, "%s %d\n%s", name, len(data), data)
			}
			return nil
		})
	}
	return string(hash.Sum(nil))
}

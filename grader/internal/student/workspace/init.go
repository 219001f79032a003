// Package workspace looks after the folder in which a student works.
package workspace

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/handout"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

const (
	recordFile = ".huffgrade/workspace.json"
	hintsFile  = ".huffgrade/hints.json"
	backupsDir = ".huffgrade/backups"
	copiesDir  = ".huffgrade/handed-out"
	version    = 1
)

// A Record marks a folder as a workspace, and says what was handed out.
type Record struct {
	Version     int               `json:"version"`
	Module      string            `json:"module"`
	BuiltIn     bool              `json:"built_in"` // it is the course that the grader carried
	HiddenCases bool              `json:"hidden_cases"`
	Files       map[string]string `json:"files"` // a digest of each, by path
}

// Read returns the record in dir, or nil if dir is not a workspace.
func Read(dir string) (*Record, error) {
	if dir == "" {
		return nil, nil
	}
	return textfile.ReadJSON[Record](filepath.Join(dir, recordFile), version)
}

// Holds reports whether the course that a command would use is in a workspace.
func Holds(finder course.Finder) bool {
	source, _ := finder.Source()
	record, _ := Read(source.Dir)
	return record != nil
}

// Changes says what Init did.
type Changes struct {
	Created  bool
	Written  int
	Outdated []string // answers whose stubs have changed since they were handed out
	Added    []string // files with the stubs of what those answers lack
	Backup   string   // where edited files of the course's were copied before being replaced
}

func digest(data []byte) string {
	return fmt.Sprintf("%.12x", sha256.Sum256([]byte(textfile.Clean(data))))
}

// Init makes dir a workspace that holds files, or brings it up to date.
func Init(dir string, c *course.Course, files map[string][]byte, builtIn bool) (Changes, error) {
	old, err := claim(dir, c, builtIn)
	if err != nil {
		return Changes{}, err
	}
	changes := Changes{Created: len(old.Files) == 0}
	record := Record{Version: version, Module: c.Module, BuiltIn: builtIn, HiddenCases: c.HasHidden, Files: map[string]string{}}
	saved := backup{workspace: dir, label: "init"}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		record.Files[name] = digest(files[name])
		current, err := os.ReadFile(filepath.Join(dir, name))
		exists, isStub := !errors.Is(err, fs.ErrNotExist), slices.ContainsFunc(c.Order, func(e string) bool { return name == layout.Stub(e) })
		edited := exists && digest(current) != old.Files[name]
		switch {
		case exists && err != nil:
			return changes, err
		case exists && digest(current) == record.Files[name]:
			continue
		case isStub && (edited || !exists && len(sourceIn(filepath.Join(dir, path.Dir(name)))) > 0):
			if old.Files[name] != record.Files[name] {
				changes.Outdated = append(changes.Outdated, name)
				if err := addStubs(dir, name, files[name], &changes); err != nil {
					return changes, err
				}
			}
			continue
		case edited && (name == ".gitignore" || name == "README.md"):
			continue
		case edited:
			if err := saved.keep(name, current); err != nil {
				return changes, err
			}
		}
		if err := textfile.Write(filepath.Join(dir, name), files[name]); err != nil {
			return changes, err
		}
		changes.Written++
	}
	for name, was := range old.Files {
		current, err := os.ReadFile(filepath.Join(dir, name))
		edited := digest(current) != was
		// Anything else that was edited may be the student's work; in the engine it would break the build.
		if files[name] != nil || !fs.ValidPath(name) || err != nil || edited && !handout.IsEngine(name) {
			continue
		}
		if edited {
			err = saved.keep(name, current)
		}
		if err == nil {
			err = remove(dir, name)
		}
		if err != nil {
			return changes, err
		}
		changes.Written++
	}
	changes.Backup = saved.dir
	if err := errors.Join(shadowGoWork(dir, files["go.mod"]), keepCases(dir, c)); err != nil {
		return changes, err
	}
	return changes, textfile.WriteJSON(filepath.Join(dir, recordFile), record)
}

// remove removes a file, and the folders that it leaves empty.
func remove(dir, name string) error {
	err := os.Remove(filepath.Join(dir, name))
	for folder := path.Dir(name); folder != "." && os.Remove(filepath.Join(dir, folder)) == nil; {
		folder = path.Dir(folder)
	}
	return err
}

// claim returns dir's record. An empty folder gets one at once, so that an
// interrupted Init can be run again.
func claim(dir string, c *course.Course, builtIn bool) (*Record, error) {
	record, err := Read(dir)
	switch {
	case err != nil:
		return nil, err
	case record != nil && record.Module != "" && record.Module != c.Module:
		return nil, fmt.Errorf("%s is a workspace of another course, %s; choose a new folder", dir, record.Module)
	case record != nil && !record.BuiltIn && c.Dir == "":
		return nil, fmt.Errorf("%s came from an instructor's own course, which the built-in one would replace; give --course DIR", dir)
	case record != nil:
		return record, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s cannot be a workspace (%w); choose a new or an empty folder", dir, errors.Unwrap(err))
	}
	for _, entry := range entries {
		if !slices.Contains([]string{".git", ".DS_Store", "Thumbs.db", "desktop.ini"}, entry.Name()) {
			return nil, fmt.Errorf("%s already holds %s and is not a workspace; choose a new or an empty folder", dir, entry.Name())
		}
	}
	record = &Record{Version: version, Module: c.Module, BuiltIn: builtIn}
	return record, textfile.WriteJSON(filepath.Join(dir, recordFile), record)
}

// shadowGoWork gives the workspace a go.work if a folder above it has one, which
// would otherwise make the go command refuse to work there.
func shadowGoWork(dir string, gomod []byte) error {
	abs, err := filepath.Abs(dir)
	for above := abs; err == nil; above = filepath.Dir(above) {
		if _, err := os.Stat(filepath.Join(above, "go.work")); err == nil && above != abs {
			_, rest, _ := bytes.Cut(gomod, []byte("\ngo "))
			release, _, _ := bytes.Cut(rest, []byte("\n"))
			return textfile.Write(filepath.Join(abs, "go.work"), fmt.Appendf(nil, "go %s\n\nuse .\n", release))
		} else if err == nil || above == filepath.Dir(above) {
			break
		}
	}
	return err
}

// sourceIn lists the Go files of a folder that are not tests.
func sourceIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && !archive.IsJunk(name) && path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			names = append(names, name)
		}
	}
	return names
}

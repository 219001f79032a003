package workspace

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/handout"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

// Contents is what [Init] puts into a workspace.
type Contents struct {
	Course      *course.Course
	Files       map[string][]byte // every file of the workspace, by path
	BuiltIn     bool              // Files are those of the course that is built into the grader
	HiddenCases bool              // the instructor has cases that are not among Files
}

// Changes describes what [Init] did.
type Changes struct {
	Created      bool     // the workspace is new
	FilesChanged int      // how many of the course's files were written or removed
	ChangedStubs []string // the paths of stubs that changed after the student had started on them
	AddedStubs   []string // the paths of new files that hold the declarations that an answer lacks
	BackupDir    string   // the folder with copies of the edited files that were replaced, or ""
}

// Init makes dir a workspace with the given contents, or updates the workspace in dir. It
// refuses a folder that holds anything else.
//
// An update never changes an answer, or a README.md or .gitignore that the student has edited.
// Any other edited file of the course is copied to a backup folder and then replaced.
//
// After an error or a kill, another call carries on. With an error, the changes say what was done before it.
func Init(dir string, contents Contents) (Changes, error) {
	previous, err := readOrCreateRecord(dir, contents)
	if err != nil {
		return Changes{}, err
	}
	u := updater{
		dir:        dir,
		contents:   contents,
		oldDigests: previous.Files,
		backup:     backup{workspace: dir, label: "init"},
		changes:    Changes{Created: len(previous.Files) == 0},
	}
	err = u.updateAll()
	u.changes.BackupDir = u.backup.dir
	if err != nil {
		err = fmt.Errorf("%w\nFix the problem, then run the same command to continue", err)
	}
	return u.changes, err
}

// An updater holds the state of one call of [Init].
type updater struct {
	dir        string
	contents   Contents
	oldDigests map[string]string // of the files that were handed out last time, by path
	backup     backup
	changes    Changes
}

// updateAll brings every file of the workspace up to date, and writes the workspace's record last.
func (u *updater) updateAll() error {
	contents := u.contents
	u.removePartialFiles()
	record := Record{
		Version:     formatVersion,
		Module:      contents.Course.Module,
		BuiltIn:     contents.BuiltIn,
		HiddenCases: contents.HiddenCases,
		Files:       map[string]string{},
	}
	for _, name := range slices.Sorted(maps.Keys(contents.Files)) {
		record.Files[name] = digest(contents.Files[name])
		if err := u.updateFile(name); err != nil {
			return err
		}
	}
	for name := range u.oldDigests {
		if err := u.removeIfObsolete(name); err != nil {
			return err
		}
	}
	err := errors.Join(shadowGoWork(u.dir, contents.Files["go.mod"]), saveOriginalCases(u.dir, contents.Course))
	if err != nil {
		return err
	}
	return textfile.WriteJSON(filepath.Join(u.dir, recordFile), record)
}

// removePartialFiles removes the temporary files that a killed command left in the folders that [Init] writes to.
// Such a file does no harm, so a failure to remove one is ignored.
func (u *updater) removePartialFiles() {
	dirs := map[string]bool{path.Dir(recordFile): true}
	for name := range u.contents.Files {
		dirs[path.Dir(name)] = true
		dirs[path.Join(originalCasesDir, path.Dir(name))] = true
	}
	for dir := range dirs {
		entries, _ := os.ReadDir(filepath.Join(u.dir, dir))
		for _, entry := range entries {
			if isPartialFile(entry) {
				_ = os.Remove(filepath.Join(u.dir, dir, entry.Name()))
			}
		}
	}
}

// isPartialFile reports whether entry is a temporary file that a killed command left behind.
func isPartialFile(entry fs.DirEntry) bool {
	return entry.Type().IsRegular() && textfile.IsPartial(entry.Name())
}

// updateFile writes the named file of the contents to the workspace, unless the file is up to date. It leaves
// an edited README.md or .gitignore alone, and backs up any other edited file first. It never replaces a stub
// that the student has started on, but may add a file of new stubs beside it.
func (u *updater) updateFile(name string) error {
	newData := u.contents.Files[name]
	current, err := os.ReadFile(filepath.Join(u.dir, name))
	exists := !errors.Is(err, fs.ErrNotExist)
	if exists && err != nil {
		return err
	}
	if exists && digest(current) == digest(newData) {
		return nil
	}

	edited := exists && digest(current) != u.oldDigests[name]
	if u.isStub(name) {
		answerIsInOtherFiles := !exists && len(sourceFiles(filepath.Join(u.dir, path.Dir(name)))) > 0
		if edited || answerIsInOtherFiles {
			return u.updateAnswer(name)
		}
	}
	if edited {
		if name == ".gitignore" || name == "README.md" {
			return nil
		}
		if err := u.backup.save(name, current); err != nil {
			return err
		}
	}
	if err := textfile.Write(filepath.Join(u.dir, name), newData); err != nil {
		return err
	}
	u.changes.FilesChanged++
	return nil
}

// isStub reports whether a path is that of a file that students fill in.
func (u *updater) isStub(name string) bool {
	return slices.ContainsFunc(u.contents.Course.Order, func(e string) bool { return name == layout.Stub(e) })
}

// updateAnswer handles a stub that the student has started on. If the stub has changed since
// it was handed out, updateAnswer records that, and adds a file with whatever the answer lacks.
func (u *updater) updateAnswer(stubPath string) error {
	stub := u.contents.Files[stubPath]
	if digest(stub) == u.oldDigests[stubPath] {
		return nil
	}
	u.changes.ChangedStubs = append(u.changes.ChangedStubs, stubPath)
	added, err := addMissingStubs(u.dir, stubPath, stub)
	if added != "" {
		u.changes.AddedStubs = append(u.changes.AddedStubs, added)
	}
	return err
}

// removeIfObsolete removes a file that was handed out last time, if the course no longer has it.
// An edited file stays, because it may be the student's work. The exception is the grader's own
// source, where a leftover file would break the build: such a file is backed up and removed.
func (u *updater) removeIfObsolete(name string) error {
	if u.contents.Files[name] != nil || !fs.ValidPath(name) {
		return nil
	}
	current, err := os.ReadFile(filepath.Join(u.dir, name))
	if err != nil {
		return nil // the file is already gone, or cannot be compared
	}
	if edited := digest(current) != u.oldDigests[name]; edited {
		if !handout.IsEngine(name) {
			return nil
		}
		if err := u.backup.save(name, current); err != nil {
			return err
		}
	}
	if err := removeWithEmptyParents(u.dir, name); err != nil {
		return err
	}
	u.changes.FilesChanged++
	return nil
}

// removeWithEmptyParents removes the file name below dir, and each folder below dir that
// this leaves empty.
func removeWithEmptyParents(dir, name string) error {
	if err := os.Remove(filepath.Join(dir, name)); err != nil {
		return err
	}
	for parent := path.Dir(name); parent != "."; parent = path.Dir(parent) {
		if os.Remove(filepath.Join(dir, parent)) != nil {
			break // the folder is not empty
		}
	}
	return nil
}

// readOrCreateRecord returns the record of the workspace in dir, or an error if dir must not
// receive contents. A new or empty folder gets a record at once, so that an interrupted
// [Init] can be run again.
func readOrCreateRecord(dir string, contents Contents) (*Record, error) {
	c := contents.Course
	record, err := ReadRecord(dir)
	if err != nil {
		return nil, err
	}
	if record == nil {
		if err := checkEmpty(dir); err != nil {
			return nil, err
		}
		record = &Record{Version: formatVersion, Module: c.Module, BuiltIn: contents.BuiltIn}
		return record, textfile.WriteJSON(filepath.Join(dir, recordFile), record)
	}
	if record.Module != "" && record.Module != c.Module {
		return nil, fmt.Errorf("%s is a workspace of another course, %s; choose a new folder", dir, record.Module)
	}
	if !record.BuiltIn && c.Dir == "" {
		return nil, fmt.Errorf(
			"%s came from an instructor's own course, which the built-in one would replace; give --course DIR", dir)
	}
	return record, nil
}

// checkEmpty returns an error unless dir does not exist, or holds only what Git or a file
// manager puts into an empty folder and what [Init] leaves if it cannot write its first file.
func checkEmpty(dir string) error {
	const advice = "choose a new or an empty folder"
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s cannot be a workspace (%w); %s", dir, errors.Unwrap(err), advice)
	}
	for _, entry := range entries {
		if entry.Name() == path.Dir(recordFile) && holdsOnlyPartialFiles(filepath.Join(dir, entry.Name())) {
			continue
		}
		if !slices.Contains([]string{".git", ".DS_Store", "Thumbs.db", "desktop.ini"}, entry.Name()) {
			return fmt.Errorf("%s already holds %s and is not a workspace; %s", dir, entry.Name(), advice)
		}
	}
	return nil
}

// holdsOnlyPartialFiles reports whether dir is a folder that is empty apart from what [isPartialFile] accepts.
func holdsOnlyPartialFiles(dir string) bool {
	entries, err := os.ReadDir(dir)
	return err == nil && len(slices.DeleteFunc(entries, isPartialFile)) == 0
}

// shadowGoWork gives the workspace in dir a go.work file if it has none and a folder above it
// has one, which would otherwise make the go command refuse to work in the workspace.
// The new file asks for the same Go version as gomod.
func shadowGoWork(dir string, gomod []byte) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	if nearest := findGoWork(dir); nearest == "" || nearest == dir {
		return nil
	}
	_, afterGo, _ := bytes.Cut(gomod, []byte("\ngo "))
	goVersion, _, _ := bytes.Cut(afterGo, []byte("\n"))
	return textfile.Write(filepath.Join(dir, "go.work"), fmt.Appendf(nil, "go %s\n\nuse .\n", goVersion))
}

// findGoWork returns the nearest folder at or above the absolute path dir that has a go.work
// file, or "" if there is none.
func findGoWork(dir string) string {
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.work")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
}

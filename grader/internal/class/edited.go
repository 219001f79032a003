package class

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/plain"
)

// checksums holds the checksum of each file as the grader wrote it, by its path in the grading
// folder with slashes. It is how a later run can tell that a person edited a file.
type checksums map[string]string

// checksum returns a short hash of data, in hexadecimal.
func checksum(data []byte) string { return fmt.Sprintf("%.12x", sha256.Sum256(data)) }

// removeKeepingEdits removes the named files and folders from the grading folder. written holds the checksums of
// the files as the grader wrote them. A file that is not empty and has any other checksum, or none, is moved under
// keptDir instead. A name that does not exist is not an error.
func (f *gradingFolder) removeKeepingEdits(written checksums, names []string) error {
	for _, name := range names {
		err := f.keepEditedFiles(written, name)
		if err == nil {
			err = os.RemoveAll(f.path(name))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%w; if it is open in another program, close it", err)
		}
	}
	return nil
}

// keepEditedFiles moves under keptDir each file that a person may have edited, in the named file or folder of the
// grading folder. Such a file cannot be read, or is not empty and does not have the checksum that the map written
// gives for it.
func (f *gradingFolder) keepEditedFiles(written checksums, name string) error {
	return filepath.WalkDir(f.path(name), func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || entry.Name() == ".DS_Store" {
			return err
		}
		relative, _ := filepath.Rel(f.dir, file)
		data, err := os.ReadFile(file)
		disposable := err == nil && (len(data) == 0 || checksum(data) == written[filepath.ToSlash(relative)])
		if disposable {
			return nil
		}
		return f.moveToKept(relative)
	})
}

// moveToKept moves the named file of the grading folder to the same path in this run's folder under keptDir.
func (f *gradingFolder) moveToKept(name string) error {
	f.keptMu.Lock()
	defer f.keptMu.Unlock()
	if f.keptPath == "" {
		f.keptPath = f.unusedKeptPath()
	}
	destination := filepath.Join(f.keptPath, name)
	if err := os.MkdirAll(filepath.Dir(destination), 0o777); err != nil {
		return err
	}
	if err := robustio.Rename(f.path(name), destination); err != nil {
		return err
	}
	f.keptFiles = append(f.keptFiles, name)
	return nil
}

// unusedKeptPath returns a path under keptDir that does not exist. It is named after the
// current time, or after the first later second whose name is free.
func (f *gradingFolder) unusedKeptPath() string {
	for when := time.Now(); ; when = when.Add(time.Second) {
		dir := f.path(keptDir, when.Format("2006-01-02-150405"))
		if _, err := os.Lstat(dir); err != nil {
			return dir
		}
	}
}

// printKeptFiles tells the user which files this run moved under keptDir, if it moved any.
func (f *gradingFolder) printKeptFiles(out console.Console) {
	const advice = "To keep a score or a comment in later runs, " +
		"put it in a sheet of your own, and give that sheet with --adjust."
	f.keptMu.Lock()
	defer f.keptMu.Unlock()
	if len(f.keptFiles) == 0 {
		return
	}
	if f.previous.Files == nil {
		out.Printf("This folder does not record whether its files were edited, so %s moved to %s. %s",
			plain.Plural(len(f.keptFiles), "old file"), f.keptPath, advice)
		return
	}
	slices.Sort(f.keptFiles)
	out.Printf("These files were edited after the grader wrote them, so they are now kept in %s: %s. %s",
		f.keptPath, shortList(f.keptFiles), advice)
}

// Package workspace creates, updates and repairs a workspace, which is the folder in which
// a student works. A workspace is a copy of a course without solutions or hidden cases.
//
// Nothing here destroys a student's work. A file that the student has edited is either left
// alone or first copied to a backup folder in the workspace.
package workspace

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// The grader's own files and folders, from the top of a workspace.
const (
	recordFile       = ".huffgrade/workspace.json"
	hintsFile        = ".huffgrade/hints.json"
	backupsDir       = ".huffgrade/backups"
	originalCasesDir = ".huffgrade/handed-out"
)

// formatVersion is the version of the JSON in recordFile and hintsFile.
const formatVersion = 1

// A Record is the stored file that marks a folder as a workspace and says what was handed out.
type Record struct {
	Version     int               `json:"version"`
	Module      string            `json:"module"`       // the course's Go module
	BuiltIn     bool              `json:"built_in"`     // the course is the one built into the grader
	HiddenCases bool              `json:"hidden_cases"` // the instructor has cases that were not handed out
	Files       map[string]string `json:"files"`        // the digest of each file as it was handed out, by path
}

// ReadRecord returns the record of the workspace in dir. It returns nil and no error if dir
// is not a workspace, or is "", which stands for the built-in course.
func ReadRecord(dir string) (*Record, error) {
	if dir == "" {
		return nil, nil
	}
	return textfile.ReadJSON[Record](filepath.Join(dir, recordFile), formatVersion)
}

// InUse reports whether the course that finder finds is a workspace.
func InUse(finder course.Finder) bool {
	source, _ := finder.Source()
	record, _ := ReadRecord(source.Dir)
	return record != nil
}

// digest returns a short hash of a file's text. The encoding and the kind of line ends do
// not affect the hash, because editors change those without being asked.
func digest(data []byte) string {
	return fmt.Sprintf("%.12x", sha256.Sum256([]byte(textfile.Clean(data))))
}

// sourceFiles returns the sorted names of the Go files in dir, other than tests and junk.
// It returns nil if dir cannot be read.
func sourceFiles(dir string) []string {
	var names []string
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		isSource := path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go")
		if isSource && !entry.IsDir() && !archive.IsJunk(name) {
			names = append(names, name)
		}
	}
	return names
}

package class

import (
	"bytes"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/rogpeppe/go-internal/lockedfile"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

// The class files, which describe the whole class and are written afresh by every run.
const (
	gradesFile    = "grades.csv"
	indexFile     = "index.html"
	gradebookFile = "gradebook.csv"
	changesFile   = "changes.csv"
	returnFile    = "return.zip"
)

// classFiles lists all the class files.
var classFiles = []string{gradesFile, indexFile, gradebookFile, changesFile, returnFile}

// The other paths in a grading folder. KEY stands for a student's [platform.Student.Key].
const (
	studentsDir   = "students"                 // students/KEY holds a student's report and feedback
	sourceDir     = "source"                   // source/KEY holds the source that was graded
	similarityDir = "similarity"               // the input for plagiarism checkers
	keptDir       = "kept"                     // kept/TIME holds edited files that a run would have replaced
	markerFile    = ".huffgrade/grading.json"  // identifies a grading folder
	snapshotFile  = ".huffgrade/standing.json" // the snapshot of the last run
	lockFile      = ".huffgrade/lock"          // is locked while a run uses the folder
	resultsDir    = ".huffgrade/results"       // holds the remembered results of each student, as KEY.json
	summariesDir  = ".huffgrade/summaries"     // holds each student's summary, as KEY.json
)

// The files in each student's folder.
const (
	reportFile       = "report.json"
	htmlFeedbackFile = "feedback.html"
	textFeedbackFile = "feedback.txt"
)

// studentFileFormats gives the format of each file in a student's folder.
var studentFileFormats = map[string]render.Format{
	reportFile:       render.JSON,
	htmlFeedbackFile: render.HTML,
	textFeedbackFile: render.Text,
}

// formatVersion is the version of the JSON files under .huffgrade.
const formatVersion = 1

// A marker is the content of the markerFile.
type marker struct {
	Version int `json:"version"`
}

// A gradingFolder is the folder given to --out. Its methods may be called concurrently for
// different students.
type gradingFolder struct {
	dir      string
	previous snapshot // what the last run left
	unlock   func()   // lets another run use the folder

	keptMu    sync.Mutex // guards the two fields below
	keptPath  string     // this run's folder under keptDir; empty until a file is moved there
	keptFiles []string   // the files that were moved to keptPath, by their paths in the grading folder
}

// openGradingFolder makes dir a grading folder if it is not one yet, and reads what the last run
// left there. It refuses any other folder in which a run would overwrite somebody's files. If
// another run is using the folder, it says so on out and waits. The caller must call the folder's unlock.
func openGradingFolder(out console.Console, dir string) (*gradingFolder, error) {
	f := &gradingFolder{dir: dir}
	existing, err := textfile.ReadJSON[marker](f.path(markerFile), formatVersion)
	if err != nil {
		return nil, err
	}
	if existing == nil {
		for _, name := range append([]string{studentsDir, sourceDir}, classFiles...) {
			if _, err := os.Lstat(f.path(name)); err == nil {
				return nil, fmt.Errorf("%s already holds %s, and is not a grading folder; choose another --out",
					dir, name)
			}
		}
	}
	if err := textfile.WriteJSON(f.path(markerFile), marker{Version: formatVersion}); err != nil {
		return nil, err
	}
	waiting := time.AfterFunc(time.Second, func() {
		out.Logf("Another run is using %s. Waiting for it to finish.", dir)
	})
	f.unlock, err = lockedfile.MutexAt(f.path(lockFile)).Lock()
	waiting.Stop()
	if err != nil {
		return nil, fmt.Errorf("cannot lock %s against other runs: %w; choose an --out on a local disk", dir, err)
	}
	if f.previous, err = f.readSnapshot(); err != nil {
		f.unlock()
		return nil, err
	}
	return f, nil
}

// path returns the path on disk of a file in the grading folder.
func (f *gradingFolder) path(elements ...string) string {
	return filepath.Join(f.dir, filepath.Join(elements...))
}

// removeClassFiles removes the last run's class files and similarity folder, so that they cannot
// be mistaken for the result of this run if it does not finish. It keeps any that were edited,
// and first stores the scores that were typed into grades.csv.
func (f *gradingFolder) removeClassFiles() error {
	f.previous.recordManualScores(f.path(gradesFile))
	if err := textfile.WriteJSON(f.path(snapshotFile), f.previous); err != nil {
		return err
	}
	return f.removeKeepingEdits(f.previous.Files, append([]string{similarityDir}, classFiles...))
}

// summaryPath returns the path on disk of the summary of the student with this key.
func (f *gradingFolder) summaryPath(key string) string { return f.path(summariesDir, key+".json") }

// readSummary returns a student's stored summary, or nil if it is missing or unreadable.
func (f *gradingFolder) readSummary(key string) *summary {
	stored, _ := textfile.ReadJSON[summary](f.summaryPath(key), formatVersion)
	return stored
}

// reusableSummary returns a student's stored summary if they need not be graded again: it
// has this input digest, and none of their files is missing or has been emptied.
// Otherwise it returns nil.
func (f *gradingFolder) reusableSummary(key, inputDigest string) *summary {
	stored := f.readSummary(key)
	if stored == nil || stored.InputDigest != inputDigest {
		return nil
	}
	for name, sum := range stored.Files {
		info, err := os.Stat(f.path(name))
		if err != nil {
			return nil
		}
		if info.Size() == 0 && sum != checksum(nil) {
			return nil
		}
	}
	return stored
}

// removeStudent removes a student's source, report, feedback and summary, keeping any file
// that was edited. The summary goes last, because its checksums tell which files were edited.
func (f *gradingFolder) removeStudent(key string) error {
	names := []string{path.Join(sourceDir, key)}
	for name := range studentFileFormats {
		names = append(names, path.Join(studentsDir, key, name))
	}
	var written checksums
	if stored := f.readSummary(key); stored != nil {
		written = stored.Files
	}
	if err := f.removeKeepingEdits(written, names); err != nil {
		return err
	}
	return os.RemoveAll(f.summaryPath(key))
}

// writeStudent writes a student's summary, source, report and feedback. The summary goes first,
// with the checksums of the rest, so that files from an interrupted run do not look edited.
func (f *gradingFolder) writeStudent(key string, r *report.Report, s *submission.Submission, sum summary) error {
	files := map[string][]byte{}
	for name, source := range s.Files() {
		files[path.Join(sourceDir, key, name)] = source
	}
	for name, format := range studentFileFormats {
		var out bytes.Buffer
		if err := format(&out, r, render.Options{Verbose: true}); err != nil {
			return err
		}
		files[path.Join(studentsDir, key, name)] = out.Bytes()
	}

	sum.Files = checksums{}
	for name, data := range files {
		sum.Files[name] = checksum(data)
	}
	if err := textfile.WriteJSON(f.summaryPath(key), sum); err != nil {
		return err
	}
	for name, data := range files {
		if err := textfile.Write(f.path(name), data); err != nil {
			return err
		}
	}
	return nil
}

// formerStudents returns the keys of the students who have a folder from an earlier run, and are not among rows.
func (f *gradingFolder) formerStudents(rows []row) []string {
	var keys []string
	entries, _ := os.ReadDir(f.path(studentsDir))
	for _, entry := range entries {
		isCurrent := slices.ContainsFunc(rows, func(r row) bool { return r.Key == entry.Name() })
		if entry.IsDir() && !isCurrent {
			keys = append(keys, entry.Name())
		}
	}
	return keys
}

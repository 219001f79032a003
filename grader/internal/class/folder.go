package class

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

// What a grading folder holds.
const (
	gradesFile    = "grades.csv"
	indexFile     = "index.html"
	gradebookFile = "gradebook.csv"
	changesFile   = "changes.csv"
	returnFile    = "return.zip"

	studentsDir   = "students"
	sourceDir     = "source"
	similarityDir = "similarity"
	keptDir       = "kept"
	markFile      = ".huffgrade/grading.json"
	standingFile  = ".huffgrade/standing.json"
	summariesDir  = ".huffgrade/summaries"
	version       = 1
)

var wholeClass = []string{gradesFile, indexFile, gradebookFile, changesFile, returnFile}

type mark struct {
	Version int `json:"version"`
}

// A folder is where a class's grades go.
type folder struct {
	dir  string
	last standing // of the last run that finished

	keeping sync.Mutex
	keptIn  string   // made when it is first needed
	kept    []string // the files that were moved there
}

func (f *folder) path(parts ...string) string { return filepath.Join(f.dir, filepath.Join(parts...)) }

// claim makes dir a grading folder, unless that would overwrite somebody's files.
func claim(dir string) (*folder, error) {
	f := &folder{dir: dir}
	ours, err := textfile.ReadJSON[mark](f.path(markFile), version)
	if err != nil {
		return nil, err
	}
	for _, name := range append([]string{studentsDir, sourceDir}, wholeClass...) {
		if _, err := os.Lstat(f.path(name)); err == nil && ours == nil {
			return nil, fmt.Errorf("%s already holds %s, and is not a grading folder; choose another --out", dir, name)
		}
	}
	if err := f.readStanding(); err != nil {
		return nil, err
	}
	return f, textfile.WriteJSON(f.path(markFile), mark{version})
}

// clear removes the whole class's files, which could otherwise be taken for those of a run that did not finish.
func (f *folder) clear() error {
	f.noticeScoresByHand()
	if err := textfile.WriteJSON(f.path(standingFile), f.last); err != nil {
		return err
	}
	return f.retire(f.last.Files, append([]string{similarityDir}, wholeClass...)...)
}

var studentFiles = map[string]render.Format{"report.json": render.JSON, "feedback.html": render.HTML, "feedback.txt": render.Text}

func (f *folder) summary(key string) *summary {
	s, _ := textfile.ReadJSON[summary](f.path(summariesDir, key+".json"), version)
	return s
}

// recall returns a student's summary if it is for these inputs and their files are there.
func (f *folder) recall(key, inputs string) *summary {
	s := f.summary(key)
	if s == nil || s.Inputs != inputs {
		return nil
	}
	for name, sum := range s.Files {
		if info, err := os.Stat(f.path(name)); err != nil || info.Size() == 0 && sum != checksum(nil) {
			return nil
		}
	}
	return s
}

// forget removes a student's summary last, since it tells which of their files were edited.
func (f *folder) forget(key string) error {
	names := []string{path.Join(sourceDir, key)}
	for name := range studentFiles {
		names = append(names, path.Join(studentsDir, key, name))
	}
	if err := f.retire(cmp.Or(f.summary(key), &summary{}).Files, names...); err != nil {
		return err
	}
	return os.RemoveAll(f.path(summariesDir, key+".json"))
}

// keep writes a student's summary first, for the same reason.
func (f *folder) keep(key string, r *report.Report, s *submission.Submission, summary summary) error {
	files := map[string][]byte{}
	for name, source := range s.Files() {
		files[path.Join(sourceDir, key, name)] = source
	}
	for name, format := range studentFiles {
		var out bytes.Buffer
		if err := format(&out, r, render.Options{Verbose: true}); err != nil {
			return err
		}
		files[path.Join(studentsDir, key, name)] = out.Bytes()
	}
	summary.Files = ledger{}
	for name, data := range files {
		summary.Files[name] = checksum(data)
	}
	if err := textfile.WriteJSON(f.path(summariesDir, key+".json"), summary); err != nil {
		return err
	}
	for name, data := range files {
		if err := textfile.Write(f.path(name), data); err != nil {
			return err
		}
	}
	return nil
}

// absent lists the students whom an earlier run graded, and who are not among rows.
func (f *folder) absent(rows []row) (keys []string) {
	entries, _ := os.ReadDir(f.path(studentsDir))
	for _, entry := range entries {
		if entry.IsDir() && !slices.ContainsFunc(rows, func(r row) bool { return r.Key == entry.Name() }) {
			keys = append(keys, entry.Name())
		}
	}
	return keys
}

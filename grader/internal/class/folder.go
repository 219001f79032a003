package class

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

// What a grading folder holds.
const (
	GradesFile    = "grades.csv"
	IndexFile     = "index.html"
	GradebookFile = "gradebook.csv"

	studentsDir  = "students"
	sourceDir    = "source"
	markFile     = ".huffgrade/grading.json"
	summariesDir = ".huffgrade/summaries"
	version      = 1
)

type mark struct {
	Version int `json:"version"`
}

// A Folder is where a class's grades go.
type Folder string

// Path returns the path of something in the folder.
func (f Folder) Path(parts ...string) string {
	return filepath.Join(string(f), filepath.Join(parts...))
}

// Claim makes dir a grading folder, unless that would overwrite somebody's files.
// It removes the whole class's files of an earlier run, which could otherwise be
// taken for those of a run that did not finish.
func Claim(dir string) (Folder, error) {
	f := Folder(dir)
	ours, err := textfile.ReadJSON[mark](f.Path(markFile), version)
	if err != nil {
		return "", err
	}
	wholeClass := []string{GradesFile, IndexFile, GradebookFile}
	for _, name := range append([]string{studentsDir, sourceDir}, wholeClass...) {
		if _, err := os.Lstat(f.Path(name)); err == nil && ours == nil {
			return "", fmt.Errorf("%s already holds %s, and is not a grading folder; choose another --out", dir, name)
		}
	}
	for _, name := range wholeClass {
		if err := os.Remove(f.Path(name)); err != nil && ours != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("%w; if it is open in another program, close it", err)
		}
	}
	return f, textfile.WriteJSON(f.Path(markFile), mark{version})
}

var studentFiles = map[string]render.Format{"report.json": render.JSON, "feedback.html": render.HTML}

// recall returns a student's summary if it is for these inputs and their files are there.
func (f Folder) recall(key, inputs string) *Summary {
	summary, _ := textfile.ReadJSON[Summary](f.Path(summariesDir, key+".json"), version)
	if summary == nil || summary.Inputs != inputs {
		return nil
	}
	for name := range studentFiles {
		if info, err := os.Stat(f.Path(studentsDir, key, name)); err != nil || info.Size() == 0 {
			return nil
		}
	}
	if _, err := os.Stat(f.Path(sourceDir, key)); err != nil && summary.Score > 0 {
		return nil
	}
	return summary
}

// forget removes a student's summary first, since it vouches for the rest.
func (f Folder) forget(key string) error {
	err := errors.Join(os.RemoveAll(f.Path(summariesDir, key+".json")), os.RemoveAll(f.Path(sourceDir, key)))
	for name := range studentFiles {
		err = errors.Join(err, os.RemoveAll(f.Path(studentsDir, key, name)))
	}
	return err
}

// keep writes a student's summary last, for the same reason.
func (f Folder) keep(key string, r *report.Report, s *submission.Submission, summary Summary) error {
	for name, source := range s.Files() {
		if err := textfile.Write(f.Path(sourceDir, key, name), source); err != nil {
			return err
		}
	}
	for name, format := range studentFiles {
		var out bytes.Buffer
		if err := format(&out, r, render.Options{}); err != nil {
			return err
		}
		if err := textfile.Write(f.Path(studentsDir, key, name), out.Bytes()); err != nil {
			return err
		}
	}
	return textfile.WriteJSON(f.Path(summariesDir, key+".json"), summary)
}

// Absent lists the students whom an earlier run graded, and who are not among rows.
func (f Folder) Absent(rows []Row) (keys []string) {
	entries, _ := os.ReadDir(f.Path(studentsDir))
	for _, entry := range entries {
		if entry.IsDir() && !slices.ContainsFunc(rows, func(r Row) bool { return r.Key == entry.Name() }) {
			keys = append(keys, entry.Name())
		}
	}
	return keys
}

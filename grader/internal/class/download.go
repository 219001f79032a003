package class

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// readDownload returns the students in download, whose roster the caller must close. It leaves
// out what staff may keep among the uploads: the sheets that o names, and grading folders.
// skippedDirs lists the folders that were left out for holding the grades of other runs.
// It is an error for o.Out to be the download itself, or to be inside a student's upload.
func readDownload(
	download string, exercises []string, book *platform.Gradebook, o Options,
) (roster *platform.Roster, skippedDirs []string, err error) {
	source, err := platform.ByName(o.Platform)
	if err != nil {
		return nil, nil, err
	}
	if textfile.SameFile(download, o.Out) {
		return nil, nil, errors.New(
			"the grades would be taken for submissions next time; give --out a folder of its own")
	}
	sheets := append([]string{o.Gradebook}, o.Adjust...)
	filter := staffFileFilter{sheets: sheets, outAndParents: pathAndParents(o.Out)}
	options := platform.Options{Exercises: exercises, Platform: source, Gradebook: book, Skip: filter.skip}
	roster, err = platform.Read(download, options)
	if err != nil {
		return nil, nil, err
	}
	for _, dir := range filter.outAndParents {
		if student := roster.Owner(dir); student != nil {
			roster.Close()
			return nil, nil, fmt.Errorf("%s is in the upload of %s; give --out a folder of its own",
				o.Out, student.Label())
		}
	}
	return roster, filter.skippedDirs, nil
}

// A staffFileFilter recognises the files and folders in a download that are no student's work.
type staffFileFilter struct {
	sheets        []string // the paths given to --gradebook and --adjust
	outAndParents []string // the folder given to --out, and every folder above it
	skippedDirs   []string // the folders of other runs' grades that skip has seen
}

// skip reports whether path is one of the staff's sheets, a folder that holds nothing but grades, or a folder that
// is empty so far and will hold this run's grades. It adds a folder of other runs' grades to f.skippedDirs.
func (f *staffFileFilter) skip(path string) bool {
	isPath := func(other string) bool { return textfile.SameFile(path, other) }
	if slices.ContainsFunc(f.sheets, isPath) {
		return true
	}
	content := classifyDir(path, maxGradingFolderDepth)
	switch {
	case content == holdsOtherFiles:
		return false
	case slices.ContainsFunc(f.outAndParents, isPath):
		return true
	case content == holdsNothing:
		return false
	}
	if !slices.Contains(f.skippedDirs, path) {
		f.skippedDirs = append(f.skippedDirs, path)
	}
	return true
}

// pathAndParents returns the absolute form of path, followed by every folder above it.
func pathAndParents(path string) []string {
	var dirs []string
	dir, _ := filepath.Abs(path)
	for !slices.Contains(dirs, dir) {
		dirs = append(dirs, dir)
		dir = filepath.Dir(dir)
	}
	return dirs
}

// maxGradingFolderDepth is how many levels of folders are searched for a grading folder.
const maxGradingFolderDepth = 4

// A dirContent says what a folder holds, not counting junk and empty folders.
type dirContent int

const (
	holdsNothing    dirContent = iota
	holdsOnlyGrades            // It is a grading folder, or it holds only grading folders.
	holdsOtherFiles            // It may hold a student's work.
)

// classifyDir returns what dir holds, looking at no more than depth levels of folders.
// A plain file, an unreadable folder and a deeper folder all count as holdsOtherFiles.
func classifyDir(dir string, depth int) dirContent {
	entries, err := os.ReadDir(dir)
	if err != nil || depth == 0 {
		return holdsOtherFiles
	}
	if _, err := os.Stat(filepath.Join(dir, markerFile)); err == nil {
		// A student may have tried "grader grade" in the folder that they then handed in.
		isSource := func(e fs.DirEntry) bool { return e.Name() == layout.Root || filepath.Ext(e.Name()) == ".go" }
		if slices.ContainsFunc(entries, isSource) {
			return holdsOtherFiles
		}
		return holdsOnlyGrades
	}
	content := holdsNothing
	for _, entry := range entries {
		if archive.IsJunk(entry.Name()) {
			continue
		}
		switch classifyDir(filepath.Join(dir, entry.Name()), depth-1) {
		case holdsOtherFiles:
			return holdsOtherFiles
		case holdsOnlyGrades:
			content = holdsOnlyGrades
		}
	}
	return content
}

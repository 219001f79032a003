package class

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// readDownload reads the export without what staff keep in it: grading folders and sheets.
func readDownload(export string, exercises []string, book *platform.Book, o Options) (_ *platform.Roster, passedOver []string, _ error) {
	from, err := platform.Named(o.Platform)
	if err != nil {
		return nil, nil, err
	}
	if textfile.Same(export, o.Out) {
		return nil, nil, errors.New("the grades would be taken for submissions next time; give --out a folder of its own")
	}
	around := ancestry(o.Out)
	skip := func(path string) bool {
		if textfile.Same(path, o.Gradebook) || textfile.Same(path, o.Adjust) {
			return true
		}
		found, only := onlyGrades(path, maxGradingDepth)
		isOut := only && slices.ContainsFunc(around, func(dir string) bool { return textfile.Same(dir, path) })
		if only && found && !isOut && !slices.Contains(passedOver, path) {
			passedOver = append(passedOver, path)
		}
		return only && found || isOut
	}
	roster, err := platform.Read(export, platform.Options{Exercises: exercises, Platform: from, Book: book, Skip: skip})
	if err != nil {
		return nil, nil, err
	}
	for _, dir := range around {
		if s := roster.Owner(dir); s != nil {
			roster.Close()
			return nil, nil, fmt.Errorf("%s is in the upload of %s; give --out a folder of its own", o.Out, s.Label())
		}
	}
	return roster, passedOver, nil
}

// ancestry lists a path and the folders above it.
func ancestry(path string) (all []string) {
	for dir, _ := filepath.Abs(path); !slices.Contains(all, dir); dir = filepath.Dir(dir) {
		all = append(all, dir)
	}
	return all
}

const maxGradingDepth = 4

// onlyGrades reports whether dir is or holds a grading folder, and whether it holds nothing else.
func onlyGrades(dir string, depth int) (found, only bool) {
	entries, err := os.ReadDir(dir)
	if err != nil || depth == 0 {
		return false, false
	}
	if _, err := os.Stat(filepath.Join(dir, markFile)); err == nil {
		// A student may have tried "grade" in the folder that they handed in.
		return true, !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "exercises" || filepath.Ext(e.Name()) == ".go" })
	}
	for _, entry := range entries {
		if !archive.IsJunk(entry.Name()) {
			inner, only := onlyGrades(filepath.Join(dir, entry.Name()), depth-1)
			if found = found || inner; !only {
				return found, false
			}
		}
	}
	return found, true
}

package workspace

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

// EditedGiven returns the paths of the given Go files that have been changed or removed, and
// of the source files that have been added to a package of given code. A given file is one
// that the course hands out in the exercises folder, other than a stub. EditedGiven returns
// nil if nothing differs, or if c is the built-in course.
func EditedGiven(c *course.Course) []string {
	if c.Dir == "" {
		return nil
	}
	var edited []string
	for _, name := range slices.Sorted(maps.Keys(c.HandoutFiles)) {
		pkg, inExercises := layout.Relative(path.Dir(name))
		isExercise := c.Exercise(pkg) != nil
		isStub := isExercise && name == layout.Stub(pkg)
		if !inExercises || path.Ext(name) != ".go" || isStub {
			continue
		}
		data, err := os.ReadFile(filepath.Join(c.Dir, name))
		if err != nil || digest(data) != digest(c.HandoutFiles[name]) {
			edited = append(edited, name)
		}
		if isExercise {
			continue // a student may add files to an exercise
		}
		for _, added := range addedFiles(c, pkg) {
			if !slices.Contains(edited, added) {
				edited = append(edited, added)
			}
		}
	}
	return edited
}

// addedFiles returns the paths of the source files in the package pkg that are not among the files that the
// course handed out.
func addedFiles(c *course.Course, pkg string) []string {
	var added []string
	for _, name := range sourceFiles(filepath.Join(c.Dir, layout.Dir(pkg))) {
		if file := layout.File(pkg, name); c.HandoutFiles[file] == nil {
			added = append(added, file)
		}
	}
	return added
}

// ResetGiven undoes every change that [EditedGiven] lists. It returns the folder that holds
// copies of the student's versions, or "" if there was nothing to copy.
func ResetGiven(c *course.Course) (backupDir string, err error) {
	saved := backup{workspace: c.Dir, label: "given"}
	for _, name := range EditedGiven(c) {
		if err := restoreGivenFile(c, name, &saved); err != nil {
			return saved.dir, err
		}
	}
	return saved.dir, nil
}

// restoreGivenFile copies the named file to saved, if the file exists. It then writes the
// file as it was handed out, or removes the file if it was not handed out.
func restoreGivenFile(c *course.Course, name string, saved *backup) error {
	file := filepath.Join(c.Dir, name)
	data, err := os.ReadFile(file)
	if err == nil {
		err = saved.save(name, data)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if c.HandoutFiles[name] == nil {
		return os.Remove(file)
	}
	return textfile.Write(file, c.HandoutFiles[name])
}

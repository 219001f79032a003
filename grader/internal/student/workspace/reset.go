package workspace

import (
	"os"
	"path"
	"path/filepath"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

// Reset removes the source files in an exercise's folder, and restores the stub and any other
// missing file that was handed out there. It returns the folder that holds copies of the
// removed files, or "" if there was only the untouched stub.
func Reset(c *course.Course, exercise string) (backupDir string, err error) {
	dir := filepath.Join(c.Dir, layout.Dir(exercise))
	names := sourceFiles(dir)
	stubDigest := digest(c.HandoutFiles[layout.Stub(exercise)])

	// Make every copy before removing anything.
	saved := backup{workspace: c.Dir, label: exercise}
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err == nil && digest(data) != stubDigest {
			err = saved.save(name, data)
		}
		if err != nil {
			return "", err
		}
	}
	for _, name := range names {
		if err := os.Remove(filepath.Join(dir, name)); err != nil {
			return saved.dir, err
		}
	}
	return saved.dir, restoreMissingFiles(c, exercise)
}

// restoreMissingFiles writes each file that was handed out in an exercise's folder and is not there now.
func restoreMissingFiles(c *course.Course, exercise string) error {
	for name, data := range c.HandoutFiles {
		if path.Dir(name) != layout.Dir(exercise) {
			continue
		}
		file := filepath.Join(c.Dir, name)
		if _, err := os.Lstat(file); err == nil {
			continue
		}
		if err := textfile.Write(file, data); err != nil {
			return err
		}
	}
	return nil
}

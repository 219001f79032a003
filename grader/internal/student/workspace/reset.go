package workspace

import (
	"os"
	"path"
	"path/filepath"
	"time"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/textfile"
)

// A backup is a folder of copies, made when the first is kept.
type backup struct {
	workspace, label string
	dir              string
}

func (b *backup) keep(name string, data []byte) error {
	if b.dir == "" {
		all := filepath.Join(b.workspace, backupsDir)
		if err := os.MkdirAll(all, 0o777); err != nil {
			return err
		}
		dir, err := os.MkdirTemp(all, b.label+time.Now().Format("-2006-01-02-150405-"))
		if err != nil {
			return err
		}
		b.dir = dir
	}
	return textfile.Write(filepath.Join(b.dir, name), data)
}

// Reset puts back an exercise's stub and removes its other source files. It
// returns the folder that holds copies of them, or "" if there was only the stub.
func Reset(c *course.Course, exercise string) (string, error) {
	stub := layout.Stub(exercise)
	dir := filepath.Join(c.Dir, path.Dir(stub))
	saved := backup{workspace: c.Dir, label: exercise}
	names := sourceIn(dir)
	// Every copy is made before anything is removed.
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err == nil && digest(data) != digest(c.HandoutFiles[stub]) {
			err = saved.keep(name, data)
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
	for name, data := range c.HandoutFiles {
		if _, err := os.Lstat(filepath.Join(c.Dir, name)); err != nil && path.Dir(name) == path.Dir(stub) {
			if err := textfile.Write(filepath.Join(c.Dir, name), data); err != nil {
				return saved.dir, err
			}
		}
	}
	return saved.dir, nil
}

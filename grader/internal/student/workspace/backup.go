package workspace

import (
	"os"
	"path/filepath"
	"time"

	"example.com/huffgrade/grader/internal/textfile"
)

// A backup is a folder for copies of the files that one command replaces or removes.
// The folder is created when the first copy is saved.
type backup struct {
	workspace string // the folder of the workspace
	label     string // starts the name of the backup's folder
	dir       string // the backup's folder, or "" if nothing has been saved
}

// save writes data to the relative path name in the backup's folder. The first call that succeeds creates that
// folder and sets b.dir.
func (b *backup) save(name string, data []byte) error {
	if b.dir != "" {
		return textfile.Write(filepath.Join(b.dir, name), data)
	}
	parent := filepath.Join(b.workspace, backupsDir)
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(parent, b.label+time.Now().Format("-2006-01-02-150405-"))
	if err != nil {
		return err
	}
	if err := textfile.Write(filepath.Join(dir, name), data); err != nil {
		_ = os.RemoveAll(dir)
		return err
	}
	b.dir = dir
	return nil
}

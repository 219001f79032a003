package class

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A ledger has the checksums of the files that the grader wrote, by their paths in the folder.
type ledger map[string]string

func checksum(data []byte) string { return fmt.Sprintf("%.12x", sha256.Sum256(data)) }

// retire removes files and folders. Whatever in them is not as the ledger has it is kept.
func (f *folder) retire(written ledger, names ...string) error {
	for _, name := range names {
		err := filepath.WalkDir(f.path(name), func(file string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || entry.Name() == ".DS_Store" {
				return err
			}
			within, _ := filepath.Rel(f.dir, file)
			if data, err := os.ReadFile(file); err == nil && (len(data) == 0 || checksum(data) == written[filepath.ToSlash(within)]) {
				return nil
			}
			return f.setAside(within)
		})
		if err == nil {
			err = os.RemoveAll(f.path(name))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%w; if it is open in another program, close it", err)
		}
	}
	return nil
}

func (f *folder) setAside(name string) error {
	f.keeping.Lock()
	defer f.keeping.Unlock()
	for when := time.Now(); f.keptIn == ""; when = when.Add(time.Second) {
		dir := f.path(keptDir, when.Format("2006-01-02-150405"))
		if _, err := os.Lstat(dir); err != nil {
			f.keptIn = dir
		}
	}
	to := filepath.Join(f.keptIn, name)
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	if err := robustio.Rename(f.path(name), to); err != nil {
		return err
	}
	f.kept = append(f.kept, name)
	return nil
}

// tellKept says what was set aside since it was last called.
func (f *folder) tellKept(c console.Console) {
	const lasting = "To make a score or a comment last, put it in a sheet of your own, and give that with --adjust."
	switch slices.Sort(f.kept); {
	case f.kept == nil:
	case f.last.Files == nil:
		c.Printf("This folder does not record whether its files were edited, so %s moved to %s. %s", plain.Plural(len(f.kept), "old file"), f.keptIn, lasting)
	default:
		c.Printf("Edited since the grader wrote it, so kept in %s: %s. %s", f.keptIn, some(f.kept), lasting)
	}
	f.kept = nil
}

// some lists the first few.
func some(all []string) string {
	const few = 8
	if len(all) > few {
		all = append(all[:few:few], fmt.Sprintf("and %d more", len(all)-few))
	}
	return plain.EscapeLine(strings.Join(all, ", "))
}

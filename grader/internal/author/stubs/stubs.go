// Package stubs derives what students are handed from the solutions: each
// exercise's stub and test, and the archive that keeps them pristine.
package stubs

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/tools/txtar"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// A Plan is how a course's files differ from what its solutions imply.
type Plan struct {
	Stale    []string // the files to write, in order
	Changed  []string // the files that the archive does not hold as it should
	Answered []string // stubs that somebody has written in, which are left alone
	ByHand   []string // tests that have the name of a generated one, which are left alone too
	files    map[string][]byte
}

// Make works out the plan for a course on disk.
func Make(source course.Source) (*Plan, error) {
	manifest, err := course.ReadManifest(source)
	if err != nil {
		return nil, err
	}
	files, err := pristine(source.FS, manifest)
	if err != nil {
		return nil, err
	}
	archive := &txtar.Archive{Comment: []byte(course.HandoutHeader)}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		archive.Files = append(archive.Files, txtar.File{Name: name, Data: files[name]})
	}
	packed := txtar.Format(archive)
	if len(txtar.Parse(packed).Files) != len(files) {
		return nil, errors.New(`a file under exercises/ has a line of the form "-- name --", which the archive cannot hold; indent that line`)
	}

	plan := &Plan{files: map[string][]byte{course.HandoutArchive: packed}}
	before, _ := course.ReadHandoutFiles(source)
	for _, file := range archive.Files {
		if !bytes.Equal(file.Data, before[file.Name]) {
			plan.Changed = append(plan.Changed, file.Name)
		}
	}
	for _, name := range manifest.Order {
		stub, test := layout.Stub(name), testFile(source.FS, name)
		if usual := usualTest(name); test != usual && writtenByHand(source.FS, usual) {
			plan.ByHand = append(plan.ByHand, usual)
		}
		plan.files[test] = files[test]
		if current, err := read(source.FS, stub); err != nil || bytes.Equal(current, before[stub]) || bytes.Equal(current, files[stub]) {
			plan.files[stub] = files[stub]
		} else {
			plan.Answered = append(plan.Answered, stub)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(plan.files)) {
		if current, _ := read(source.FS, name); !bytes.Equal(current, plan.files[name]) {
			plan.Stale = append(plan.Stale, name)
		}
	}
	// The archive is how an untouched stub is recognised, so it changes last.
	if len(plan.Stale) > 0 && plan.Stale[0] == course.HandoutArchive {
		plan.Stale = append(plan.Stale[1:], course.HandoutArchive)
	}
	return plan, nil
}

// Apply writes the stale files under dir.
func (p *Plan) Apply(dir string) error {
	for _, name := range p.Stale {
		if err := textfile.Write(filepath.Join(dir, name), p.files[name]); err != nil {
			return err
		}
	}
	return nil
}

// read returns a text file as the archive would hold it.
func read(fsys fs.FS, name string) ([]byte, error) {
	data, err := fs.ReadFile(fsys, name)
	if err != nil {
		return nil, err
	}
	text := textfile.Clean(data)
	if strings.Contains(text, "\x00") || !utf8.ValidString(text) {
		return nil, fmt.Errorf("%s is not text, and only text can be handed out; remove it, or for a picture use SVG", name)
	}
	return []byte(strings.TrimSuffix(text, "\n") + "\n"), nil
}

// pristine returns every file of the archive, by path.
func pristine(fsys fs.FS, manifest course.Manifest) (map[string][]byte, error) {
	files, err := given(fsys, manifest.Order)
	if err != nil {
		return nil, err
	}
	module := course.ModulePath(files["go.mod"])
	if module == "" {
		return nil, errors.New("the course has no go.mod that names its module; run go mod init beside cases/")
	}
	sources := maps.Clone(files)
	names, _ := fs.Glob(fsys, "solutions/*/[^._]*.go")
	for _, name := range names {
		if slices.Contains(manifest.Order, path.Base(path.Dir(name))) {
			if sources[name], err = read(fsys, name); err != nil {
				return nil, err
			}
		}
	}
	var mistakes error
	for _, name := range manifest.Order {
		s, err := readSolution(name, module, sources)
		if err == nil {
			files[layout.Stub(name)], err = stubOf(s)
		}
		mistakes = errors.Join(mistakes, err)
	}
	if mistakes != nil {
		return nil, mistakes
	}
	api, err := signature.Load(module, files, manifest.Order)
	if err != nil {
		return nil, err
	}
	for _, name := range manifest.Order {
		test := testFile(fsys, name)
		if writtenByHand(fsys, test) {
			return nil, fmt.Errorf("%s:1: this was written by hand, and so was %s; rename one, since the test of the cases needs its name", test, usualTest(name))
		}
		if files[test], err = testOf(name, test != usualTest(name), api, manifest); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// given returns the module's files, the given code and the exercises' handouts.
// From an exercise's own folder it takes no Go but the drivers, since that may be somebody's answer.
func given(fsys fs.FS, exercises []string) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, name := range []string{"go.mod", "go.sum"} {
		if data, err := read(fsys, name); err == nil {
			files[name] = data
		}
	}
	err := fs.WalkDir(fsys, "exercises", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return err
		case entry.IsDir() && archive.IsJunk(entry.Name()):
			return fs.SkipDir
		case !entry.Type().IsRegular(), archive.IsJunk(entry.Name()):
			return nil
		}
		top, _, _ := strings.Cut(strings.TrimPrefix(name, "exercises/"), "/")
		ext := path.Ext(name)
		if slices.Contains([]string{".md", ".svg"}, ext) || name == layout.Driver(top) || !slices.Contains(exercises, top) && slices.Contains([]string{".go", ".txt"}, ext) {
			files[name], err = read(fsys, name)
		}
		return err
	})
	return files, err
}

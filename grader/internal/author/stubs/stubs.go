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
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/textfile"
)

// A Plan is how a course's files differ from what its solutions imply.
type Plan struct {
	Stale    []string // the files to write, in order
	Answered []string // stubs that somebody has written in, which are left alone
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
	archive := &txtar.Archive{Comment: []byte(course.PristineHeader)}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		archive.Files = append(archive.Files, txtar.File{Name: name, Data: files[name]})
	}
	packed := txtar.Format(archive)
	if len(txtar.Parse(packed).Files) != len(files) {
		return nil, errors.New(`a file under exercises/ has a line of the form "-- name --", which the archive cannot hold; indent that line`)
	}

	plan := &Plan{files: map[string][]byte{course.PristineFile: packed}}
	before, _ := course.ReadPristine(source)
	for _, name := range manifest.Order {
		stub, test := course.StubFile(name), testFile(name)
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
	if len(plan.Stale) > 0 && plan.Stale[0] == course.PristineFile {
		plan.Stale = append(plan.Stale[1:], course.PristineFile)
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

func testFile(exercise string) string { return "exercises/" + exercise + "/" + exercise + "_test.go" }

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
	for _, name := range manifest.Order {
		sources := map[string][]byte{}
		names, _ := fs.Glob(fsys, "solutions/"+name+"/[^._]*.go")
		for _, filename := range slices.DeleteFunc(names, func(n string) bool { return strings.HasSuffix(n, "_test.go") }) {
			if sources[filename], err = read(fsys, filename); err != nil {
				return nil, err
			}
		}
		if len(sources) == 0 {
			return nil, fmt.Errorf("the exercise %s has no solution; write solutions/%[1]s/%[1]s.go", name)
		}
		if files[course.StubFile(name)], err = stubOf(name, sources); err != nil {
			return nil, err
		}
	}
	api, err := signature.Load(module, files, manifest.Order)
	if err != nil {
		return nil, fmt.Errorf("solutions: %w", err)
	}
	for _, name := range manifest.Order {
		if files[testFile(name)], err = testOf(name, api, manifest.Order, manifest.KitPackage); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// given returns the module's files, the given code and the exercises' handouts.
// From an exercise's own folder it takes no Go, which may be somebody's answer.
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
		case entry.IsDir() && archive.Litter(entry.Name()):
			return fs.SkipDir
		case !entry.Type().IsRegular(), archive.Litter(entry.Name()):
			return nil
		}
		top, _, _ := strings.Cut(strings.TrimPrefix(name, "exercises/"), "/")
		ext := path.Ext(name)
		if slices.Contains([]string{".md", ".svg"}, ext) || !slices.Contains(exercises, top) && slices.Contains([]string{".go", ".txt"}, ext) {
			files[name], err = read(fsys, name)
		}
		return err
	})
	return files, err
}

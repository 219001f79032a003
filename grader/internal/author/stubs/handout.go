package stubs

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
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

// handoutFiles returns every file that belongs in the handout archive, by path: the files that
// the instructor wrote, and a newly generated stub and test for each exercise.
func handoutFiles(fsys fs.FS, manifest course.Manifest) (map[string][]byte, error) {
	files, err := readGivenFiles(fsys, manifest.Order)
	if err != nil {
		return nil, err
	}
	module := course.ModulePath(files["go.mod"])
	if module == "" {
		return nil, errors.New("the course has no go.mod that names its module; run go mod init beside cases/")
	}
	sources, err := readSolutionFiles(fsys, manifest.Order)
	if err != nil {
		return nil, err
	}
	maps.Copy(sources, files)
	stubs, err := generateStubs(module, manifest.Order, sources)
	if err != nil {
		return nil, err
	}
	maps.Copy(files, stubs)
	api, err := signature.Load(module, files, manifest.Order)
	if err != nil {
		return nil, err
	}
	tests, err := generateTests(fsys, api, manifest)
	if err != nil {
		return nil, err
	}
	maps.Copy(files, tests)
	return files, nil
}

// packArchive returns the text of a handout archive that holds files. It returns an error if a
// file has a line that would be read back as the start of another file.
func packArchive(files map[string][]byte) ([]byte, error) {
	handout := &txtar.Archive{Comment: []byte(course.HandoutHeader)}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		handout.Files = append(handout.Files, txtar.File{Name: name, Data: files[name]})
	}
	packed := txtar.Format(handout)
	if len(txtar.Parse(packed).Files) != len(files) {
		return nil, fmt.Errorf(`a file under %s/ has a line of the form "-- name --", which the archive cannot hold; `+
			"indent that line", layout.Root)
	}
	return packed, nil
}

// readText returns a file as the archive would hold it: in UTF-8, with Unix line endings and a
// final newline. It returns an error if the file is not text.
func readText(fsys fs.FS, name string) ([]byte, error) {
	data, err := fs.ReadFile(fsys, name)
	if err != nil {
		return nil, err
	}
	text := textfile.Clean(data)
	if strings.Contains(text, "\x00") || !utf8.ValidString(text) {
		return nil, fmt.Errorf("%s is not text, and only text can be handed out; remove it, or for a picture use SVG",
			name)
	}
	return []byte(strings.TrimSuffix(text, "\n") + "\n"), nil
}

// readGivenFiles returns, by path, the files that are handed out as the instructor wrote them: go.mod and go.sum if
// they can be read, and the Markdown, SVG, drivers and given code below [layout.Root]. It returns an error if one of
// the files below that folder cannot be read or is not text.
func readGivenFiles(fsys fs.FS, exercises []string) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, name := range []string{"go.mod", "go.sum"} {
		if data, err := readText(fsys, name); err == nil {
			files[name] = data
		}
	}
	err := fs.WalkDir(fsys, layout.Root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return err
		case entry.IsDir() && archive.IsJunk(entry.Name()):
			return fs.SkipDir
		case !entry.Type().IsRegular(), archive.IsJunk(entry.Name()), !isGivenFile(name, exercises):
			return nil
		}
		files[name], err = readText(fsys, name)
		return err
	})
	return files, err
}

// isGivenFile reports whether a file below [layout.Root] is handed out as it is. Markdown and SVG
// files always are. Go and .txt files are handed out from every folder but an exercise's own,
// where they may be somebody's answer. An exercise's drivers are the exception to that rule.
func isGivenFile(name string, exercises []string) bool {
	relative, _ := layout.Relative(name)
	folder := layout.Exercise(relative)
	switch path.Ext(name) {
	case ".md", ".svg":
		return true
	case ".go", ".txt":
		return name == layout.Driver(folder) || !slices.Contains(exercises, folder)
	}
	return false
}

// readSolutionFiles returns, by path, the Go files that are directly in the solution folders of
// the exercises. Like the go command, it skips names that start with a dot or an underscore.
func readSolutionFiles(fsys fs.FS, exercises []string) (map[string][]byte, error) {
	files := map[string][]byte{}
	names, _ := fs.Glob(fsys, layout.SolutionDir("*")+"/[^._]*.go")
	for _, name := range names {
		if !slices.Contains(exercises, path.Base(path.Dir(name))) {
			continue
		}
		text, err := readText(fsys, name)
		if err != nil {
			return nil, err
		}
		files[name] = text
	}
	return files, nil
}

package inspect

import (
	"bytes"
	"go/build"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
)

// A File is a source file, as UTF-8 with LF line ends.
type File struct {
	Name   string // plain, and unique within its exercise; a helper's starts with its folder
	Path   string // as the student knows it
	Source []byte
	// Refused says why the file cannot be built, and then it has only a Path.
	Refused string
}

// ReferencePlatform is the system whose files are chosen from a submission or a course, on every machine alike.
const ReferencePlatform = "linux/amd64"

// BuildsFor honours build constraints as the go command of a release would, on a system.
func BuildsFor(system, release, name string, source []byte) bool {
	context := build.Context{
		Compiler: "gc", CgoEnabled: true,
		OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(source)), nil },
	}
	context.GOOS, context.GOARCH, _ = strings.Cut(system, "/")
	minor, _ := strconv.Atoi(strings.TrimPrefix(release, "go1."))
	for n := range min(minor, 99) {
		context.ReleaseTags = append(context.ReleaseTags, "go1."+strconv.Itoa(n+1))
	}
	match, err := context.MatchFile(".", name)
	return match || err != nil
}

// GivenFiles returns the source of a package of the course's own, below exercises/.
func GivenFiles(c *course.Course, dir string) (files []File) {
	for _, name := range slices.Sorted(maps.Keys(c.HandoutFiles)) {
		if path.Dir(name) == "exercises/"+dir && IsSource(path.Base(name), c.HandoutFiles[name]) {
			files = append(files, File{Name: path.Base(name), Path: name, Source: c.HandoutFiles[name]})
		}
	}
	return files
}

// ReadDir returns the source of the package in dir.
func ReadDir(fsys fs.FS, dir string) (files []File) {
	entries, _ := fs.ReadDir(fsys, dir)
	for _, entry := range entries {
		if name := entry.Name(); path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			if source, err := fs.ReadFile(fsys, path.Join(dir, name)); err == nil && IsSource(name, source) {
				files = append(files, File{Name: name, Source: source})
			}
		}
	}
	return files
}

// IsSource reports whether the go command would build a file into its package.
func IsSource(name string, source []byte) bool {
	return path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") && BuildsFor(ReferencePlatform, "go"+course.OldestGo, name, source)
}

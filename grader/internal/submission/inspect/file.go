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
	"example.com/huffgrade/grader/internal/layout"
)

// A File is a Go source file, as UTF-8 with LF line ends.
type File struct {
	// Name is the file's path within its exercise, such as heap.go or pq/queue.go.
	Name string
	// Path is the file's path as the student knows it, for messages.
	Path   string
	Source []byte
	// Refused says why the file cannot be built. If it is set, only Path is set besides.
	Refused string
}

// ReferencePlatform is the system for which build constraints in a submission or a course are
// evaluated. It is the same on every machine, so that every machine grades the same files.
const ReferencePlatform = "linux/amd64"

// BuildsFor reports whether a file's name and build constraints include it in a build
// for a platform such as linux/amd64, with a Go version such as go1.26.
func BuildsFor(platform, goVersion, name string, source []byte) bool {
	context := build.Context{
		Compiler:   "gc",
		CgoEnabled: true,
		OpenFile:   func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(source)), nil },
	}
	context.GOOS, context.GOARCH, _ = strings.Cut(platform, "/")
	minor, _ := strconv.Atoi(strings.TrimPrefix(goVersion, "go1."))
	for n := range min(minor, 99) {
		context.ReleaseTags = append(context.ReleaseTags, "go1."+strconv.Itoa(n+1))
	}
	match, err := context.MatchFile(".", name)
	return match || err != nil
}

// GivenFiles returns the source files of one of the course's packages, as they are handed out.
func GivenFiles(c *course.Course, pkg string) (files []File) {
	for _, name := range slices.Sorted(maps.Keys(c.HandoutFiles)) {
		if path.Dir(name) == layout.Dir(pkg) && IsSource(path.Base(name), c.HandoutFiles[name]) {
			files = append(files, File{Name: path.Base(name), Path: name, Source: c.HandoutFiles[name]})
		}
	}
	return files
}

// ReadDir returns the source files of the package in dir. It leaves out any that cannot be read.
func ReadDir(fsys fs.FS, dir string) (files []File) {
	entries, _ := fs.ReadDir(fsys, dir)
	for _, entry := range entries {
		name := entry.Name()
		if !hasSourceName(name) {
			continue
		}
		if source, err := fs.ReadFile(fsys, path.Join(dir, name)); err == nil && IsSource(name, source) {
			files = append(files, File{Name: name, Source: source})
		}
	}
	return files
}

// IsSource reports whether the go command would build a file into its package on the [ReferencePlatform].
func IsSource(name string, source []byte) bool {
	return hasSourceName(name) && BuildsFor(ReferencePlatform, "go"+course.OldestGo, name, source)
}

// hasSourceName reports whether name is that of a Go file other than a test.
func hasSourceName(name string) bool {
	return path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go")
}

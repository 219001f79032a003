package inspect

import (
	"bytes"
	"go/build"
	"io"
	"runtime"
)

// A File is a source file, as UTF-8 with LF line ends.
type File struct {
	Name   string // plain, and unique within its package
	Path   string // as the student knows it
	Source []byte
	// Refused says why the file cannot be built, and then it has only a Path.
	Refused string
}

// BuildsHere honours build constraints as the go command would.
func BuildsHere(name string, source []byte) bool {
	context := build.Context{
		GOOS: runtime.GOOS, GOARCH: runtime.GOARCH, Compiler: "gc", CgoEnabled: true, ReleaseTags: build.Default.ReleaseTags,
		OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(source)), nil },
	}
	match, err := context.MatchFile(".", name)
	return match || err != nil
}

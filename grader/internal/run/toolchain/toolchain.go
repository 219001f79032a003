// Package toolchain finds the installed Go, runs its compiler and linker, and provides the
// compiled packages of its standard library.
package toolchain

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/run/cache"
)

// Wasm is the [Toolchain.System] that builds a worker for the WebAssembly sandbox.
const Wasm = "wasip1/wasm"

// A Toolchain is one installation of Go, set up to build for one system. It is safe for concurrent use.
type Toolchain struct {
	// ID identifies the toolchain in cache keys. It changes whenever what the toolchain builds could.
	ID string
	// GoVersion is the release of Go without its patch number, such as go1.26.
	GoVersion string
	// System is the operating system and architecture that it builds for, such as linux/amd64.
	System string

	goCommand goCommand
	goRoot    string
	toolDir   string // the folder that holds the compiler and the linker

	stdMutex sync.Mutex
	std      stdIndex // nil until the first call of StdArchives
}

// ForWasm returns a toolchain that uses the same Go to build for [Wasm].
func (t *Toolchain) ForWasm() *Toolchain {
	return &Toolchain{
		ID:        t.ID + "-wasm",
		GoVersion: t.GoVersion,
		System:    Wasm,
		goCommand: t.goCommand.withEnv("GOOS=wasip1", "GOARCH=wasm", "GOWASM="),
		goRoot:    t.goRoot,
		toolDir:   t.toolDir,
	}
}

// HasTool reports whether the named tool, such as "vet", came with this Go.
func (t *Toolchain) HasTool(tool string) bool {
	_, err := os.Stat(t.toolPath(tool))
	return err == nil
}

// StdSource returns the folder that holds the source of the standard library.
func (t *Toolchain) StdSource() fs.FS { return os.DirFS(t.StdSourceDir()) }

// StdSourceDir returns the path of the folder that holds the source of the standard library.
func (t *Toolchain) StdSourceDir() string { return filepath.Join(t.goRoot, "src") }

// toolPath returns the path of the executable for the named tool, whether or not it exists.
func (t *Toolchain) toolPath(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(t.toolDir, name)
}

// A goCommand is a go executable together with the environment to run it in.
type goCommand struct {
	path     string
	env      []string // also the environment of the compiler and the linker
	cacheDir string   // its GOCACHE, or "" if that is not known yet
}

// withEnv returns a copy of g with more environment variables, each written as NAME=value.
// They override any earlier values.
func (g goCommand) withEnv(variables ...string) goCommand {
	g.env = slices.Concat(g.env, variables)
	return g
}

// run runs the go command in dir and returns its standard output, even if it fails. If the
// user's build cache cannot be written, it uses a cache in the temporary folder instead.
func (g goCommand) run(ctx context.Context, dir string, args ...string) (string, error) {
	if g.cacheDir != "" && !cache.Usable(g.cacheDir) {
		g = g.withEnv("GOCACHE=" + filepath.Join(os.TempDir(), fmt.Sprintf("huffgrade-go-build-%d", os.Getuid())))
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, g.path, args...)
	cmd.Env = g.env
	cmd.Dir = dir
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return string(out), fmt.Errorf("go %s: %w: %s", args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}

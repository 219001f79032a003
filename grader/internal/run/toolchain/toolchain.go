// Package toolchain finds the installed Go, and runs its compiler and linker.
package toolchain

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/cache"
)

const install = "install Go " + course.OldestGo + " or newer from https://go.dev/dl/, then open a new terminal"

// A Toolchain is one installation of Go. It is safe for concurrent use.
type Toolchain struct {
	ID        string // changes whenever what it builds could
	GoVersion string // such as go1.26
	System    string // that it builds for, such as linux/amd64

	program, root, tools, goCache string
	env                           []string

	mu  sync.Mutex
	std map[string]stdPackage
}

// Find returns the Go that the go command on the PATH would use in dir, which may be empty.
func Find(ctx context.Context, dir string) (*Toolchain, error) {
	program, err := exec.LookPath("go")
	if err != nil {
		return nil, errors.New("the grader needs Go to build your code, and there is no go on the PATH; " + install)
	}
	// The user's own flags and target system have no place in a worker.
	t := &Toolchain{System: runtime.GOOS + "/" + runtime.GOARCH, program: program, env: append(os.Environ(),
		"GOFLAGS=-buildvcs=false", "CGO_ENABLED=0", "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)}
	settings := []string{"env", "GOVERSION", "GOROOT", "GOTOOLDIR", "GOCACHE", "GOEXPERIMENT", "GOFIPS140", "GO" + strings.ToUpper(runtime.GOARCH)}
	out, err := t.goCommand(ctx, dir, settings...)
	// From here on, nothing may switch to another Go.
	t.env = append(t.env, "GOWORK=off", "GO111MODULE=off", "GOTOOLCHAIN=local")
	if err != nil && brokenModule.MatchString(err.Error()) {
		out, err = t.goCommand(ctx, os.TempDir(), settings...)
	}
	release := regexp.MustCompile(`go1\.\d+`).FindString(strings.SplitN(out, "\n", 2)[0])
	values := strings.Split(strings.ReplaceAll(out, "\r", ""), "\n")
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case release != "" && version.Compare(release, "go"+course.OldestGo) < 0:
		return nil, fmt.Errorf("the Go on the PATH is %s, which is too old; %s", release, install)
	case err != nil:
		return nil, fmt.Errorf("%s does not work (%w); %s", program, err, install)
	case release == "" || len(values) < len(settings):
		return nil, fmt.Errorf("%s is too old, or is not Go; %s", program, install)
	}
	t.GoVersion, t.root, t.tools, t.goCache = release, values[1], values[2], values[3]
	if own, err := exec.LookPath(filepath.Join(t.root, "bin", "go")); err == nil {
		t.program = own
	}
	t.env = append(t.env, "GOROOT="+t.root)
	for i, setting := range settings[5:] {
		t.env = append(t.env, setting+"="+values[4+i])
	}
	compiler, err := os.Stat(t.tool("compile"))
	if err != nil {
		return nil, fmt.Errorf("the Go in %s has no compiler; %s", t.root, install)
	}
	t.ID = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, slices.Delete(values, 3, 4), compiler.Size(), compiler.ModTime().UnixNano())))[:16]
	return t, nil
}

// The grader reads neither file, so a mistake in one need not stop it.
var brokenModule = regexp.MustCompile(`go\.(mod|work)`)

// Wasm is the system of a worker for the WebAssembly sandbox.
const Wasm = "wasip1/wasm"

// ForWasm returns the same Go, building for Wasm.
func (t *Toolchain) ForWasm() *Toolchain {
	return &Toolchain{
		ID: t.ID + "-wasm", GoVersion: t.GoVersion, System: Wasm, program: t.program, root: t.root, tools: t.tools, goCache: t.goCache,
		env: append(slices.Clone(t.env), "GOOS=wasip1", "GOARCH=wasm", "GOWASM="),
	}
}

// Has reports whether a tool came with this Go.
func (t *Toolchain) Has(tool string) bool {
	_, err := os.Stat(t.tool(tool))
	return err == nil
}

func (t *Toolchain) tool(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(t.tools, name)
}

func (t *Toolchain) goCommand(ctx context.Context, dir string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, t.program, args...)
	var stderr bytes.Buffer
	cmd.Env, cmd.Dir, cmd.Stderr = t.env, dir, &stderr
	if t.goCache != "" && !cache.Usable(t.goCache) {
		cmd.Env = append(slices.Clone(t.env), "GOCACHE="+filepath.Join(os.TempDir(), fmt.Sprintf("huffgrade-go-build-%d", os.Getuid())))
	}
	out, err := cmd.Output()
	if err != nil {
		return string(out), fmt.Errorf("go %s: %w: %s", args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}

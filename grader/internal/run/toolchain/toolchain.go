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
	"time"

	"example.com/huffgrade/grader/internal/run/sandbox"
)

// Oldest is the oldest Go that can build a worker.
const Oldest = "go1.26"

const install = "install Go 1.26 or newer from https://go.dev/dl/, then open a new terminal"

// A Toolchain is one installation of Go. It is safe for concurrent use.
type Toolchain struct {
	ID       string // changes whenever what it builds could
	Language string // such as go1.26

	program, root, tools string
	env                  []string

	mu  sync.Mutex
	std map[string]stdPackage
}

// Find returns the Go on the PATH.
func Find(ctx context.Context) (*Toolchain, error) {
	program, err := exec.LookPath("go")
	if err != nil {
		return nil, errors.New("the grader needs Go to build your code, and there is no go on the PATH; " + install)
	}
	// The user's own flags, workspace and target system have no place in a worker.
	t := &Toolchain{program: program, env: append(os.Environ(),
		"GOFLAGS=-buildvcs=false", "GOWORK=off", "GO111MODULE=off", "CGO_ENABLED=0", "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)}
	if home, err := os.UserCacheDir(); os.Getenv("GOCACHE") == "" && (err != nil || os.MkdirAll(home, 0o700) != nil) {
		t.env = append(t.env, "GOCACHE="+filepath.Join(os.TempDir(), fmt.Sprintf("huffgrade-go-build-%d", os.Getuid())))
	}
	settings := []string{"GOVERSION", "GOROOT", "GOTOOLDIR", "GOEXPERIMENT", "GOFIPS140", "GO" + strings.ToUpper(runtime.GOARCH)}
	out, err := t.goCommand(ctx, append([]string{"env"}, settings...)...)
	release := regexp.MustCompile(`go1\.\d+`).FindString(strings.SplitN(out, "\n", 2)[0])
	values := strings.Split(strings.ReplaceAll(out, "\r", ""), "\n")
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case release != "" && version.Compare(release, Oldest) < 0:
		return nil, fmt.Errorf("the Go on the PATH is %s, which is too old; %s", release, install)
	case err != nil:
		return nil, fmt.Errorf("%s does not work (%w); %s", program, err, install)
	case release == "" || len(values) < len(settings):
		return nil, fmt.Errorf("%s is too old, or is not Go; %s", program, install)
	}
	t.Language, t.root, t.tools = release, values[1], values[2]
	for i, setting := range settings[3:] {
		t.env = append(t.env, setting+"="+values[3+i])
	}
	compiler, err := os.Stat(t.tool("compile"))
	if err != nil {
		return nil, fmt.Errorf("the Go in %s has no compiler; %s", t.root, install)
	}
	t.ID = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, out, compiler.Size(), compiler.ModTime().UnixNano())))[:16]
	return t, nil
}

func (t *Toolchain) tool(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(t.tools, name)
}

func (t *Toolchain) goCommand(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, t.program, args...)
	var stderr bytes.Buffer
	cmd.Env, cmd.Dir, cmd.Stderr = t.env, os.TempDir(), &stderr
	out, err := cmd.Output()
	if err != nil {
		return string(out), fmt.Errorf("go %s: %w: %s", args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}

// Limits bound one run of the compiler or the linker.
type Limits struct {
	Time   time.Duration
	Memory int
}

// A Rejection is a tool's refusal of its input. Any other error is the machine's.
type Rejection struct {
	Output  string
	AtLimit bool // it ran out of time or memory
}

func (r *Rejection) Error() string { return r.Output }

// Run runs "compile" or "link" in dir.
func (t *Toolchain) Run(ctx context.Context, limits Limits, dir, tool string, args ...string) error {
	limited, cancel := context.WithTimeout(ctx, limits.Time)
	defer cancel()
	cmd := exec.CommandContext(limited, t.tool(tool), args...)
	var output firstBytes
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &output, &output
	// A short run is quicker with one thread, and without collecting until it must.
	cmd.Env = slices.Concat(t.env, []string{"GOROOT=" + t.root, "GOMAXPROCS=1", "GOGC=off", fmt.Sprintf("GOMEMLIMIT=%d", limits.Memory/2)})
	sandbox.Tether(cmd)
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("cannot run Go's %s tool: %w", tool, err)
	}
	sandbox.LimitMemory(cmd.Process.Pid, limits.Memory)
	err := cmd.Wait()
	text := strings.TrimSpace(string(output))
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case limited.Err() != nil:
		return &Rejection{fmt.Sprintf("building it took more than %v", limits.Time), true}
	case outOfMemory.MatchString(text):
		return &Rejection{fmt.Sprintf("building it took more than %d MiB of memory", limits.Memory>>20), true}
	case !cmd.ProcessState.Exited() || machineFault.MatchString(text) || crashed.MatchString(text) && !strings.Contains(text, "internal compiler error"):
		return fmt.Errorf("cannot build: %s: %w: %s", tool, err, text)
	}
	return &Rejection{Output: text}
}

// The compiler quotes source in its messages, so these are anchored where no
// message about a student's file can put their text.
var (
	outOfMemory  = regexp.MustCompile(`(?m)^(fatal error|runtime): .*(out of memory|cannot allocate|stack overflow)`)
	crashed      = regexp.MustCompile(`(?m)^(goroutine \d+ |SIG[A-Z]+: |fatal error: |runtime: )|\A\z`)
	machineFault = regexp.MustCompile(`(?mi)^[^"'` + "`" + `\n]*: (no space left on device|disk quota exceeded|file too large|input/output error|too many open files|there is not enough space on the disk\.)$`)
)

// firstBytes keeps the start of what is written to it.
type firstBytes []byte

func (b *firstBytes) Write(p []byte) (int, error) {
	*b = append(*b, p[:min(len(p), 16<<10-len(*b))]...)
	return len(p), nil
}

package toolchain

import (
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

	"example.com/huffgrade/grader/internal/course"
)

// installAdvice ends every error that says that Go is missing or unusable.
const installAdvice = "install Go " + course.OldestGo + " or newer from https://go.dev/dl/, then open a new terminal"

var (
	// buildSettings are the variables, besides the version and the system, that change what Go builds.
	// The last one is named after the architecture, such as GOAMD64.
	buildSettings = []string{"GOEXPERIMENT", "GOFIPS140", "GO" + strings.ToUpper(runtime.GOARCH)}
	// envNames are all the variables whose values Find gets from "go env".
	envNames = append([]string{"GOVERSION", "GOROOT", "GOTOOLDIR", "GOCACHE"}, buildSettings...)
	// noSwitching is the environment that stops the go command from switching to another Go.
	noSwitching = []string{"GOWORK=off", "GO111MODULE=off", "GOTOOLCHAIN=local"}

	// moduleFileError matches an error that is about a go.mod or go.work file.
	moduleFileError = regexp.MustCompile(`go\.(mod|work)`)
	// releasePattern finds a release such as go1.26 in a full version such as go1.26.3.
	releasePattern = regexp.MustCompile(`go1\.\d+`)
)

// Find returns the Go that the go command on the PATH would use in dir, set up to build for this
// system. An empty dir means the current folder. If that Go is missing, too old or broken, the
// error tells the user how to install it.
func Find(ctx context.Context, dir string) (*Toolchain, error) {
	path, err := exec.LookPath("go")
	if err != nil {
		return nil, errors.New("the grader needs Go to build your code, and there is no go on the PATH; " +
			installAdvice)
	}
	// The user's own flags and target system must not affect a worker.
	command := goCommand{path: path, env: os.Environ()}.
		withEnv("GOFLAGS=-buildvcs=false", "CGO_ENABLED=0", "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	env, err := readGoEnv(ctx, command, dir)
	if err != nil {
		return nil, err
	}
	t := &Toolchain{
		GoVersion: env.release(),
		System:    runtime.GOOS + "/" + runtime.GOARCH,
		goCommand: command.pinnedTo(env),
		goRoot:    env.get("GOROOT"),
		toolDir:   env.get("GOTOOLDIR"),
	}
	compiler, err := os.Stat(t.toolPath("compile"))
	if err != nil {
		return nil, fmt.Errorf("the Go in %s has no compiler; %s", t.goRoot, installAdvice)
	}
	t.ID = toolchainID(env, compiler)
	return t, nil
}

// A goEnv is the output of "go env" for envNames, split at each line break. It has one value
// for each name, followed by the empty text after the last line break.
type goEnv []string

// get returns the value of one of envNames.
func (e goEnv) get(name string) string { return e[slices.Index(envNames, name)] }

// release returns the release of Go, such as go1.26, or "" if the version is not recognised.
func (e goEnv) release() string { return releasePattern.FindString(e.get("GOVERSION")) }

// readGoEnv runs "go env" in dir, where a go.mod file may make the command switch to another Go.
// It returns an error for the user if the command fails or that Go is too old.
func readGoEnv(ctx context.Context, command goCommand, dir string) (goEnv, error) {
	args := append([]string{"env"}, envNames...)
	out, err := command.run(ctx, dir, args...)
	if err != nil && moduleFileError.MatchString(err.Error()) {
		// The grader reads neither go.mod nor go.work, so a mistake in one need not stop it.
		out, err = command.withEnv(noSwitching...).run(ctx, os.TempDir(), args...)
	}
	env := goEnv(strings.Split(strings.ReplaceAll(out, "\r", ""), "\n"))
	release := env.release()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case release != "" && version.Compare(release, "go"+course.OldestGo) < 0:
		return nil, fmt.Errorf("the Go on the PATH is %s, which is too old; %s", release, installAdvice)
	case err != nil:
		return nil, fmt.Errorf("%s does not work (%w); %s", command.path, err, installAdvice)
	case release == "" || len(env) <= len(envNames):
		return nil, fmt.Errorf("%s is too old, or is not Go; %s", command.path, installAdvice)
	}
	return env, nil
}

// pinnedTo returns a copy of g that uses the Go and the build settings described by env,
// whichever folder it runs in.
func (g goCommand) pinnedTo(env goEnv) goCommand {
	if path, err := exec.LookPath(filepath.Join(env.get("GOROOT"), "bin", "go")); err == nil {
		g.path = path
	}
	g.cacheDir = env.get("GOCACHE")
	g = g.withEnv(noSwitching...).withEnv("GOROOT=" + env.get("GOROOT"))
	for _, name := range buildSettings {
		g = g.withEnv(name + "=" + env.get(name))
	}
	return g
}

// toolchainID returns the [Toolchain.ID] for a Go with these settings and this compiler executable.
// It leaves out GOCACHE, which does not affect what is built.
func toolchainID(env goEnv, compiler os.FileInfo) string {
	goCache := slices.Index(envNames, "GOCACHE")
	settings := slices.Concat(env[:goCache], env[goCache+1:])
	hash := sha256.Sum256(fmt.Append(nil, settings, compiler.Size(), compiler.ModTime().UnixNano()))
	return fmt.Sprintf("%x", hash[:8])
}

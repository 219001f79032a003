package grader_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

func TestAnInstalledGraderNeedsNoCheckout(t *testing.T) {
	t.Parallel()
	clone := t.TempDir()
	require.NoError(t, checkout(clone))
	bin := t.TempDir()
	shell(t, clone, "GOBIN="+bin)(0, "go install ./cmd/grader")
	installed := []string{filepath.Join(bin, "grader")}
	if runSlowTests() {
		installed = append(installed, installRelease(t, clone))
	}

	require.NoError(t, os.RemoveAll(clone))
	for _, program := range installed {
		checkAll := command(t, t.TempDir(), program, "check-all", "--solutions", "--hidden")
		assert.Contains(t, outputOf(t, checkAll, 0), "100/100 points")
		assert.Contains(t, outputOf(t, command(t, t.TempDir(), program, "init", "work"), 0), "Made a workspace")
	}
}

// installRelease publishes the module in clone to a local proxy, installs the grader from there, and
// returns the program's path. It is slow because it uses a new module cache, and so builds every dependency.
func installRelease(t *testing.T, clone string) string {
	release := module.Version{Path: "example.com/huffgrade", Version: "v1.2.3"}
	proxy := t.TempDir()
	publish(t, proxy, clone, release)
	moduleCache := strings.TrimSpace(shell(t, clone)(0, "go env GOMODCACHE"))
	downloads := filepath.Join(moduleCache, "cache", "download")

	bin := t.TempDir()
	run := shell(t, t.TempDir(), "GOBIN="+bin, "GOMODCACHE="+t.TempDir(), "GOFLAGS=-modcacherw", "GOSUMDB=off",
		"GOPROXY=file://"+filepath.ToSlash(proxy)+",file://"+filepath.ToSlash(downloads))
	run(0, "go install "+release.Path+"/cmd/grader@"+release.Version)
	program := filepath.Join(bin, "grader")
	assert.Contains(t, outputOf(t, command(t, bin, program, "--version"), 0), release.Version)
	return program
}

// publish writes the module in dir into the folder proxy, as the files that a module proxy serves for a release.
func publish(t *testing.T, proxy, dir string, release module.Version) {
	var archive strings.Builder
	require.NoError(t, zip.CreateFromDir(&archive, release, dir))
	files := map[string]string{
		"list":                    release.Version,
		release.Version + ".info": `{"Version": "` + release.Version + `"}`,
		release.Version + ".mod":  readFile(t, dir+"/go.mod"),
		release.Version + ".zip":  archive.String(),
	}
	for name, content := range files {
		writeFile(t, filepath.Join(proxy, release.Path, "@v", name), content)
	}
}

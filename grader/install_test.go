package grader_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

func TestAnInstalledGraderNeedsNoCheckout(t *testing.T) {
	clone, proxy, elsewhere := t.TempDir(), t.TempDir(), t.TempDir()
	require.NoError(t, checkout(clone))
	run := func(dir string, env []string, program string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Dir, cmd.Env = dir, append(append(os.Environ(), "HUFFGRADE_CACHE="+elsewhere), env...)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
		return string(out)
	}
	fromClone, fromProxy := t.TempDir(), t.TempDir()
	run(clone, []string{"GOBIN=" + fromClone}, "go", "install", "./cmd/grader")
	programs := []string{fromClone}

	// This one has a module cache of its own, so it builds every dependency again.
	if os.Getenv("SLOW") != "" {
		release := module.Version{Path: "example.com/huffgrade", Version: "v1.2.3"}
		publish(t, proxy, clone, release)
		downloads := filepath.Join(strings.TrimSpace(run(clone, nil, "go", "env", "GOMODCACHE")), "cache", "download")
		run(elsewhere, []string{
			"GOBIN=" + fromProxy, "GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw", "GOSUMDB=off",
			"GOPROXY=file://" + filepath.ToSlash(proxy) + ",file://" + filepath.ToSlash(downloads),
		}, "go", "install", release.Path+"/cmd/grader@"+release.Version)
		assert.Contains(t, run(elsewhere, nil, filepath.Join(fromProxy, "grader"), "--version"), release.Version)
		programs = append(programs, fromProxy)
	}

	require.NoError(t, os.RemoveAll(clone))
	for _, bin := range programs {
		grader := filepath.Join(bin, "grader")
		assert.Contains(t, run(elsewhere, nil, grader, "check-all", "--solutions", "--hidden"), "100/100 points")
		assert.Contains(t, run(t.TempDir(), nil, grader, "init", "work"), "Made a workspace")
	}
}

// publish lays out the module in dir as a file proxy serves it.
func publish(t *testing.T, proxy, dir string, release module.Version) {
	versions := filepath.Join(proxy, release.Path, "@v")
	require.NoError(t, os.MkdirAll(versions, 0o777))
	gomod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	require.NoError(t, err)
	var archive bytes.Buffer
	require.NoError(t, zip.CreateFromDir(&archive, release, dir))
	for name, data := range map[string][]byte{
		"list": []byte(release.Version), release.Version + ".mod": gomod, release.Version + ".zip": archive.Bytes(),
		release.Version + ".info": []byte(`{"Version": "` + release.Version + `"}`),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(versions, name), data, 0o666))
	}
}

package build

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/run/cache"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// The files in an action's folder: the list of archives that the tool may import, and what it writes.
const (
	importConfig = "importcfg"
	outputFile   = "out"
)

// rejectedSuffix ends the name of a cached file that holds a tool's errors in place of its output.
const rejectedSuffix = ".rejected"

// An action is one run of a tool, whose result can be cached.
type action struct {
	name      string            // the result's file name, which holds a hash of all the inputs
	shareable bool              // the result goes in the cache even if the job has a folder of its own
	archives  map[string]string // the files that the tool may import, by import path
	// run runs the tool in dir, which holds importConfig. The tool must write outputFile there.
	run func(dir string) error
}

// cachedOrRun returns the path of an action's result, and runs the action only if no
// earlier run left one. If the tool refuses its input, the error is a [*toolchain.Rejection].
func (j *job) cachedOrRun(a action) (string, error) {
	for _, dir := range slices.Compact([]string{j.cacheDir, j.dir}) {
		file := filepath.Join(dir, a.name)
		if _, ok := cache.Read(file); ok {
			return file, nil
		}
		if output, ok := cache.Read(file + rejectedSuffix); ok {
			return "", &toolchain.Rejection{Output: string(output)}
		}
	}
	file := filepath.Join(j.dir, a.name)
	if a.shareable {
		file = filepath.Join(j.cacheDir, a.name)
	}
	err := j.runAction(a, file)
	rejection, rejected := errors.AsType[*toolchain.Rejection](err)
	if !rejected {
		return file, err
	}
	for importPath, archive := range a.archives {
		_, err := os.Stat(archive)
		if err != nil || strings.Contains(rejection.Output, "could not import "+importPath+" (") {
			return "", fmt.Errorf("the compiled package %s is missing or damaged; remove %s and try again",
				importPath, j.cacheDir)
		}
	}
	// Only an error about a line of source is sure to be the same next time.
	if diagnosticStart.MatchString(rejection.Output) {
		_ = cache.Write(file+rejectedSuffix, []byte(rejection.Output))
	}
	return "", rejection
}

// runAction runs an action in a folder of its own and moves its output to file, which
// therefore appears whole or not at all.
func (j *job) runAction(a action, file string) error {
	if err := j.processors.Acquire(j.ctx, 1); err != nil {
		return err
	}
	defer j.processors.Release(1)
	j.cacheGrew.Store(true)
	dir, err := os.MkdirTemp(filepath.Dir(file), "work-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	var config []byte
	for importPath, archive := range a.archives {
		config = fmt.Appendf(config, "packagefile %s=%s\n", importPath, archive)
		// The compiler is to use a metered copy wherever the source imports the original.
		if original, ok := strings.CutPrefix(importPath, meteredPrefix); ok && filepath.Ext(file) == ".a" {
			config = fmt.Appendf(config, "importmap %s=%s\n", original, importPath)
		}
	}
	if err := writeSources(dir, []source{{importConfig, config}}); err != nil {
		return err
	}
	if err := a.run(dir); err != nil {
		return err
	}
	return cache.Adopt(filepath.Join(dir, outputFile), file)
}

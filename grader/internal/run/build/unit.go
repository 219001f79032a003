package build

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"example.com/huffgrade/grader/internal/run/cache"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// A unit is one package to compile.
type unit struct {
	path     string // its import path
	files    []source
	imports  []string
	standard bool // it is the grader's, or from the standard library, so the course's release does not bind it
	lasting  bool // worth keeping for other submissions
}

type source struct {
	name string
	data []byte
}

// An archive is a compiled unit.
type archive struct {
	path, file, key string
	lasting         bool
	deps            []*archive
}

// compile returns u's archive, or a [*toolchain.Rejection].
func (j *job) compile(u unit, deps []*archive) (*archive, error) {
	a := &archive{path: u.path, deps: deps, lasting: u.lasting}
	language := j.language
	if u.standard {
		language = j.toolchain.GoVersion
	}
	// A worker runs for less time than inlining (-l turns it off) or debug information takes to build.
	flags := []string{"-p", u.path, "-lang=" + language, "-complete", "-nolocalimports", "-dwarf=false", "-l", "-pack"}
	if j.toolchain.GoVersion == "go1.26" {
		// With slices kept on the stack, it miscompiles a named result that is returned after recover.
		flags = append(flags, "-d=variablemakethreshold=0")
	}
	hash := sha256.New()
	fmt.Fprintln(hash, j.toolchain.ID, flags)
	for _, file := range u.files {
		fmt.Fprintf(hash, "%s %d\n%s", file.name, len(file.data), file.data)
	}
	archives := map[string]string{}
	for _, imported := range u.imports {
		if file := j.std[imported]; file != "" {
			archives[imported] = file
		}
	}
	for _, dep := range deps {
		fmt.Fprintln(hash, dep.key)
		archives[dep.path], a.lasting = dep.file, a.lasting && dep.lasting
	}
	a.key = fmt.Sprintf("%x", hash.Sum(nil)[:16])

	var err error
	a.file, err = j.cached(a.key+".a", a.lasting, archives, func(dir string) error {
		args := slices.Concat(flags, []string{"-trimpath", dir, "-importcfg", "importcfg", "-o", "out"})
		for _, file := range u.files {
			if err := os.WriteFile(filepath.Join(dir, file.name), file.data, 0o600); err != nil {
				return err
			}
			args = append(args, "./"+file.name)
		}
		return j.toolchain.Run(j.ctx, j.limits, dir, "compile", args...)
	})
	if err != nil {
		return nil, err
	}
	return a, nil
}

// link returns the program whose main package is main.
func (j *job) link(main *archive) (string, error) {
	archives := maps.Clone(j.std)
	var add func(*archive)
	add = func(a *archive) {
		if archives[a.path] == "" {
			archives[a.path] = a.file
			for _, dep := range a.deps {
				add(dep)
			}
		}
	}
	add(main)
	name := main.key + ".worker"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return j.cached(name, false, archives, func(dir string) error {
		// macOS runs nothing that lacks the UUID which comes from a build id.
		return j.toolchain.Run(j.ctx, j.limits, dir, "link", "-s", "-w", "-buildmode=exe", "-buildid", main.key, "-importcfg", "importcfg", "-o", "out", main.file)
	})
}

// A tool writes the file "out" in dir, where "importcfg" lists what it may import.
type tool func(dir string) error

// cached returns the file with this name, running the tool if no folder has it yet.
func (j *job) cached(name string, lasting bool, archives map[string]string, run tool) (string, error) {
	for _, dir := range slices.Compact([]string{j.cache, j.dir}) {
		file := filepath.Join(dir, name)
		if _, ok := cache.Read(file); ok {
			return file, nil
		}
		if output, ok := cache.Read(file + ".rejected"); ok {
			return "", &toolchain.Rejection{Output: string(output)}
		}
	}
	file := filepath.Join(j.dir, name)
	if lasting {
		file = filepath.Join(j.cache, name)
	}
	err := j.produce(file, archives, run)
	rejection, rejected := errors.AsType[*toolchain.Rejection](err)
	if !rejected {
		return file, err
	}
	for imported, archive := range archives {
		if _, err := os.Stat(archive); err != nil || strings.Contains(rejection.Output, "could not import "+imported+" (") {
			return "", fmt.Errorf("the compiled package %s is missing or damaged; remove %s and try again", imported, j.cache)
		}
	}
	// Only a complaint about a line of source is sure to be the same next time.
	if diagnostic.MatchString(rejection.Output) {
		_ = cache.Write(file+".rejected", []byte(rejection.Output))
	}
	return "", rejection
}

// produce runs a tool in a folder of its own, so that file appears whole or not at all.
func (j *job) produce(file string, archives map[string]string, run tool) error {
	if err := j.processors.Acquire(j.ctx, 1); err != nil {
		return err
	}
	defer j.processors.Release(1)
	j.grew.Store(true)
	dir, err := os.MkdirTemp(filepath.Dir(file), "work-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	var config strings.Builder
	for imported, archive := range archives {
		fmt.Fprintf(&config, "packagefile %s=%s\n", imported, archive)
		if name, ok := strings.CutPrefix(imported, meteredPath); ok && filepath.Ext(file) == ".a" {
			fmt.Fprintf(&config, "importmap %s=%s\n", name, imported)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "importcfg"), []byte(config.String()), 0o600); err != nil {
		return err
	}
	if err := run(dir); err != nil {
		return err
	}
	return cache.Adopt(filepath.Join(dir, "out"), file)
}

// all runs the tasks at once and returns their results in order.
func all[T any](tasks []func() (T, error)) ([]T, error) {
	results, errs := make([]T, len(tasks)), make([]error, len(tasks))
	var group sync.WaitGroup
	for i, task := range tasks {
		group.Go(func() { results[i], errs[i] = task() })
	}
	group.Wait()
	return results, cmp.Or(errs...)
}

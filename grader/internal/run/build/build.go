// Package build turns a submission into worker programs.
//
// It runs the compiler and the linker itself. That is quicker than the go
// command, tells exactly which package failed, and leaves nothing of a student's
// in the user's build cache.
package build

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/cache"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Builder builds submissions to one course, several at once if asked.
type Builder struct {
	course     *course.Course
	toolchain  *toolchain.Toolchain
	limits     toolchain.Limits
	language   string
	fixed      map[string]unit        // the worker's own packages and the given code
	stateful   map[string]bool        // of an exercise's drivers, and under "" of the given code
	copies     map[string]func() unit // the metered standard packages
	parsed     sync.Map               // see standard
	processors *semaphore.Weighted
	slow       func() (done func())

	cache     string
	temporary bool
	grew      atomic.Bool
}

// A Config says where a builder keeps its results, and how it tells the user to wait.
type Config struct {
	// CacheDir is the folder of the cache. If it is empty, the user's cache folder is used.
	CacheDir string
	// ShowActivity is called before the standard library is built, which can take a
	// minute. The function that it returns is called afterwards.
	ShowActivity func() (done func())
}

// New returns a builder for submissions to c. The caller must close it.
func New(c *course.Course, t *toolchain.Toolchain, config Config) (*Builder, error) {
	b := &Builder{
		course: c, toolchain: t, language: c.GoVersion(), slow: config.ShowActivity, stateful: map[string]bool{},
		limits: toolchain.Limits{Time: c.Limits.CompileTime, Memory: c.Limits.CompileMemory},
		// One more, since each spends a part of its turn waiting for files.
		processors: semaphore.NewWeighted(int64(runtime.GOMAXPROCS(0) + 1)),
	}
	if version.Compare(b.language, t.GoVersion) > 0 {
		return nil, fmt.Errorf("the course needs %s, and the Go on the PATH is %s; install a newer one from https://go.dev/dl/", b.language, t.GoVersion)
	}
	b.copies = map[string]func() unit{}
	for _, name := range metered {
		b.copies[meteredPath+name] = sync.OnceValue(func() unit { return b.meteredUnit(name) })
	}
	for dir := range c.API.Packages {
		if c.Exercise(dir) == nil {
			p := inspect.Parse(c, dir, inspect.GivenFiles(c, dir))
			b.stateful[""] = b.stateful[""] || p.Stateful || p.Prints
		} else if drivers := c.HandoutFiles[layout.Driver(dir)]; drivers != nil {
			p := inspect.Parse(c, dir+"_test", []inspect.File{{Source: drivers}})
			b.stateful[dir] = p.Stateful || p.Prints
		}
	}
	var err error
	if b.fixed, err = fixedUnits(c, t); err != nil {
		return nil, err
	}
	b.cache, b.temporary, err = cache.Open(config.CacheDir)
	return b, err
}

// Close tidies the cache.
func (b *Builder) Close() {
	if b.temporary {
		_ = os.RemoveAll(b.cache)
	} else if b.grew.Load() {
		cache.Prune(b.cache)
	}
}

// Scratch makes a folder for Build. The caller removes it; if it is killed
// first, a later Close does.
func (b *Builder) Scratch() (string, error) { return os.MkdirTemp(b.cache, "scratch-") }

// Toolchain identifies the Go that builds.
func (b *Builder) Toolchain() string { return b.toolchain.ID }

// StandardSource returns the folder that holds the source of its standard library.
func (b *Builder) StandardSource() fs.FS { return b.toolchain.Source() }

// GivenIsStateful reports whether a call could leave something in, or print from, the course's own code.
func (b *Builder) GivenIsStateful(exercise string) bool {
	return b.stateful[""] || b.stateful[exercise]
}

// A Target is how one exercise can be run: in Program, or not at all.
type Target struct {
	Program string
	Verdict *report.Case // on every case: failed, or blocked
	// Lacks has the verdict on the cases that need each function or error that is not as in the stub.
	Lacks map[string]*report.Case
}

// Options say how to build.
type Options struct {
	Dir     string                  // for what is made of a student's code; the cache if empty, which WebAssembly cannot use
	Traced  string                  // the exercise that is to tell of each line that it runs, if any
	Linking func(runnable []string) // is called once all is compiled
}

// Build builds the exercises in packages, which must hold all that they import.
func (b *Builder) Build(ctx context.Context, packages inspect.Set, options Options) (map[string]Target, error) {
	j := &job{Builder: b, ctx: ctx, packages: packages, dir: cmp.Or(options.Dir, b.cache), traced: options.Traced,
		tasks: map[string]func() (compiled, error){}, drivers: map[string]func() (compiled, error){}}
	if err := j.findStd(); err != nil {
		return nil, err
	}
	for path, u := range b.fixed {
		j.tasks[path] = sync.OnceValues(func() (compiled, error) { return j.compileFixed(u) })
	}
	for path, u := range b.copies {
		j.tasks[path] = sync.OnceValues(func() (compiled, error) { return j.compileFixed(u()) })
	}
	names := slices.Sorted(maps.Keys(packages))
	for _, name := range names {
		j.tasks[j.pathOf(name)] = sync.OnceValues(func() (compiled, error) { return j.compileExercise(packages[name]) })
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name != layout.Exercise(name) })
	var tasks []func() (compiled, error)
	for _, name := range names {
		if e := b.course.Exercise(name); e.Package.Drivers != nil {
			j.drivers[name] = sync.OnceValues(func() (compiled, error) { return j.compileDrivers(e) })
		}
		tasks = append(tasks, func() (compiled, error) { return j.runnable(name) })
	}
	results, err := all(tasks)
	if err != nil {
		return nil, err
	}

	targets := map[string]Target{}
	var runnable []string
	for i, name := range names {
		targets[name] = Target{Verdict: results[i].verdict, Lacks: results[i].lacks}
		if results[i].verdict == nil {
			runnable = append(runnable, name)
		}
	}
	options.Linking(runnable)
	return targets, j.linkGroups(j.groups(runnable), targets)
}

// A job is one run of Build.
type job struct {
	*Builder
	ctx      context.Context
	packages inspect.Set
	dir      string
	traced   string
	std      map[string]string
	tasks    map[string]func() (compiled, error) // by import path
	drivers  map[string]func() (compiled, error) // by exercise
}

// compiled is a package's archive, or else the student's package for lack of which there is none.
type compiled struct {
	archive *archive
	culprit string
	verdict *report.Case
	lacks   map[string]*report.Case // see Target
	missing []check                 // those of the glue that failed
}

func (j *job) pathOf(dir string) string { return j.course.API.Root + "/" + dir }

func (j *job) findStd() error {
	wanted := map[string]bool{}
	for _, u := range j.fixed {
		for _, imported := range u.imports {
			wanted[imported] = true
		}
	}
	for name, p := range j.packages {
		given := j.course.Exercise(layout.Exercise(name)).Package
		for _, imported := range slices.Concat(given.Imports, cmp.Or(given.Drivers, given).Imports) {
			wanted[imported] = true
		}
		for imported := range p.Imports {
			wanted[imported] = wanted[imported] || p.Refusal == nil
		}
	}
	maps.DeleteFunc(wanted, func(imported string, ok bool) bool { return !ok || j.isOurs(imported) })
	var err error
	j.std, err = j.toolchain.Std(j.ctx, j.cache, slices.Sorted(maps.Keys(wanted)), j.slow)
	return err
}

func (j *job) isOurs(imported string) bool {
	return j.fixed[imported].path != "" || strings.HasPrefix(imported, j.course.API.Root+"/")
}

// deps compiles those of imports that are not in the standard library.
func (j *job) deps(imports []string) (archives []*archive, culprit string, err error) {
	var tasks []func() (compiled, error)
	for _, imported := range slices.Compact(slices.Sorted(slices.Values(imports))) {
		if task := j.tasks[imported]; task != nil {
			tasks = append(tasks, task)
		}
	}
	results, err := all(tasks)
	for _, result := range results {
		if result.archive == nil {
			return nil, result.culprit, err
		}
		archives = append(archives, result.archive)
	}
	return archives, "", err
}

func (j *job) compileFixed(u unit) (compiled, error) {
	deps, culprit, err := j.deps(u.imports)
	if culprit != "" || err != nil {
		return compiled{culprit: culprit}, err
	}
	a, err := j.compile(u, deps)
	rejection, rejected := errors.AsType[*toolchain.Rejection](err)
	if !rejected {
		return compiled{archive: a}, err
	}
	// The adapter is written against an exercise's signatures.
	missing := j.missing(j.course.ExercisesAmong(u.imports))
	if len(missing) == 0 {
		return compiled{}, fmt.Errorf("the course's package %s does not compile:\n%w", u.path, err)
	}
	u.files, u.lasting = slices.Clone(u.files), false
	if salvage(u.files, rejection.Output, missing) {
		return j.compileFixed(u)
	}
	return compiled{culprit: missing[0].exercise}, nil
}

// missing lists what the named packages should declare, and do not.
func (j *job) missing(names []string) (all []check) {
	for _, name := range names {
		result, _ := j.tasks[j.pathOf(name)]()
		all = append(all, result.missing...)
	}
	return all
}

// runnable compiles an exercise, and the drivers and the adapter that its cases need.
func (j *job) runnable(name string) (compiled, error) {
	result, err := j.tasks[j.pathOf(name)]()
	if err == nil && result.verdict == nil && j.drivers[name] != nil {
		var drivers compiled
		drivers, err = j.drivers[name]()
		lacks := map[string]*report.Case{}
		for _, f := range j.course.Exercise(name).Package.Funcs {
			if f.Form == signature.Driver {
				lacks[f.Name] = drivers.verdict
			}
		}
		maps.Copy(lacks, result.lacks)
		result.lacks = lacks
	}
	if err != nil || result.verdict != nil || !j.course.Exercise(name).Package.NeedsAdapter() {
		return result, err
	}
	adapter, err := j.tasks[j.pathOf(signature.AdapterDir)]()
	if err == nil && adapter.archive == nil {
		result.verdict = blocked(adapter.culprit).verdict
	}
	return result, err
}

func blocked(culprit string) compiled {
	return compiled{culprit: culprit, verdict: &report.Case{Status: report.Blocked, Blocker: layout.Exercise(culprit), Detail: report.Detail{
		Message: "this needs the exercise " + layout.Exercise(culprit) + ", which does not build",
	}}}
}

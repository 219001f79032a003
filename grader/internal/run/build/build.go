// Package build turns a submission into worker programs.
//
// It runs the compiler and the linker itself. That is quicker than the go command,
// shows exactly which package failed, and leaves nothing of a student's in the
// user's Go build cache.
package build

import (
	"cmp"
	"context"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"example.com/huffgrade/grader/internal/child"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/analyzer"
	"example.com/huffgrade/grader/internal/run/cache"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Builder builds submissions to one course. It is safe for concurrent use.
type Builder struct {
	// Analyzer reads the types of students' source, within the course's limits on compiling.
	Analyzer *analyzer.Analyzer

	executableID string // identifies the grader, whose instrumentation is part of what it builds
	course       *course.Course
	toolchain    *toolchain.Toolchain
	limits       toolchain.Limits
	goVersion    string // the version that students write in, such as go1.26
	showActivity func() (done func())

	// fixed holds the packages that are the same for every submission, by import path.
	fixed map[string]unit
	// metered returns each step-counting copy of a standard package, by the copy's import path.
	metered map[string]func() unit

	// givenHasEffects means that given code may print or keep state.
	givenHasEffects bool
	// driverHasEffects holds true for each exercise whose drivers may print or keep state.
	driverHasEffects map[string]bool
	// courseLoadsTimeZones means that given code or a driver looks up time zones by name.
	courseLoadsTimeZones bool

	cacheDir         string
	cacheIsTemporary bool
	cacheGrew        atomic.Bool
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
	if version.Compare(c.GoVersion(), t.GoVersion) > 0 {
		return nil, fmt.Errorf("the course needs %s, and the Go on the PATH is %s; "+
			"install a newer one from https://go.dev/dl/", c.GoVersion(), t.GoVersion)
	}
	b := &Builder{
		course:       c,
		toolchain:    t,
		limits:       toolchain.Limits{Time: c.Limits.CompileTime, Memory: c.Limits.CompileMemory},
		goVersion:    c.GoVersion(),
		showActivity: config.ShowActivity,
		metered:      map[string]func() unit{},
	}
	for _, name := range meteredPackages {
		b.metered[meteredPrefix+name] = sync.OnceValue(func() unit { return b.meteredUnit(name) })
	}
	b.findEffectsOfCourseCode()
	b.Analyzer = analyzer.New(c, t.StdSourceDir(), b.limits)
	var err error
	if b.executableID, err = child.ExecutableID(); err != nil {
		return nil, err
	}
	if b.fixed, err = fixedUnits(c, t); err != nil {
		return nil, err
	}
	b.cacheDir, b.cacheIsTemporary, err = cache.Open(config.CacheDir)
	return b, err
}

// findEffectsOfCourseCode sets givenHasEffects, driverHasEffects and courseLoadsTimeZones.
func (b *Builder) findEffectsOfCourseCode() {
	hasEffects := func(name string, files []inspect.File) bool {
		p := inspect.Parse(b.course, name, files)
		b.courseLoadsTimeZones = b.courseLoadsTimeZones || p.LoadsTimeZones
		return p.Stateful || p.Prints
	}
	b.driverHasEffects = map[string]bool{}
	for name := range b.course.API.Packages {
		if b.course.Exercise(name) == nil {
			b.givenHasEffects = hasEffects(name, inspect.GivenFiles(b.course, name)) || b.givenHasEffects
		} else if drivers := b.course.HandoutFiles[layout.Driver(name)]; drivers != nil {
			b.driverHasEffects[name] = hasEffects(name+"_test", []inspect.File{{Source: drivers}})
		}
	}
}

// Close ends the analyzer. It also removes a temporary cache, or prunes a lasting one that this builder added to.
func (b *Builder) Close() {
	b.Analyzer.Close()
	if b.cacheIsTemporary {
		_ = os.RemoveAll(b.cacheDir)
	} else if b.cacheGrew.Load() {
		cache.Prune(b.cacheDir)
	}
}

// Load returns what [Builder.Store] put in the cache under a key, or nil.
func (b *Builder) Load(key string) []byte {
	data, _ := cache.Read(filepath.Join(b.cacheDir, key+".result"))
	return data
}

// Store puts data in the cache under a key, which must be usable as a file name. A failure to write is ignored.
func (b *Builder) Store(key string, data []byte) {
	b.cacheGrew.Store(true)
	_ = cache.Write(filepath.Join(b.cacheDir, key+".result"), data)
}

// TempDir makes a folder for [Options.Dir]. The caller removes it. If the process is
// killed first, a later Close does.
func (b *Builder) TempDir() (string, error) { return os.MkdirTemp(b.cacheDir, "scratch-") }

// ID returns a text that changes whenever the grader itself, or the Go that it builds with, does.
func (b *Builder) ID() string { return b.executableID + " " + b.toolchain.ID }

// StandardSource returns a file system that holds the source of the standard library.
func (b *Builder) StandardSource() fs.FS { return b.toolchain.StdSource() }

// CourseCodeHasEffects reports whether code that the course's author wrote may print, or keep state between
// calls, while the named exercise is graded. That code is the exercise's own drivers, and every package that
// the course gives to students ready-made, whether or not the exercise imports it.
func (b *Builder) CourseCodeHasEffects(exercise string) bool {
	return b.givenHasEffects || b.driverHasEffects[exercise]
}

// A Target is the result of building one exercise. Exactly one of Program and Failure is set.
type Target struct {
	// Program is the path of a worker that has the exercise's functions.
	Program string
	Failure Failure
	// Unusable says why a function or an error variable cannot be used, by its name.
	// The exercise's other functions may still work.
	Unusable map[string]Failure
	// StopsGoTest holds what "go test" would refuse in code that builds. It is set only with [Options.Vet].
	StopsGoTest []Diagnostic
}

// Options say how to build one submission.
type Options struct {
	// Dir is the folder for what is built from the student's code. If it is empty, the
	// cache is used. A WebAssembly build must have a folder.
	Dir string
	// Traced names the exercise, if any, that is to send an event for each line that it runs.
	Traced string
	// Parallelism is how many tools may run at once for this build. Each build has its own
	// allowance, so source that keeps the compiler busy holds up no other submission.
	Parallelism int
	// Vet asks for [Target.StopsGoTest].
	Vet bool
}

// Build builds every exercise in packages, and returns their targets by name. It returns an
// error only if the machine or the course is at fault.
func (b *Builder) Build(ctx context.Context, packages inspect.Set, options Options) (map[string]Target, error) {
	j, err := b.newJob(ctx, packages, options)
	if err != nil {
		return nil, err
	}
	exercises := j.exercises()
	results, err := inParallel(exercises, j.compileForCases)
	if err != nil {
		return nil, err
	}
	targets := map[string]Target{}
	var compiledExercises []string
	for i, name := range exercises {
		target := Target{Failure: results[i].failure, Unusable: results[i].unusable}
		if target.Failure == nil {
			compiledExercises = append(compiledExercises, name)
		}
		if target.Failure == nil && options.Vet {
			target.StopsGoTest = j.stopsGoTest(name, results[i].archive)
		}
		targets[name] = target
	}
	return targets, j.linkGroups(j.groupByInitEffects(compiledExercises), targets)
}

// inParallel calls f on all the items at once, and returns the results in order with the first error.
func inParallel[T, R any](items []T, f func(T) (R, error)) ([]R, error) {
	results := make([]R, len(items))
	errs := make([]error, len(items))
	var group sync.WaitGroup
	for i, item := range items {
		group.Go(func() { results[i], errs[i] = f(item) })
	}
	group.Wait()
	return results, cmp.Or(errs...)
}

package build

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/semaphore"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A job is one run of [Builder.Build]. It compiles each package once, when that is first needed.
type job struct {
	*Builder
	ctx        context.Context
	packages   inspect.Set
	dir        string // where the student's archives and programs go
	traced     string // see Options
	processors *semaphore.Weighted

	standardArchives map[string]string // by import path
	tasks            map[string]task   // by import path
	driverTasks      map[string]task   // by exercise
}

// A task compiles one package the first time that it is called, and then returns the same result.
type task func() (compileResult, error)

// A compileResult is what came of compiling one package.
type compileResult struct {
	archive *archive // nil if the package did not build
	// culprit is the student's package that is at fault if there is no archive.
	culprit string
	failure Failure
	// unusable is as in Target, and unmet lists the requirements that caused it.
	unusable map[string]Failure
	unmet    []call.Requirement
}

// blockedBy returns the result for a package that needs culprit, which did not build.
func blockedBy(culprit string) compileResult {
	return compileResult{culprit: culprit, failure: Blocked{layout.Exercise(culprit)}}
}

// newJob finds the standard packages that are needed, and makes a task for every other package.
func (b *Builder) newJob(ctx context.Context, packages inspect.Set, options Options) (*job, error) {
	j := &job{
		Builder: b, ctx: ctx, packages: packages, dir: cmp.Or(options.Dir, b.cacheDir), traced: options.Traced,
		// One more tool may run than was asked for, since each tool spends some time waiting for files.
		processors: semaphore.NewWeighted(int64(options.Parallelism + 1)),
		tasks:      map[string]task{}, driverTasks: map[string]task{},
	}
	for path, u := range b.fixed {
		j.tasks[path] = sync.OnceValues(func() (compileResult, error) { return j.compileFixed(u) })
	}
	for path, makeUnit := range b.metered {
		j.tasks[path] = sync.OnceValues(func() (compileResult, error) { return j.compileFixed(makeUnit()) })
	}
	for name, p := range packages {
		j.tasks[j.importPath(name)] = sync.OnceValues(func() (compileResult, error) { return j.compileStudent(p) })
		if e := b.course.Exercise(name); e != nil && e.Package.Drivers != nil {
			j.driverTasks[name] = sync.OnceValues(func() (compileResult, error) { return j.compileDrivers(e) })
		}
	}
	var err error
	j.standardArchives, err = b.toolchain.StdArchives(ctx, b.cacheDir, j.standardImports(), b.showActivity)
	return j, err
}

// exercises returns the names of the job's exercises, without their helper packages, sorted.
func (j *job) exercises() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(j.packages)), func(name string) bool {
		return name != layout.Exercise(name)
	})
}

// importPath returns the import path of one of the course's packages.
func (j *job) importPath(pkg string) string { return j.course.API.Root + "/" + pkg }

// resultOf compiles one of the course's packages, if that has not been done, and returns the result.
func (j *job) resultOf(pkg string) (compileResult, error) { return j.tasks[j.importPath(pkg)]() }

// standardImports returns the imports of all the job's packages that must be in the standard library, sorted.
func (j *job) standardImports() []string {
	var imports []string
	if j.courseLoadsTimeZones {
		imports = append(imports, timeZonesPath)
	}
	for _, u := range j.fixed {
		imports = append(imports, u.imports...)
	}
	for name, p := range j.packages {
		stub := j.course.Exercise(layout.Exercise(name)).Package
		imports = slices.Concat(imports, stub.Imports, cmp.Or(stub.Drivers, stub).Imports)
		if p.Refusal == nil {
			imports = slices.AppendSeq(imports, maps.Keys(p.Imports))
		}
		if p.LoadsTimeZones {
			imports = append(imports, timeZonesPath)
		}
	}
	return sortedSet(slices.DeleteFunc(imports, j.isCourseOrWorker))
}

// sortedSet returns the distinct strings of a list, sorted.
func sortedSet(list []string) []string { return slices.Compact(slices.Sorted(slices.Values(list))) }

// isCourseOrWorker reports whether an import path belongs to the course or to the worker's own code.
func (j *job) isCourseOrWorker(importPath string) bool {
	return j.fixed[importPath].path != "" || strings.HasPrefix(importPath, j.course.API.Root+"/")
}

// compileImports compiles the imports that are not in the standard library, and returns their
// archives. If one does not build, it returns the student's package that is at fault instead.
func (j *job) compileImports(imports []string) (archives []*archive, culprit string, err error) {
	own := slices.DeleteFunc(sortedSet(imports), func(importPath string) bool { return j.tasks[importPath] == nil })
	results, err := inParallel(own, func(importPath string) (compileResult, error) { return j.tasks[importPath]() })
	for _, result := range results {
		if result.archive == nil {
			return nil, result.culprit, err
		}
		archives = append(archives, result.archive)
	}
	return archives, "", err
}

// compileFixed compiles a package that the student did not write. The adapter is written against
// an exercise's signatures, so any of its functions that needs an unmet requirement is left out.
// If the compiler runs out of time or memory, the error is a [*toolchain.Rejection].
func (j *job) compileFixed(u unit) (compileResult, error) {
	deps, culprit, err := j.compileImports(u.imports)
	if culprit != "" || err != nil {
		return compileResult{culprit: culprit}, err
	}
	a, err := j.compile(u, deps)
	rejection, rejected := errors.AsType[*toolchain.Rejection](err)
	if !rejected || rejection.AtLimit {
		return compileResult{archive: a}, err
	}
	unmet := j.unmetRequirements(j.course.ExercisesAmong(u.imports))
	if len(unmet) == 0 {
		return compileResult{}, fmt.Errorf("the course's package %s does not compile:\n%w", u.path, err)
	}
	u.files = slices.Clone(u.files)
	u.shareable = false
	if disableFunctions(u.files, rejection.Output, unmet) {
		return j.compileFixed(u)
	}
	return compileResult{culprit: unmet[0].Exercise}, nil
}

// unmetRequirements lists what the named packages should declare as their stubs do, and do not.
func (j *job) unmetRequirements(names []string) (all []call.Requirement) {
	for _, name := range names {
		result, _ := j.resultOf(name)
		all = append(all, result.unmet...)
	}
	return all
}

// compileForCases compiles an exercise, and the drivers and the adapter that its cases need.
func (j *job) compileForCases(exercise string) (compileResult, error) {
	result, err := j.compileWithCourseCode(exercise)
	if failure := overLimit(err); failure != nil {
		return compileResult{culprit: exercise, failure: failure}, nil
	}
	return result, err
}

// overLimit returns an [OverLimit] if err says that a tool ran out of time or memory, or else nil.
func overLimit(err error) Failure {
	if rejection, ok := errors.AsType[*toolchain.Rejection](err); ok && rejection.AtLimit {
		return OverLimit{rejection.Output}
	}
	return nil
}

// compileWithCourseCode does the work of compileForCases, but returns an
// error if the course's own code takes more time or memory than is allowed.
func (j *job) compileWithCourseCode(exercise string) (compileResult, error) {
	result, err := j.resultOf(exercise)
	if err != nil || result.failure != nil {
		return result, err
	}
	stub := j.course.Exercise(exercise).Package
	if compileDrivers := j.driverTasks[exercise]; compileDrivers != nil {
		drivers, err := compileDrivers()
		if err != nil {
			return result, err
		}
		unusable := map[string]Failure{}
		for _, f := range stub.Funcs {
			if f.Form == signature.Driver {
				unusable[f.Name] = drivers.failure
			}
		}
		maps.Copy(unusable, result.unusable)
		result.unusable = unusable
	}
	if !stub.NeedsAdapter() {
		return result, nil
	}
	adapter, err := j.resultOf(signature.AdapterDir)
	if err == nil && adapter.archive == nil {
		result.failure = blockedBy(adapter.culprit).failure
	}
	return result, err
}

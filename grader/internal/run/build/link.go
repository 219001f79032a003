package build

import (
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// groupByInitEffects divides exercises into groups that can share a worker: those that depend on the
// same packages with init effects. No init function then runs beside an exercise that does not import it.
func (j *job) groupByInitEffects(exercises []string) [][]string {
	groups := map[string][]string{}
	for _, name := range exercises {
		key := strings.Join(j.packages.WithInitEffects(name), " ")
		groups[key] = append(groups[key], name)
	}
	return slices.Collect(maps.Values(groups))
}

// linkGroups links a worker for each group of exercises, and records it in their targets. If
// a group does not link, each of its exercises is linked alone, to find those at fault.
func (j *job) linkGroups(groups [][]string, targets map[string]Target) error {
	linked, err := inParallel(groups, j.linkGroup)
	if err != nil {
		return err
	}
	var retryAlone [][]string
	for i, group := range groups {
		for _, name := range group {
			target := targets[name]
			target.Program = linked[i].Program
			target.Failure = linked[i].Failure
			targets[name] = target
			if linked[i].Failure != nil && len(group) > 1 {
				retryAlone = append(retryAlone, []string{name})
			}
		}
	}
	if len(retryAlone) == 0 {
		return nil
	}
	return j.linkGroups(retryAlone, targets)
}

// linkGroup links one worker that has the exercises, with their drivers and the adapter.
func (j *job) linkGroup(exercises []string) (Target, error) {
	var imports []string
	var drivers []*archive
	for _, name := range exercises {
		imports = append(imports, j.importPath(name))
		if j.course.Exercise(name).Package.NeedsAdapter() {
			imports = append(imports, j.importPath(signature.AdapterDir))
		}
		if compileDrivers := j.driverTasks[name]; compileDrivers != nil {
			if result, _ := compileDrivers(); result.archive != nil {
				imports = append(imports, result.archive.path)
				drivers = append(drivers, result.archive)
			}
		}
	}
	if j.courseLoadsTimeZones {
		imports = append(imports, timeZonesPath)
	}
	main := mainUnit(sortedSet(imports))
	deps, _, err := j.compileImports(main.imports)
	if err != nil {
		return Target{}, err
	}
	program, err := j.link(main, append(deps, drivers...))
	if failure := overLimit(err); failure != nil {
		return Target{Failure: failure}, nil
	}
	if rejection, ok := errors.AsType[*toolchain.Rejection](err); ok {
		return Target{Failure: LinkError{rejection.Output}}, nil
	}
	return Target{Program: program}, err
}

// link compiles a main package and links it. It returns the program's path, or a [*toolchain.Rejection].
func (j *job) link(mainPackage unit, deps []*archive) (string, error) {
	main, err := j.compile(mainPackage, deps)
	if err != nil {
		return "", err
	}
	archives := maps.Clone(j.standardArchives)
	main.addWithDeps(archives)
	name := main.key + ".worker"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	program, err := j.cachedOrRun(action{name: name, archives: archives, run: func(dir string) error {
		// macOS runs no program that lacks the UUID which comes from a build id.
		return j.toolchain.Run(j.ctx, j.limits, dir, "link",
			"-s", "-w", "-buildmode=exe", "-buildid", main.key, "-importcfg", importConfig, "-o", outputFile, main.file)
	}})
	if err == nil && j.toolchain.System == toolchain.Wasm {
		err = j.precompile(program)
	}
	return program, err
}

// precompile turns a WebAssembly program into machine code once, for all the processes that will run it.
func (j *job) precompile(program string) error {
	limited, cancel := context.WithTimeout(j.ctx, sandbox.WasmSlowdown*j.limits.Time)
	defer cancel()
	err := sandbox.Precompile(limited, program)
	if err != nil && j.ctx.Err() == nil && limited.Err() != nil {
		return &toolchain.Rejection{Output: "it takes too long to make ready", AtLimit: true}
	}
	return err
}

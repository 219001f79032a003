package build

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// groups lets exercises share a worker only if they import the same restless
// packages, so that no init ever runs beside an exercise that does not import it.
func (j *job) groups(exercises []string) [][]string {
	groups := map[string][]string{}
	for _, name := range exercises {
		key := strings.Join(j.packages.WithInitEffects(name), " ")
		groups[key] = append(groups[key], name)
	}
	return slices.Collect(maps.Values(groups))
}

// linkGroups links a worker for each group. If one will not link, each of its
// exercises gets a worker of its own, to find those at fault.
func (j *job) linkGroups(groups [][]string, targets map[string]Target) error {
	var tasks []func() (Target, error)
	for _, group := range groups {
		tasks = append(tasks, func() (Target, error) { return j.linkGroup(group) })
	}
	results, err := all(tasks)
	if err != nil {
		return err
	}
	var apart [][]string
	for i, group := range groups {
		for _, name := range group {
			targets[name] = Target{results[i].Program, results[i].Verdict, targets[name].Lacks}
			if results[i].Verdict != nil && len(group) > 1 {
				apart = append(apart, []string{name})
			}
		}
	}
	if len(apart) == 0 {
		return nil
	}
	return j.linkGroups(apart, targets)
}

func (j *job) linkGroup(exercises []string) (Target, error) {
	var imports []string
	var drivers []*archive
	for _, name := range exercises {
		if imports = append(imports, j.pathOf(name)); j.course.Exercise(name).Package.NeedsAdapter() {
			imports = append(imports, j.pathOf(signature.AdapterDir))
		}
		if task := j.drivers[name]; task != nil {
			if result, _ := task(); result.archive != nil {
				imports, drivers = append(imports, result.archive.path), append(drivers, result.archive)
			}
		}
	}
	main := mainUnit(slices.Compact(slices.Sorted(slices.Values(imports))))
	deps, _, err := j.deps(main.imports)
	if err != nil {
		return Target{}, err
	}
	a, err := j.compile(main, append(deps, drivers...))
	program := ""
	if err == nil {
		program, err = j.link(a)
	}
	if err == nil && j.toolchain.System == toolchain.Wasm {
		err = j.translate(program)
	}
	if rejection, ok := errors.AsType[*toolchain.Rejection](err); ok {
		verdict := failure("the linker refused it: " + rejection.Output)
		verdict.Uncertain = true
		return Target{Verdict: verdict}, nil
	}
	return Target{Program: program}, err
}

// translate makes machine code of a WebAssembly program once, for all its processes.
func (j *job) translate(program string) error {
	limited, cancel := context.WithTimeout(j.ctx, sandbox.WasmSlowdown*j.limits.Time)
	defer cancel()
	err := sandbox.Precompile(limited, program)
	if err != nil && j.ctx.Err() == nil && limited.Err() != nil {
		return &toolchain.Rejection{Output: "it takes too long to make ready", AtLimit: true}
	}
	return err
}

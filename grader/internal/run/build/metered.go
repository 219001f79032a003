package build

import (
	"maps"
	"slices"
	"sync"

	"example.com/huffgrade/grader/internal/guest"
	"example.com/huffgrade/grader/internal/run/instrument"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// The standard packages that scan and move a caller's items. A student's code gets
// copies of them that count steps, so that work is the same wherever it is done.
var metered = []string{"slices", "sort"}

const meteredPath = guest.ImportPath + "/std/"

// withMetered returns imports with the copies in place of their originals.
func withMetered(imports []string) []string {
	out := []string{instrument.MeterPath}
	for _, imported := range imports {
		if slices.Contains(metered, imported) {
			imported = meteredPath + imported
		}
		out = append(out, imported)
	}
	return out
}

// standard parses a package of the standard library, once.
func (b *Builder) standard(name string) *inspect.Package {
	parse, _ := b.parsed.LoadOrStore(name, sync.OnceValue(func() *inspect.Package {
		return inspect.Parse(b.course, "std/"+name, inspect.ReadDir(b.toolchain.Source(), name))
	}))
	return parse.(func() *inspect.Package)()
}

func (b *Builder) meteredUnit(name string) unit {
	p := b.standard(name)
	u := unit{path: meteredPath + name, standard: true, lasting: true, imports: withMetered(slices.Collect(maps.Keys(p.Imports)))}
	for i, file := range p.Files {
		u.files = append(u.files, source{file.Name, instrument.Plan{Meter: "stepMeter"}.File(p, i)})
	}
	return u
}

// Checker returns one that reads this toolchain's standard library.
func (b *Builder) Checker(packages inspect.Set) typed.Checker {
	return typed.Checker{Course: b.course, Packages: packages, Standard: b.standard}
}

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

// meteredPackages are the standard packages that scan and move a caller's items. A student's code
// gets copies of them that count steps, so that work costs the same wherever it is done.
var meteredPackages = []string{"slices", "sort"}

// meteredPrefix comes before a standard package's name in the import path of its metered copy.
const meteredPrefix = guest.ImportPath + "/std/"

// withMeteredCopies returns imports with each metered package replaced by its copy, and with the meter added.
func withMeteredCopies(imports []string) []string {
	replaced := []string{instrument.MeterPath}
	for _, importPath := range imports {
		if slices.Contains(meteredPackages, importPath) {
			importPath = meteredPrefix + importPath
		}
		replaced = append(replaced, importPath)
	}
	return replaced
}

// parseStandard returns a parsed package of the standard library. It parses each package only once.
func (b *Builder) parseStandard(importPath string) *inspect.Package {
	parse, _ := b.parsedStandard.LoadOrStore(importPath, sync.OnceValue(func() *inspect.Package {
		return inspect.Parse(b.course, "std/"+importPath, inspect.ReadDir(b.toolchain.StdSource(), importPath))
	}))
	return parse.(func() *inspect.Package)()
}

// meteredUnit returns the step-counting copy of a standard package.
func (b *Builder) meteredUnit(importPath string) unit {
	p := b.parseStandard(importPath)
	u := unit{
		path:         meteredPrefix + importPath,
		imports:      withMeteredCopies(slices.Collect(maps.Keys(p.Imports))),
		anyGoVersion: true,
		shareable:    true,
	}
	for i, file := range p.Files {
		u.files = append(u.files, source{file.Name, instrument.Plan{Meter: "stepMeter"}.File(p, i)})
	}
	return u
}

// Checker returns a type checker for packages, which reads this builder's standard library.
func (b *Builder) Checker(packages inspect.Set) typed.Checker {
	return typed.Checker{Course: b.course, Packages: packages, Standard: b.parseStandard}
}

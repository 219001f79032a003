package build

import (
	"go/parser"
	"go/token"
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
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

// meteredUnit returns the step-counting copy of a standard package.
func (b *Builder) meteredUnit(importPath string) unit {
	files := inspect.ReadDir(b.toolchain.StdSource(), importPath)
	u := unit{path: meteredPrefix + importPath, anyGoVersion: true, shareable: true}
	for _, file := range files {
		syntax, _ := parser.ParseFile(token.NewFileSet(), file.Name, file.Source, parser.ImportsOnly)
		u.files = append(u.files, source{file.Name, file.Source})
		u.imports = append(u.imports, signature.Imports(syntax)...)
	}
	u.imports = withMeteredCopies(u.imports)
	// The standard library is trusted, so it can be type-checked in this process.
	u.instrument = func() (instrumented []source, _ error) {
		parsed := inspect.ParseSyntax(importPath, files)
		program := typed.Program{Packages: map[string]*inspect.Package{importPath: parsed}}
		for i, data := range (instrument.Plan{Meter: "stepMeter"}).Files(program.Package(importPath)) {
			instrumented = append(instrumented, source{files[i].Name, data})
		}
		return instrumented, nil
	}
	return u
}

package build

import (
	"cmp"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

const servePath = guest.ImportPath + "/serve"

// fixedUnits returns the packages that are the same in every worker, by import path.
func fixedUnits(c *course.Course, t *toolchain.Toolchain) (map[string]unit, error) {
	units := map[string]unit{}
	add := func(importPath, name string, data []byte) error {
		file, err := parser.ParseFile(token.NewFileSet(), name, data, parser.ImportsOnly)
		if err != nil {
			return err
		}
		u := units[importPath]
		u.standard = strings.HasPrefix(importPath, guest.ImportPath)
		u.path, u.lasting, u.files = importPath, true, append(u.files, source{name, data})
		u.imports = append(u.imports, signature.Imports(file)...)
		units[importPath] = u
		return nil
	}

	names, _ := fs.Glob(guest.Source, "*/*.go")
	for _, name := range names {
		data, _ := guest.Source.ReadFile(name)
		if strings.HasSuffix(name, "_test.go") || !inspect.BuildsFor(t.System, t.GoVersion, path.Base(name), data) {
			continue
		}
		if err := add(guest.ImportPath+"/"+path.Dir(name), path.Base(name), data); err != nil {
			return nil, err
		}
	}
	for dir, pkg := range c.API.Packages {
		if c.Exercise(dir) != nil {
			continue
		}
		for _, file := range append(inspect.GivenFiles(c, dir), inspect.File{Name: glueFile, Source: givenGlue(c.API, pkg)}) {
			if err := add(c.API.Root+"/"+dir, file.Name, file.Source); err != nil {
				return nil, err
			}
		}
	}
	return units, nil
}

// givenGlue registers a given package's errors and adapters as it initialises,
// which is before a student's code could assign to them.
func givenGlue(api *signature.API, pkg *signature.Package) []byte {
	out := fmt.Appendf(nil, "package %s\nimport glueServe %q\nvar _ = glueServe.AddError\nfunc init() {\n", pkg.Name, servePath)
	for _, name := range pkg.Errors {
		out = fmt.Appendf(out, "glueServe.AddError(%q, %[1]s)\n", name)
	}
	if pkg.Dir == signature.AdapterDir {
		for _, x := range api.Adapters {
			out = fmt.Appendf(out, "glueServe.AddAdapter(Build%s, Read%[1]s, %s)\n", x, cmp.Or(api.ShowFunc(x), "nil"))
		}
	}
	return append(out, "}\n"...)
}

// mainUnit returns the main package of a worker for these packages.
func mainUnit(imports []string) unit {
	u := unit{path: "main", imports: imports}
	out := fmt.Appendf(nil, "package main\nimport %q\n", servePath)
	for _, imported := range u.imports {
		out = fmt.Appendf(out, "import _ %q\n", imported)
	}
	u.imports = append(u.imports, servePath)
	u.files = []source{{"main.go", append(out, "func main() { serve.Serve() }\n"...)}}
	return u
}

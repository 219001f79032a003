package build

import (
	"cmp"
	"errors"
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

// servePath is the import path of the package that answers the grader inside a worker.
const servePath = guest.ImportPath + "/serve"

// startFile is added to package serve. Every package of a student's imports serve, so
// this confines the process before any of them initializes.
var startFile = source{"start.go", []byte("package serve\nfunc init() { Start() }\n")}

// fixedUnits returns the packages that are the same in every worker, by import path:
// the worker's own code and the course's given code.
func fixedUnits(c *course.Course, t *toolchain.Toolchain) (map[string]unit, error) {
	units := map[string]unit{}
	var errs []error
	add := func(importPath string, file source) {
		syntax, err := parser.ParseFile(token.NewFileSet(), file.name, file.data, parser.ImportsOnly)
		if err != nil {
			errs = append(errs, err)
			return
		}
		u := units[importPath]
		u.path = importPath
		u.files = append(u.files, file)
		u.imports = append(u.imports, signature.Imports(syntax)...)
		u.anyGoVersion = strings.HasPrefix(importPath, guest.ImportPath)
		u.shareable = true
		units[importPath] = u
	}

	names, _ := fs.Glob(guest.Source, "*/*.go")
	for _, name := range names {
		data, _ := guest.Source.ReadFile(name)
		if !strings.HasSuffix(name, "_test.go") && inspect.BuildsFor(t.System, t.GoVersion, path.Base(name), data) {
			add(guest.ImportPath+"/"+path.Dir(name), source{path.Base(name), data})
		}
	}
	add(servePath, startFile)
	for name, pkg := range c.API.Packages {
		if c.Exercise(name) != nil {
			continue
		}
		for _, file := range inspect.GivenFiles(c, name) {
			add(c.API.Root+"/"+name, source{file.Name, file.Source})
		}
		add(c.API.Root+"/"+name, source{glueFile, givenGlue(c.API, pkg)})
	}
	return units, errors.Join(errs...)
}

// givenGlue returns a file that registers a given package's errors and adapters as it
// initializes, which is before a student's code could assign to them.
func givenGlue(api *signature.API, pkg *signature.Package) []byte {
	var statements []string
	for _, name := range pkg.Errors {
		statements = append(statements, fmt.Sprintf("AddError(%q, %[1]s)", name))
	}
	if pkg.Dir == signature.AdapterDir {
		for _, name := range api.Adapters {
			show := cmp.Or(api.ShowFunc(name), "nil")
			statements = append(statements, fmt.Sprintf("AddAdapter(Build%s, Read%[1]s, %s)", name, show))
		}
	}
	return registrationFile(pkg.Name, statements)
}

// registrationFile returns a file of the named package whose init function makes these calls of package serve.
func registrationFile(pkg string, calls []string) []byte {
	const header = "package %s\nimport glueServe %q\nvar _ = glueServe.AddFunc\nfunc init() {\n"
	out := fmt.Appendf(nil, header, pkg, servePath)
	for _, call := range calls {
		out = fmt.Appendf(out, "glueServe.%s\n", call)
	}
	return append(out, "}\n"...)
}

// mainUnit returns the main package of a worker that has the packages with these import paths.
func mainUnit(imports []string) unit {
	out := fmt.Appendf(nil, "package main\nimport %q\n", servePath)
	for _, importPath := range imports {
		out = fmt.Appendf(out, "import _ %q\n", importPath)
	}
	out = append(out, "func main() { serve.Serve() }\n"...)
	return unit{path: "main", imports: append(imports, servePath), files: []source{{"main.go", out}}}
}

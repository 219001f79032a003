package stubs

import (
	"errors"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
)

// generateStubs returns the file that students start each exercise from, keyed by its path from the top of the
// course. module is the course's module path, and sources holds the files of all the solutions and of the given
// code, by path. If an exercise fails, its entry is nil and the others are still generated; the errors are joined.
func generateStubs(module string, exercises []string, sources map[string][]byte) (map[string][]byte, error) {
	stubs := map[string][]byte{}
	var errs []error
	for _, exercise := range exercises {
		stub, err := generateStub(exercise, module, sources)
		stubs[layout.Stub(exercise)] = stub
		errs = append(errs, err)
	}
	return stubs, errors.Join(errs...)
}

// generateStub returns the file that a student starts an exercise from. The file has the solution's
// exported declarations and their comments, but no function bodies, unexported fields or computed
// values. It also has the unexported types and constants that those declarations need.
func generateStub(exercise, module string, sources map[string][]byte) ([]byte, error) {
	s, err := loadSolution(exercise, module, sources)
	if err != nil {
		return nil, err
	}
	b := &stubBuilder{
		solution:        s,
		neededNames:     map[string]bool{},
		neededMethods:   map[string]bool{},
		inferredImports: map[string]string{},
	}
	header, err := b.header()
	if err != nil {
		return nil, err
	}
	declarations, err := b.declarationsAndDependencies(header)
	if err != nil {
		return nil, err
	}
	imports, err := b.importSpecs()
	if err != nil {
		return nil, err
	}
	return format.Source([]byte(header + importDeclaration(imports) + declarations))
}

// A stubBuilder writes the source of a stub from the source of a solution.
type stubBuilder struct {
	*solution

	// neededNames holds the names of the types, constants and imported packages that the stub has
	// been found to need, whether or not they are exported.
	neededNames map[string]bool
	// neededMethods holds the names of the methods that the stub's interfaces require.
	neededMethods map[string]bool
	// inferredImports maps package names to import paths, for the types that the stub writes out
	// but the solution leaves to type inference.
	inferredImports map[string]string
	// err is set if the type of a variable could not be worked out.
	err error
}

// header returns the start of the stub: the package comments of all the solution's files, and the
// package clause. It returns an error if a file's package is not named after the exercise.
func (b *stubBuilder) header() (string, error) {
	var doc strings.Builder
	for _, file := range b.files {
		if file.Name.Name != b.exercise {
			return "", b.errorAt(file.Package, "this says package %s; it must say package %s",
				file.Name.Name, b.exercise)
		}
		if file.Doc != nil {
			doc.WriteString(b.text(file.Doc.Pos(), file.Doc.End()) + "\n")
		}
	}
	return doc.String() + "package " + b.exercise + "\n\n", nil
}

// declarationsAndDependencies returns the source of all the stub's declarations: the exported ones,
// and the unexported ones that they depend on. Each round adds the declarations that the previous
// round's source referred to, until a round refers to nothing new. header is the start of the stub.
func (b *stubBuilder) declarationsAndDependencies(header string) (string, error) {
	for {
		var source strings.Builder
		for _, file := range b.files {
			for _, decl := range file.Decls {
				if text := b.declaration(decl); text != "" {
					source.WriteString(text + "\n\n")
				}
			}
		}
		if b.err != nil {
			return "", b.err
		}
		known := b.dependencyCount()
		if err := b.recordDependencies(header + source.String()); err != nil {
			return "", err
		}
		if b.dependencyCount() == known {
			return source.String(), nil
		}
	}
}

// dependencyCount returns the number of names and methods that the stub is known to need.
func (b *stubBuilder) dependencyCount() int { return len(b.neededNames) + len(b.neededMethods) }

// recordDependencies parses an unfinished stub. It adds the names that the stub uses but does not
// declare to b.neededNames, and the methods of the stub's interfaces to b.neededMethods. It returns
// an error if the stub needs an unexported variable or function, which students are never given.
func (b *stubBuilder) recordDependencies(source string) error {
	stub, err := parser.ParseFile(token.NewFileSet(), b.exercise+".go", source, 0)
	if err != nil {
		return err
	}
	for _, name := range stub.Unresolved {
		b.neededNames[name.Name] = true
		switch object := b.pkg.Scope().Lookup(name.Name).(type) {
		case *types.Var, *types.Func:
			return b.errorAt(object.Pos(), "an exported type or constant depends on %s, which students are not given; "+
				"write its value there instead", name.Name)
		}
	}
	for node := range ast.Preorder(stub) {
		if iface, ok := node.(*ast.InterfaceType); ok {
			for _, method := range iface.Methods.List {
				for _, name := range signature.FieldNames(method) {
					b.neededMethods[name.Name] = true
				}
			}
		}
	}
	return nil
}

package workspace

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/textfile"
)

// addStubs puts the declarations of a stub that an answer lacks in a file of their own, beside it.
func addStubs(workspace, stubFile string, stub []byte, changes *Changes) error {
	dir := filepath.Join(workspace, path.Dir(stubFile))
	has := map[string]bool{}
	for _, name := range sourceIn(dir) {
		data, _ := os.ReadFile(filepath.Join(dir, name))
		file, err := parser.ParseFile(token.NewFileSet(), name, textfile.Clean(data), parser.SkipObjectResolution)
		if err != nil {
			return nil // what it declares cannot be told
		}
		for _, decl := range file.Decls {
			for _, name := range namesOf(decl) {
				has[name] = true
			}
		}
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, stubFile, stub, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	var body, imports []byte
	for _, text := range lacking(file, has, func(from, to token.Pos) string {
		return string(stub[fset.Position(from).Offset:fset.Position(to).Offset])
	}) {
		body = fmt.Appendf(body, "\n%s\n", text)
	}
	if body == nil {
		return nil
	}
	added, _ := parser.ParseFile(token.NewFileSet(), "", "package p\n"+string(body), 0)
	for _, spec := range file.Imports {
		if name := signature.ImportName(spec); slices.ContainsFunc(added.Unresolved, func(used *ast.Ident) bool { return used.Name == name }) {
			imports = fmt.Appendf(imports, "\nimport %s\n", stub[fset.Position(spec.Pos()).Offset:fset.Position(spec.End()).Offset])
		}
	}
	name := "added.go"
	for n := 2; slices.Contains(sourceIn(dir), name); n++ {
		name = fmt.Sprintf("added%d.go", n)
	}
	changes.Added = append(changes.Added, path.Join(path.Dir(stubFile), name))
	return textfile.Write(filepath.Join(dir, name), slices.Concat([]byte("package "+file.Name.Name+"\n"), imports, body))
}

func namesOf(decl ast.Decl) (names []string) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		names = []string{signature.NameOf(decl)}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			names = append(names, inspect.NamesIn(spec)...)
		}
	}
	return names
}

// lacking returns the text of each declaration whose names are not had. Of a group of constants it is all or none.
func lacking(stub *ast.File, has map[string]bool, text func(from, to token.Pos) string) (all []string) {
	lacks := func(names []string) bool {
		return names != nil && !slices.ContainsFunc(names, func(name string) bool { return has[name] })
	}
	for _, decl := range stub.Decls {
		from, to := decl.Pos(), decl.End()
		group, isGroup := decl.(*ast.GenDecl)
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Doc != nil {
			from = fn.Doc.Pos()
		} else if isGroup && group.Doc != nil {
			from = group.Doc.Pos()
		}
		if lacks(namesOf(decl)) {
			all = append(all, text(from, to))
		} else if isGroup && group.Tok != token.CONST {
			for _, spec := range group.Specs {
				if lacks(inspect.NamesIn(spec)) {
					all = append(all, group.Tok.String()+" "+text(spec.Pos(), spec.End()))
				}
			}
		}
	}
	return all
}

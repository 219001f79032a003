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
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/srcedit"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/textfile"
)

// addMissingStubs writes the declarations of stub that the student's answer lacks to a new
// file beside stubPath, and returns the new file's path in the workspace. It returns "" and
// writes nothing if the answer lacks nothing, or has a syntax error that hides what it declares.
func addMissingStubs(workspace, stubPath string, stub []byte) (string, error) {
	dir := filepath.Join(workspace, path.Dir(stubPath))
	declared, ok := namesDeclaredIn(dir)
	if !ok {
		return "", nil
	}
	source, err := missingStubsFile(stubPath, stub, declared)
	if err != nil || source == "" {
		return "", err
	}
	existing := sourceFiles(dir)
	name := "added.go"
	for n := 2; slices.Contains(existing, name); n++ {
		name = fmt.Sprintf("added%d.go", n)
	}
	return path.Join(path.Dir(stubPath), name), textfile.Write(filepath.Join(dir, name), []byte(source))
}

// A nameSet holds the top-level names that a package declares. A method is named with its type.
type nameSet map[string]bool

// lacksAll reports whether there is at least one name, and none of the names is in the set.
func (s nameSet) lacksAll(names []string) bool {
	return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return s[name] })
}

// namesDeclaredIn returns the names that the source files in dir declare. It returns false
// if a file cannot be read or parsed.
func namesDeclaredIn(dir string) (nameSet, bool) {
	declared := nameSet{}
	for _, filename := range sourceFiles(dir) {
		data, _ := os.ReadFile(filepath.Join(dir, filename))
		file, err := parser.ParseFile(token.NewFileSet(), filename, textfile.Clean(data), parser.SkipObjectResolution)
		if err != nil {
			return nil, false
		}
		for _, decl := range file.Decls {
			for _, name := range namesOf(decl) {
				declared[name] = true
			}
		}
	}
	return declared, true
}

// namesOf returns the names that one declaration declares.
func namesOf(decl ast.Decl) []string {
	var names []string
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		names = append(names, signature.NameOf(decl))
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			names = append(names, inspect.NamesIn(spec)...)
		}
	}
	return names
}

// missingStubsFile returns the source of a Go file that holds each declaration of stub whose
// names are not in declared, and the imports that those need. It returns "" if there are none.
func missingStubsFile(stubPath string, stub []byte, declared nameSet) (string, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, stubPath, stub, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return "", err
	}
	editor := srcedit.New(fset, file, stub)
	var missing []string
	for _, decl := range file.Decls {
		missing = append(missing, missingParts(editor, decl, declared)...)
	}
	if len(missing) == 0 {
		return "", nil
	}

	parts := []string{"package " + file.Name.Name}
	used := unresolvedNames(missing)
	for _, spec := range file.Imports {
		if used[signature.ImportName(spec)] {
			parts = append(parts, "import "+editor.Text(spec.Pos(), spec.End()))
		}
	}
	return strings.Join(append(parts, missing...), "\n\n") + "\n", nil
}

// missingParts returns the source of the parts of decl whose names are not in declared, each
// as a declaration of its own. If all of decl is missing, its doc comment is included. A group
// of constants is never split, because a constant's value can depend on its place in the group.
func missingParts(editor *srcedit.Editor, decl ast.Decl, declared nameSet) []string {
	if declared.lacksAll(namesOf(decl)) {
		return []string{editor.Text(startWithDoc(decl), decl.End())}
	}
	group, isGroup := decl.(*ast.GenDecl)
	if !isGroup || group.Tok == token.CONST {
		return nil
	}
	var parts []string
	for _, spec := range group.Specs {
		if declared.lacksAll(inspect.NamesIn(spec)) {
			parts = append(parts, group.Tok.String()+" "+editor.Text(spec.Pos(), spec.End()))
		}
	}
	return parts
}

// startWithDoc returns the position of decl's doc comment, or of decl if it has no doc comment.
func startWithDoc(decl ast.Decl) token.Pos {
	var doc *ast.CommentGroup
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		doc = decl.Doc
	case *ast.GenDecl:
		doc = decl.Doc
	}
	if doc == nil {
		return decl.Pos()
	}
	return doc.Pos()
}

// unresolvedNames returns the names that the source of some declarations uses without declaring
// them. These include the names of the imported packages that the declarations need.
func unresolvedNames(declarations []string) nameSet {
	file, _ := parser.ParseFile(token.NewFileSet(), "", "package p\n"+strings.Join(declarations, "\n"), 0)
	names := nameSet{}
	for _, ident := range file.Unresolved {
		names[ident.Name] = true
	}
	return names
}

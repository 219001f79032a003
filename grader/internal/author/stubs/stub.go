package stubs

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
)

// stubOf returns what a student starts from: the solution's exported
// declarations and their comments, with no bodies and no private fields.
func stubOf(name string, files map[string][]byte) ([]byte, error) {
	var doc, body bytes.Buffer
	imports := map[string]string{} // the spec, by the name that it declares
	for _, filename := range slices.Sorted(maps.Keys(files)) {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, filename, files[filename], parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		if file.Name.Name != name {
			return nil, fmt.Errorf("%s: this says package %s; it must say package %s", fset.Position(file.Package), file.Name.Name, name)
		}
		c := cutter{files[filename], fset.File(file.Package), &body}
		if file.Doc != nil {
			doc.WriteString(c.text(file.Doc.Pos(), file.Doc.End()) + "\n")
		}
		for _, spec := range file.Imports {
			imports[signature.ImportName(spec)] = c.text(spec.Pos(), spec.End())
		}
		for _, decl := range file.Decls {
			c.declaration(decl)
		}
	}
	head := doc.String() + "package " + name + "\n\n"
	file, err := parser.ParseFile(token.NewFileSet(), name+".go", head+body.String(), parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	var used []string
	for node := range ast.Preorder(file) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if pkg, ok := selector.X.(*ast.Ident); ok && imports[pkg.Name] != "" {
				used = append(used, imports[pkg.Name])
			}
		}
	}
	return format.Source([]byte(head + importBlock(used) + body.String()))
}

// importBlock writes import specs in the usual groups: the standard library first.
func importBlock(specs []string) string {
	specs = slices.Compact(slices.Sorted(slices.Values(specs)))
	if len(specs) < 2 {
		return strings.Repeat("import "+strings.Join(specs, "")+"\n\n", len(specs))
	}
	var std, others string
	for _, spec := range specs {
		if strings.Contains(spec, ".") || strings.Contains(spec, "/exercises/") {
			others += spec + "\n"
		} else {
			std += spec + "\n"
		}
	}
	return "import (\n" + std + "\n" + others + ")\n\n"
}

// A cutter copies the public parts of one file.
type cutter struct {
	source []byte
	file   *token.File
	out    *bytes.Buffer
}

func (c cutter) text(from, to token.Pos) string {
	return string(c.source[c.file.Offset(from):c.file.Offset(to)])
}

func start(doc *ast.CommentGroup, node ast.Node) token.Pos {
	if doc != nil {
		return doc.Pos()
	}
	return node.Pos()
}

func (c cutter) declaration(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if signature.Exported(decl) {
			fmt.Fprintf(c.out, "%s {\npanic(\"TODO: %s\")\n}\n\n", c.text(start(decl.Doc, decl), decl.Type.End()), decl.Name.Name)
		}
	case *ast.GenDecl:
		var kept []string
		for _, spec := range decl.Specs {
			if text := c.spec(spec); text != "" {
				kept = append(kept, text)
			}
		}
		switch {
		case len(kept) == 0:
		case counted(decl):
			c.out.WriteString(c.text(start(decl.Doc, decl), decl.End()) + "\n\n")
		case decl.Lparen.IsValid():
			fmt.Fprintf(c.out, "%s\n%s\n)\n\n", c.text(start(decl.Doc, decl), decl.Lparen+1), strings.Join(kept, "\n"))
		default:
			fmt.Fprintf(c.out, "%s%s\n\n", c.text(start(decl.Doc, decl), decl.Specs[0].Pos()), kept[0])
		}
	}
}

// counted reports whether decl uses iota, so that leaving out one of its
// constants would change the others.
func counted(decl *ast.GenDecl) bool {
	for node := range ast.Preorder(decl) {
		if name, ok := node.(*ast.Ident); ok && name.Name == "iota" {
			return true
		}
	}
	return false
}

// spec returns a spec as the stub has it, or "" if it is private.
func (c cutter) spec(spec ast.Spec) string {
	switch spec := spec.(type) {
	case *ast.ValueSpec:
		if slices.ContainsFunc(spec.Names, (*ast.Ident).IsExported) {
			return c.text(start(spec.Doc, spec), spec.End())
		}
	case *ast.TypeSpec:
		body, isStruct := spec.Type.(*ast.StructType)
		if !spec.Name.IsExported() {
			break
		}
		if !isStruct {
			return c.text(start(spec.Doc, spec), spec.End())
		}
		return c.text(start(spec.Doc, spec), body.Fields.Opening+1) + "\n" + c.fields(body.Fields.List) + "}"
	}
	return ""
}

func (c cutter) fields(fields []*ast.Field) string {
	var out, todo string
	for _, field := range fields {
		end := field.End()
		if field.Comment != nil {
			end = field.Comment.End()
		}
		if slices.ContainsFunc(signature.FieldNames(field), (*ast.Ident).IsExported) {
			out += c.text(start(field.Doc, field), end) + "\n"
		} else {
			todo = "// TODO: choose the fields.\n"
		}
	}
	return out + todo
}

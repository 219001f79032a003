package stubs

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
)

// stubOf returns what a student starts from: the solution's exported declarations and
// their comments, with no bodies, no private fields and no computed values.
func stubOf(s *solution) ([]byte, error) {
	var doc string
	for _, file := range s.files {
		if file.Name.Name != s.name {
			return nil, fmt.Errorf("%s: this says package %s; it must say package %s", s.fset.Position(file.Package), file.Name.Name, s.name)
		}
		if file.Doc != nil {
			doc += s.text(file.Doc.Pos(), file.Doc.End()) + "\n"
		}
	}
	head := doc + "package " + s.name + "\n\n"
	c := &cutter{solution: s, needed: map[string]bool{}}
	// Each round adds the private types and constants that the last one's text names.
	for count := -1; count != len(c.needed); {
		count, c.out = len(c.needed), new(bytes.Buffer)
		for _, file := range s.files {
			for _, decl := range file.Decls {
				c.declaration(decl)
			}
		}
		if err := cmp.Or(c.err, c.noteNeeds(head)); err != nil {
			return nil, err
		}
	}
	imports, err := c.imports()
	if err != nil {
		return nil, err
	}
	return format.Source([]byte(head + importBlock(imports) + c.out.String()))
}

func (c *cutter) noteNeeds(head string) error {
	stub, err := parser.ParseFile(token.NewFileSet(), c.name+".go", head+c.out.String(), 0)
	if err != nil {
		return err
	}
	for _, name := range stub.Unresolved {
		c.needed[name.Name] = true
		switch object := c.checked.Scope().Lookup(name.Name).(type) {
		case *types.Var, *types.Func:
			return fmt.Errorf("%s: an exported type or constant depends on %s, which students are not given; write its value there instead", c.fset.Position(object.Pos()), name.Name)
		}
	}
	for node := range ast.Preorder(stub) {
		if set, ok := node.(*ast.InterfaceType); ok {
			for _, method := range set.Methods.List {
				c.needed["."+signature.FieldNames(method)[0].Name] = true
			}
		}
	}
	return nil
}

// imports returns the specs of those that the stub uses.
func (c *cutter) imports() (specs []string, _ error) {
	paths := map[string]string{}
	for _, file := range c.files {
		for _, spec := range file.Imports {
			switch name := signature.ImportName(spec); {
			case name == "." && c.needsDotImport():
				return nil, fmt.Errorf("%s: an exported declaration uses this import without its name; remove the dot, and write the name", c.fset.Position(spec.Pos()))
			case c.needed[name] && cmp.Or(paths[name], spec.Path.Value) != spec.Path.Value:
				return nil, fmt.Errorf("%s: another file imports %s as %s, and the stub is one file; give one of them another name", c.fset.Position(spec.Pos()), paths[name], name)
			case c.needed[name]:
				paths[name], specs = spec.Path.Value, append(specs, c.text(spec.Pos(), spec.End()))
			}
		}
	}
	for name, imported := range c.inferred {
		if paths[name] == "" {
			specs = append(specs, strconv.Quote(imported))
		}
	}
	return specs, nil
}

func (c *cutter) needsDotImport() bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(c.needed)), func(name string) bool {
		return token.IsExported(name) && c.checked.Scope().Lookup(name) == nil
	})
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

// A cutter copies the public parts of a solution.
type cutter struct {
	*solution
	needed map[string]bool // the names that those parts use; an interface's method starts with a dot
	out    *bytes.Buffer
	err    error
}

func (c *cutter) keeps(name *ast.Ident) bool { return name.IsExported() || c.needed[name.Name] }

func start(doc *ast.CommentGroup, node ast.Node) token.Pos {
	if doc != nil {
		return doc.Pos()
	}
	return node.Pos()
}

func (c *cutter) declaration(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		receiver, method, isMethod := strings.Cut(signature.NameOf(decl), ".")
		if token.IsExported(receiver) && !isMethod || isMethod && c.keeps(ast.NewIdent(receiver)) && (token.IsExported(method) || c.needed["."+method]) {
			fmt.Fprintf(c.out, "%s%s\n\n", c.text(start(decl.Doc, decl), decl.Type.End()), stubBody(decl.Name.Name))
		}
	case *ast.GenDecl:
		var kept []string
		for _, spec := range decl.Specs {
			if text := c.spec(spec, decl.Tok); text != "" {
				kept = append(kept, text)
			}
		}
		switch {
		case len(kept) == 0:
		case decl.Tok == token.VAR && !decl.Lparen.IsValid() && len(decl.Specs[0].(*ast.ValueSpec).Names) > 1 && strings.Contains(kept[0], "TODO"):
			fmt.Fprintf(c.out, "%s(\n%s\n)\n\n", c.text(start(decl.Doc, decl), decl.Specs[0].Pos()), kept[0])
		case counted(decl):
			c.out.WriteString(c.text(start(decl.Doc, decl), decl.End()) + "\n\n")
		case decl.Lparen.IsValid():
			fmt.Fprintf(c.out, "%s\n%s\n)\n\n", c.text(start(decl.Doc, decl), decl.Lparen+1), strings.Join(kept, "\n"))
		default:
			fmt.Fprintf(c.out, "%s%s\n\n", c.text(start(decl.Doc, decl), decl.Specs[0].Pos()), kept[0])
		}
	}
}

func stubBody(name string) string { return " {\npanic(\"TODO: " + name + "\")\n}" }

// counted reports whether leaving out one of decl's constants would change the others.
func counted(decl *ast.GenDecl) bool {
	for node := range ast.Preorder(decl) {
		if name, ok := node.(*ast.Ident); ok && decl.Tok == token.CONST && name.Name == "iota" {
			return true
		} else if spec, ok := node.(*ast.ValueSpec); ok && spec.Values == nil && decl.Tok == token.CONST {
			return true
		}
	}
	return false
}

// spec returns a spec as the stub has it, or "" if it is private.
func (c *cutter) spec(spec ast.Spec, kind token.Token) string {
	switch spec := spec.(type) {
	case *ast.ValueSpec:
		if kind == token.VAR {
			return c.variables(spec)
		} else if slices.ContainsFunc(spec.Names, c.keeps) {
			return c.text(start(spec.Doc, spec), spec.End())
		}
	case *ast.TypeSpec:
		body, isStruct := spec.Type.(*ast.StructType)
		if !c.keeps(spec.Name) {
			break
		}
		if !isStruct {
			return c.text(start(spec.Doc, spec), spec.End())
		}
		return c.text(start(spec.Doc, spec), body.Fields.Opening+1) + "\n" + c.fields(body.Fields.List) + "}"
	}
	return ""
}

func (c *cutter) fields(fields []*ast.Field) string {
	var out, todo string
	for _, field := range fields {
		end := field.End()
		if field.Comment != nil {
			end = field.Comment.End()
		}
		if slices.ContainsFunc(signature.FieldNames(field), (*ast.Ident).IsExported) || field.Names == nil && promotes(c.info.TypeOf(field.Type)) {
			out += c.text(start(field.Doc, field), end) + "\n"
		} else {
			todo = "// TODO: choose the fields.\n"
		}
	}
	return out + todo
}

// promotes reports whether embedding t gives a struct exported fields or methods.
func promotes(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := t.(*types.Named)
	if !ok {
		return false
	}
	fields, isStruct := named.Underlying().(*types.Struct)
	return slices.ContainsFunc(slices.Collect(named.Methods()), (*types.Func).Exported) || isStruct && slices.ContainsFunc(slices.Collect(fields.Fields()), (*types.Var).Exported)
}

package stubs

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
)

// todo marks every place in a stub where the student has something to write.
const todo = "TODO"

// todoBody returns the body that a stub gives to the named function. The body only panics.
func todoBody(name string) string { return " {\npanic(\"" + todo + ": " + name + "\")\n}" }

// startWithDoc returns the position of node's doc comment, or of node itself if doc is nil.
func startWithDoc(doc *ast.CommentGroup, node ast.Node) token.Pos {
	if doc != nil {
		return doc.Pos()
	}
	return node.Pos()
}

// keeps reports whether the type or constant with the given name belongs in the stub,
// which it does if it is exported or is one of neededNames.
func (b *stubBuilder) keeps(name string) bool { return token.IsExported(name) || b.neededNames[name] }

// declaration returns the stub's version of a top-level declaration, or "" if the stub leaves it out.
func (b *stubBuilder) declaration(decl ast.Decl) string {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if b.keepsFunc(decl) {
			return b.text(startWithDoc(decl.Doc, decl), decl.Type.End()) + todoBody(decl.Name.Name)
		}
	case *ast.GenDecl:
		return b.genDecl(decl)
	}
	return ""
}

// keepsFunc reports whether a function or method belongs in the stub. A function must be exported.
// A method must belong to a type in the stub, and be either exported or required by an interface.
func (b *stubBuilder) keepsFunc(decl *ast.FuncDecl) bool {
	receiver, method, isMethod := strings.Cut(signature.NameOf(decl), ".")
	if !isMethod {
		return decl.Name.IsExported()
	}
	return b.keeps(receiver) && (token.IsExported(method) || b.neededMethods[method])
}

// genDecl returns the stub's version of a type, const or var declaration, or "" if the stub keeps
// nothing from the declaration. For an import declaration it always returns "".
func (b *stubBuilder) genDecl(decl *ast.GenDecl) string {
	var specs []string
	for _, spec := range decl.Specs {
		if text := b.spec(spec, decl.Tok); text != "" {
			specs = append(specs, text)
		}
	}
	if len(specs) == 0 {
		return ""
	}
	start := startWithDoc(decl.Doc, decl)
	if dependsOnPosition(decl) {
		return b.text(start, decl.End())
	}
	if decl.Lparen.IsValid() {
		return b.text(start, decl.Lparen+1) + "\n" + strings.Join(specs, "\n") + "\n)"
	}
	docAndKeyword := b.text(start, decl.Specs[0].Pos())
	// When the student must compute "var A, B = f()", each variable gets a line of its own.
	hasSeveralVariables := decl.Tok == token.VAR && len(decl.Specs[0].(*ast.ValueSpec).Names) > 1
	if hasSeveralVariables && strings.Contains(specs[0], todo) {
		return docAndKeyword + "(\n" + specs[0] + "\n)"
	}
	return docAndKeyword + specs[0]
}

// dependsOnPosition reports whether decl declares constants that use iota or repeat an earlier
// line's value. Leaving out one line of such a declaration would change the other constants.
func dependsOnPosition(decl *ast.GenDecl) bool {
	if decl.Tok != token.CONST {
		return false
	}
	for node := range ast.Preorder(decl) {
		if name, ok := node.(*ast.Ident); ok && name.Name == "iota" {
			return true
		}
		if spec, ok := node.(*ast.ValueSpec); ok && spec.Values == nil {
			return true
		}
	}
	return false
}

// spec returns the stub's version of one entry in a declaration that starts with keyword, or "" if
// the stub leaves the entry out.
func (b *stubBuilder) spec(spec ast.Spec, keyword token.Token) string {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		return b.typeSpec(spec)
	case *ast.ValueSpec:
		if keyword == token.VAR {
			return b.varSpec(spec)
		}
		if slices.ContainsFunc(spec.Names, func(name *ast.Ident) bool { return b.keeps(name.Name) }) {
			return b.text(startWithDoc(spec.Doc, spec), spec.End())
		}
	}
	return ""
}

// typeSpec returns the stub's version of one type, or "" if the stub leaves the type out. A struct
// loses its unexported fields, and any other type is copied whole.
func (b *stubBuilder) typeSpec(spec *ast.TypeSpec) string {
	if !b.keeps(spec.Name.Name) {
		return ""
	}
	start := startWithDoc(spec.Doc, spec)
	structType, isStruct := spec.Type.(*ast.StructType)
	if !isStruct {
		return b.text(start, spec.End())
	}
	return b.text(start, structType.Fields.Opening+1) + "\n" + b.structFields(structType.Fields.List) + "}"
}

// structFields returns the lines of a struct's body in the stub. It copies, with their comments,
// the fields that other packages can use. One TODO comment takes the place of all the other fields.
func (b *stubBuilder) structFields(fields []*ast.Field) string {
	var kept, reminder string
	for _, field := range fields {
		isExported := slices.ContainsFunc(signature.FieldNames(field), (*ast.Ident).IsExported)
		isPromoting := field.Names == nil && hasExportedMembers(b.info.TypeOf(field.Type))
		if !isExported && !isPromoting {
			reminder = "// " + todo + ": choose the fields.\n"
			continue
		}
		end := field.End()
		if field.Comment != nil {
			end = field.Comment.End()
		}
		kept += b.text(startWithDoc(field.Doc, field), end) + "\n"
	}
	return kept + reminder
}

// hasExportedMembers reports whether t is a named type, or a pointer to one, that declares an
// exported field or method. A struct that embeds such a type gains those members.
func hasExportedMembers(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := t.(*types.Named)
	if !ok {
		return false
	}
	if slices.ContainsFunc(slices.Collect(named.Methods()), (*types.Func).Exported) {
		return true
	}
	structType, isStruct := named.Underlying().(*types.Struct)
	return isStruct && slices.ContainsFunc(slices.Collect(structType.Fields()), (*types.Var).Exported)
}

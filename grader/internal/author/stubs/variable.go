package stubs

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// varSpec returns the stub's version of one entry in a var declaration, or "" if the entry has no
// exported variable. Plain data is copied. A computed value may be part of the answer, so it is
// left for the student to write.
func (b *stubBuilder) varSpec(spec *ast.ValueSpec) string {
	if !slices.ContainsFunc(spec.Names, (*ast.Ident).IsExported) {
		return ""
	}
	start := startWithDoc(spec.Doc, spec)
	if !slices.ContainsFunc(spec.Values, b.isComputed) && !slices.ContainsFunc(spec.Names, b.isSetByInit) {
		return b.text(start, spec.End())
	}
	var lines []string
	for _, name := range spec.Names {
		if name.IsExported() {
			lines = append(lines, b.todoVariable(name, spec))
		}
	}
	return b.text(start, spec.Pos()) + strings.Join(lines, "\n")
}

// todoVariable returns the source that declares one of spec's variables, with a TODO in place of
// its value. If the variable's type cannot be worked out, it sets b.err and returns "".
func (b *stubBuilder) todoVariable(name *ast.Ident, spec *ast.ValueSpec) string {
	nameAndType := name.Name
	if spec.Type != nil {
		nameAndType += " " + b.text(spec.Type.Pos(), spec.Type.End())
	}
	if len(spec.Names) == 1 && len(spec.Values) > 0 {
		if literal, ok := spec.Values[0].(*ast.FuncLit); ok {
			return nameAndType + " = " + b.text(literal.Pos(), literal.Type.End()) + todoBody(name.Name)
		}
	}
	t := b.typeOf(name)
	if t == nil {
		b.err = b.errorAt(name.Pos(), "the type of %s cannot be worked out; "+
			"make the solution compile, or unexport the variable", name.Name)
		return ""
	}
	if isErrorName(name) && types.AssignableTo(t, types.Universe.Lookup("error").Type()) {
		return name.Name + " error // " + todo + ": give this a value."
	}
	// A variable of an unnamed function type takes its type from the function literal below.
	if _, isUnnamedFunc := t.(*types.Signature); spec.Type == nil && !isUnnamedFunc {
		nameAndType += " " + b.typeString(t)
	}
	if funcType, isFunc := t.Underlying().(*types.Signature); isFunc {
		return nameAndType + " = " + b.typeString(funcType) + todoBody(name.Name)
	}
	return nameAndType + " // " + todo + ": compute this."
}

// isErrorName reports whether name starts with "Err", as the name of an error variable does.
func isErrorName(name *ast.Ident) bool { return strings.HasPrefix(name.Name, "Err") }

// typeString returns the source of t as the stub must write it, and adds the packages that this
// source mentions to b.inferredImports.
func (b *stubBuilder) typeString(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg.Path() == b.pkg.Path() {
			return ""
		}
		b.inferredImports[pkg.Name()] = pkg.Path()
		return pkg.Name()
	})
}

// dataConstructors lists the calls that only build plain data, and so give no answer away. It has
// time.Duration because, without the standard library, that conversion looks like a function call.
var dataConstructors = []string{"errors.New", "errors.Join", "fmt.Errorf", "make", "new", "time.Duration"}

// isComputed reports whether expr is more than plain data. That is so if expr contains a function
// literal, calls a function other than the dataConstructors, fills in a struct that has unexported
// fields, or uses a function or a variable of the solution other than an error variable.
func (b *stubBuilder) isComputed(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		switch node := node.(type) {
		case *ast.FuncLit:
			return true
		case *ast.CallExpr:
			isConversion := b.info.Types[node.Fun].IsType()
			if !isConversion && !slices.Contains(dataConstructors, types.ExprString(node.Fun)) {
				return true
			}
		case *ast.CompositeLit:
			if t := b.info.TypeOf(node); t != nil && node.Elts != nil && hasUnexportedFields(t) {
				return true
			}
		case *ast.Ident:
			if b.isOwnFuncOrVariable(node) && !isErrorName(node) {
				return true
			}
		}
	}
	return false
}

// isOwnFuncOrVariable reports whether name refers to a function, a method or a variable that the
// solution itself declares. A struct field does not count as a variable.
func (b *stubBuilder) isOwnFuncOrVariable(name *ast.Ident) bool {
	switch object := b.info.Uses[name].(type) {
	case *types.Func:
		return object.Pkg() == b.pkg
	case *types.Var:
		return object.Pkg() == b.pkg && !object.IsField()
	}
	return false
}

// hasUnexportedFields reports whether t is a named struct type, or a pointer to one, that has an
// unexported field.
func hasUnexportedFields(t types.Type) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	structType, isStruct := t.Underlying().(*types.Struct)
	_, isNamed := types.Unalias(t).(*types.Named)
	isUnexported := func(field *types.Var) bool { return !field.Exported() }
	return isStruct && isNamed && slices.ContainsFunc(slices.Collect(structType.Fields()), isUnexported)
}

// isSetByInit reports whether an init function of the solution may change the variable that name
// declares.
func (b *stubBuilder) isSetByInit(name *ast.Ident) bool {
	for _, file := range b.files {
		for _, decl := range file.Decls {
			fn, isFunc := decl.(*ast.FuncDecl)
			if isFunc && signature.NameOf(fn) == "init" && b.mayAssign(fn, b.info.Defs[name]) {
				return true
			}
		}
	}
	return false
}

// mayAssign reports whether fn assigns to, or takes the address of, variable or a part of variable.
func (b *stubBuilder) mayAssign(fn *ast.FuncDecl, variable types.Object) bool {
	for node := range ast.Preorder(fn) {
		for _, target := range inspect.AssignedExprs(node) {
			if target != nil && b.info.Uses[inspect.RootIdent(target)] == variable {
				return true
			}
		}
	}
	return false
}

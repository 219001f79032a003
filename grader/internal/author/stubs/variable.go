package stubs

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// variables returns a line of variables as the stub has it, or "" if they are private.
// Plain data is given. What is computed may be an answer, so it is left to the student.
func (c *cutter) variables(spec *ast.ValueSpec) string {
	if !slices.ContainsFunc(spec.Names, (*ast.Ident).IsExported) {
		return ""
	}
	if !slices.ContainsFunc(spec.Values, c.computed) && !slices.ContainsFunc(spec.Names, c.setByInit) {
		return c.text(start(spec.Doc, spec), spec.End())
	}
	var lines []string
	for _, name := range spec.Names {
		if name.IsExported() {
			lines = append(lines, c.variable(name, spec))
		}
	}
	return c.text(start(spec.Doc, spec), spec.Pos()) + strings.Join(lines, "\n")
}

func (c *cutter) variable(name *ast.Ident, spec *ast.ValueSpec) string {
	declared := name.Name
	if spec.Type != nil {
		declared += " " + c.text(spec.Type.Pos(), spec.Type.End())
	}
	if literal, ok := append(slices.Clone(spec.Values), nil)[0].(*ast.FuncLit); ok && len(spec.Names) == 1 {
		return declared + " = " + c.text(literal.Pos(), literal.Type.End()) + stubBody(name.Name)
	}
	t := c.typeOf(name)
	switch {
	case t == nil:
		c.err = fmt.Errorf("%s: the type of %s cannot be worked out; make the solution compile, or unexport the variable", c.fset.Position(name.Pos()), name.Name)
		return ""
	case strings.HasPrefix(name.Name, "Err") && types.AssignableTo(t, types.Universe.Lookup("error").Type()):
		return name.Name + " error // TODO: give this a value."
	}
	sig, isFunc := t.Underlying().(*types.Signature)
	if spec.Type == nil && t != types.Type(sig) {
		declared += " " + c.spell(t)
	}
	if isFunc {
		return declared + " = " + c.spell(sig) + stubBody(name.Name)
	}
	return declared + " // TODO: compute this."
}

// computed reports whether x runs code, or uses something that the stub lacks.
func (c *cutter) computed(x ast.Expr) bool {
	for node := range ast.Preorder(x) {
		switch node := node.(type) {
		case *ast.FuncLit:
			return true
		case *ast.CallExpr:
			called := types.ExprString(node.Fun)
			if !c.info.Types[node.Fun].IsType() && !slices.Contains([]string{"errors.New", "errors.Join", "fmt.Errorf", "make", "new", "time.Duration"}, called) {
				return true
			}
		case *ast.CompositeLit:
			if t := c.info.TypeOf(node); t != nil && node.Elts != nil && hasPrivateFields(t) {
				return true
			}
		case *ast.Ident:
			_, isFunc := c.info.Uses[node].(*types.Func)
			v, isVariable := c.info.Uses[node].(*types.Var)
			ours := (isFunc || isVariable && !v.IsField()) && c.info.Uses[node].Pkg() == c.checked
			if ours && !strings.HasPrefix(node.Name, "Err") {
				return true
			}
		}
	}
	return false
}

func hasPrivateFields(t types.Type) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	fields, ok := t.Underlying().(*types.Struct)
	_, named := types.Unalias(t).(*types.Named)
	return ok && named && slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return !f.Exported() })
}

func (c *cutter) setByInit(name *ast.Ident) bool {
	for _, file := range c.files {
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); !ok || signature.NameOf(fn) != "init" {
				continue
			}
			for node := range ast.Preorder(decl) {
				if slices.ContainsFunc(inspect.AssignedExprs(node), func(x ast.Expr) bool { return x != nil && c.info.Uses[inspect.RootIdent(x)] == c.info.Defs[name] }) {
					return true
				}
			}
		}
	}
	return false
}

package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest"
)

// TracePath is the package that a traced copy imports.
const TracePath = guest.ImportPath + "/trace"

// A tracer adds the calls of package trace to one function.
type tracer struct {
	*editor
	fn    ast.Node
	scope *types.Scope
	outer map[types.Object]bool // what it uses from outside
}

func (e *editor) trace() {
	e.insert(e.file.Name.End(), fmt.Sprintf("; import %s %q", e.call("@trace"), TracePath))
	e.keep(e.call("@trace.At"))
	names := map[ast.Node]string{}
	for node := range ast.Preorder(e.file) {
		switch node := node.(type) {
		case *ast.AssignStmt:
			names[node.Rhs[0]] = types.ExprString(node.Lhs[0])
		case *ast.FuncDecl:
			e.traceFunc(node, signature.NameOf(node), node.Type, node.Body)
		case *ast.FuncLit:
			e.traceFunc(node, cmp.Or(names[node], "func"), node.Type, node.Body)
		}
	}
}

func (e *editor) traceFunc(fn ast.Node, name string, header *ast.FuncType, body *ast.BlockStmt) {
	t := tracer{e, fn, e.Trace.Scopes[header], map[types.Object]bool{}}
	if body == nil || t.scope == nil {
		return
	}
	for node := range ast.Preorder(body) {
		if use, ok := node.(*ast.Ident); ok {
			t.outer[e.Trace.Uses[use]] = true
		}
	}
	given := slices.DeleteFunc(t.visible(t.scope, body.Lbrace), func(v *types.Var) bool { return v.Kind() == types.ResultVar && t.own(v) })
	at := e.position(header.Pos())
	e.insert(body.Lbrace+1, e.call("@frame := @trace.Enter(")+fmt.Sprintf("%q, %q, %d, %s);", at.Filename, name, at.Line, t.listed(given))+
		e.call("defer func() { @trace.Leave(@frame"+t.results(header.Results)+") }();"))
	t.list(body.List, t.scope)
	ast.Inspect(body, func(node ast.Node) bool {
		_, nested := node.(*ast.FuncLit)
		if !nested && node != body {
			t.within(node)
		}
		return !nested
	})
}

// results names those that have no name, and lists them all.
func (t tracer) results(fields *ast.FieldList) (list string) {
	if fields == nil {
		return ""
	}
	if !fields.Opening.IsValid() {
		t.wrap(fields, "(", ")")
	}
	fresh := func() string {
		name := t.call(fmt.Sprint("@result", strings.Count(list, ",")))
		list += ", " + name
		return name
	}
	for _, field := range fields.List {
		if field.Names == nil {
			t.insert(field.Pos(), fresh()+" ")
		}
		for _, name := range field.Names {
			if name.Name == "_" {
				t.replace(name, fresh())
			} else {
				list += ", " + name.Name
			}
		}
	}
	return list
}

func (t tracer) within(node ast.Node) {
	scope := t.Trace.Scopes[node]
	if scope == nil {
		return
	}
	turn := func(at token.Pos) string {
		return t.event("Turn", scope, at, t.position(node.Pos()).Line, t.position(node.End()).Line)
	}
	switch node := node.(type) {
	case *ast.ForStmt:
		if node.Cond == nil {
			t.insert(node.Body.Lbrace+1, turn(node.Body.Lbrace)+";")
		} else {
			t.wrap(node.Cond, turn(node.Body.Lbrace)+" == 0 && (", ")")
		}
	case *ast.RangeStmt:
		t.insert(node.Body.Lbrace+1, turn(node.Body.Lbrace)+";")
	case *ast.IfStmt:
		if next, ok := node.Else.(*ast.IfStmt); ok && t.Trace.Scopes[next] != nil {
			t.wrap(next.Cond, t.event("At", t.Trace.Scopes[next], next.Body.Lbrace, t.position(next.Pos()).Line)+" == 0 && (", ")")
		}
	default:
		t.list(statements(node), scope)
	}
}

// list tells of each statement before it runs. What it changed shows at the next.
func (t tracer) list(list []ast.Stmt, scope *types.Scope) {
	for i, stmt := range list {
		kind, inner := "At", stmt
		if labelled, ok := stmt.(*ast.LabeledStmt); ok {
			inner = labelled.Stmt
		}
		switch inner.(type) {
		case *ast.CaseClause, *ast.CommClause, *ast.EmptyStmt, *ast.BlockStmt:
			continue
		case *ast.ForStmt, *ast.RangeStmt:
			kind = "Loop"
		case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		default:
			stmt = inner // so that a goto comes to it too
		}
		t.insert(stmt.Pos(), t.event(kind, scope, stmt.Pos(), t.position(inner.Pos()).Line)+";")
		if i == len(list)-1 && t.goesOn(inner) {
			t.wrap(stmt, "", ";"+t.event("See", scope, stmt.End()))
		}
	}
}

// goesOn reports whether stmt is a simple one that does not end its block's run.
func (t tracer) goesOn(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt, *ast.IncDecStmt, *ast.DeclStmt:
		return true
	case *ast.ExprStmt:
		call, ok := ast.Unparen(stmt.X).(*ast.CallExpr)
		return !ok || t.pkg.Builtin(call.Fun) != "panic"
	}
	return false
}

func (t tracer) event(kind string, scope *types.Scope, at token.Pos, lines ...int) string {
	call := t.call("@trace." + kind + "(@frame, ")
	for _, line := range lines {
		call += fmt.Sprint(line, ", ")
	}
	return call + t.listed(t.visible(scope, at)) + ")"
}

func (t tracer) own(v *types.Var) bool { return t.fn.Pos() <= v.Pos() && v.Pos() < t.fn.End() }

// visible returns the function's variables that can be named at a place, its own first.
func (t tracer) visible(scope *types.Scope, at token.Pos) (all []*types.Var) {
	for s := scope; s != types.Universe; s = s.Parent() {
		for _, name := range s.Names() {
			found, object := scope.LookupParent(name, at)
			v, ok := object.(*types.Var)
			if ok && found == s && (t.own(v) || t.outer[v] && !strings.HasPrefix(name, "Err") && !isFunc(v)) {
				all = append(all, v)
			}
		}
	}
	slices.SortFunc(all, func(a, b *types.Var) int { return cmp.Compare(uint(t.number(a)), uint(t.number(b))) })
	return all
}

// number tells v from others of its name. It is negative if v is from outside.
func (t tracer) number(v *types.Var) int {
	if t.own(v) {
		return int(v.Pos())
	}
	return -int(v.Pos())
}

func isFunc(v *types.Var) bool {
	_, ok := v.Type().Underlying().(*types.Signature)
	return ok
}

// listed writes the names, each with its number, then the values.
func (t tracer) listed(vars []*types.Var) string {
	var names, values []string
	for _, v := range vars {
		names, values = append(names, fmt.Sprintf("%s#%d", v.Name(), t.number(v))), append(values, ", "+v.Name())
	}
	return `"` + strings.Join(names, " ") + `"` + strings.Join(values, "")
}

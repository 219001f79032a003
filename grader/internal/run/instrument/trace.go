package instrument

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest"
)

// TracePath is the import path of package trace, which a file imports if [Plan.Trace] is set.
const TracePath = guest.ImportPath + "/trace"

// traceFile adds the calls of package trace to every function in the file. A function literal
// is named after the variable that a statement assigns it to, or else is called "func".
func (r *rewriter) traceFile() {
	r.addImport(r.code("@trace"), TracePath, "Statement")
	assignedTo := map[ast.Node]string{}
	for node := range ast.Preorder(r.file) {
		switch node := node.(type) {
		case *ast.AssignStmt:
			assignedTo[node.Rhs[0]] = types.ExprString(node.Lhs[0])
		case *ast.FuncDecl:
			r.traceFunc(node, signature.NameOf(node), node.Type, node.Body)
		case *ast.FuncLit:
			r.traceFunc(node, cmp.Or(assignedTo[node], "func"), node.Type, node.Body)
		}
	}
}

// A funcTracer adds the calls of package trace to one function.
type funcTracer struct {
	*rewriter
	scopes    map[ast.Node]*types.Scope // the scope that each node opens, if it opens one
	variables funcVariables
}

// traceFunc adds the calls of package trace to fn, a function declaration or literal with the
// given header and body. It leaves alone the function literals within fn.
func (r *rewriter) traceFunc(fn ast.Node, name string, header *ast.FuncType, body *ast.BlockStmt) {
	scope := r.pkg.Info.Scopes[header]
	if body == nil || scope == nil {
		return
	}
	t := funcTracer{rewriter: r, scopes: r.pkg.Info.Scopes, variables: newFuncVariables(r.pkg.Info, fn, body)}

	start := r.editor.Position(header.Pos())
	inputs := t.variables.arguments(t.variables.inputs(scope, body.Lbrace))
	enter := r.code("@frame := @trace.Enter(%q, %q, %d, %s);", start.Filename, name, start.Line, inputs)
	leaveArgs := append([]string{r.code("@frame")}, t.nameResults(header.Results)...)
	leave := r.code("defer func() { @trace.Leave(%s) }();", strings.Join(leaveArgs, ", "))
	r.insertAtStart(body, enter+leave)

	t.traceStatements(body.List, scope)
	ast.Inspect(body, func(node ast.Node) bool {
		if _, isFuncLit := node.(*ast.FuncLit); isFuncLit {
			return false
		}
		if inner := t.scopes[node]; inner != nil && node != body {
			t.traceScope(node, inner)
		}
		return true
	})
}

// nameResults gives a name to each of the function's results that is unnamed or blank, so
// that a deferred call can read it. It returns the names of all the results, in order.
func (t funcTracer) nameResults(results *ast.FieldList) []string {
	if results == nil {
		return nil
	}
	if !results.Opening.IsValid() {
		t.editor.Wrap(results, "(", ")")
	}
	var names []string
	for _, field := range results.List {
		if field.Names == nil {
			name := t.code("@result%d", len(names))
			t.editor.Insert(field.Pos(), name+" ")
			names = append(names, name)
		}
		for _, ident := range field.Names {
			name := ident.Name
			if name == "_" {
				name = t.code("@result%d", len(names))
				t.replace(ident, name)
			}
			names = append(names, name)
		}
	}
	return names
}

// traceScope adds the events for a node that opens a scope: one for each iteration of a
// loop, one for the condition of an "else if", and those for the statements of a block or clause.
func (t funcTracer) traceScope(node ast.Node, scope *types.Scope) {
	switch node := node.(type) {
	case *ast.ForStmt:
		event := t.iterationEvent(node, node.Body, scope)
		if node.Cond == nil {
			t.insertAtStart(node.Body, event+";")
		} else {
			t.insertBeforeCondition(node.Cond, event)
		}
	case *ast.RangeStmt:
		t.insertAtStart(node.Body, t.iterationEvent(node, node.Body, scope)+";")
	case *ast.IfStmt:
		if elseIf, ok := node.Else.(*ast.IfStmt); ok && t.scopes[elseIf] != nil {
			variables := t.variablesAt(t.scopes[elseIf], elseIf.Body.Lbrace)
			event := t.code("@trace.Statement(@frame, %d, %s)", t.line(elseIf.Pos()), variables)
			t.insertBeforeCondition(elseIf.Cond, event)
		}
	default:
		t.traceStatements(statements(node), scope)
	}
}

// iterationEvent returns the call of trace.Iteration for a loop with the given body and scope.
func (t funcTracer) iterationEvent(loop ast.Node, body *ast.BlockStmt, scope *types.Scope) string {
	variables := t.variablesAt(scope, body.Lbrace)
	return t.code("@trace.Iteration(@frame, %d, %d, %s)", t.line(loop.Pos()), t.line(loop.End()), variables)
}

// insertBeforeCondition makes event, a call that returns 0, run each time that condition is tested.
func (t funcTracer) insertBeforeCondition(condition ast.Expr, event string) {
	t.editor.Wrap(condition, event+" == 0 && (", ")")
}

// traceStatements adds an event before each statement of a list, so what a statement changes is
// seen at the next event. If the last statement is a simple one, it adds an event after it too.
func (t funcTracer) traceStatements(list []ast.Stmt, scope *types.Scope) {
	for i, stmt := range list {
		unlabeled := stmt
		if labeled, ok := stmt.(*ast.LabeledStmt); ok {
			unlabeled = labeled.Stmt
		}
		format := "@trace.Statement(@frame, %d, %s);"
		at := stmt.Pos()
		switch unlabeled.(type) {
		case *ast.CaseClause, *ast.CommClause, *ast.EmptyStmt, *ast.BlockStmt:
			continue
		case *ast.ForStmt, *ast.RangeStmt:
			format = "@trace.Loop(@frame, %d, %s);"
		case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
			// As with a loop, a break may name the label, which must therefore stay on the statement.
		default:
			at = unlabeled.Pos() // after any label, so that a goto reaches the event too
		}
		t.editor.Insert(at, t.code(format, t.line(unlabeled.Pos()), t.variablesAt(scope, at)))
		if i == len(list)-1 && t.isSimple(unlabeled) {
			end := t.code(";@trace.EndBlock(@frame, %s)", t.variablesAt(scope, unlabeled.End()))
			t.editor.Wrap(unlabeled, "", end)
		}
	}
}

// isSimple reports whether stmt is an assignment, an increment or decrement, a declaration, or
// an expression other than a call of panic. The code after such a statement is reached.
func (t funcTracer) isSimple(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt, *ast.IncDecStmt, *ast.DeclStmt:
		return true
	case *ast.ExprStmt:
		call, ok := ast.Unparen(stmt.X).(*ast.CallExpr)
		return !ok || t.pkg.Builtin(call.Fun) != "panic"
	}
	return false
}

// variablesAt returns the last arguments of an event at a position in scope: the names of the
// variables to show, and then their values.
func (t funcTracer) variablesAt(scope *types.Scope, at token.Pos) string {
	return t.variables.arguments(t.variables.visible(scope, at))
}

// line returns the line number of pos in the student's file.
func (t funcTracer) line(pos token.Pos) int { return t.editor.Position(pos).Line }

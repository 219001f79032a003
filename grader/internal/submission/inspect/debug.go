package inspect

import (
	"bytes"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
)

// PrintCall returns the call, if a statement prints to standard output or error.
// counted says that the call returns how much it wrote, and an error.
func (p *Package) PrintCall(file *ast.File, stmt ast.Stmt) (call *ast.CallExpr, counted bool) {
	if expr, ok := stmt.(*ast.ExprStmt); ok {
		call, _ = expr.X.(*ast.CallExpr)
	}
	if call == nil {
		return nil, false
	}
	if name := p.Builtin(call.Fun); name == "print" || name == "println" {
		return call, false
	}
	standard := func(x ast.Expr) bool {
		stream, ok := x.(*ast.SelectorExpr)
		return ok && ImportedPackage(file, stream.X) == "os" && (stream.Sel.Name == "Stdout" || stream.Sel.Name == "Stderr")
	}
	if fn, ok := call.Fun.(*ast.SelectorExpr); ok {
		switch from, name := ImportedPackage(file, fn.X), fn.Sel.Name; {
		case from == "fmt" && strings.HasPrefix(name, "Print"),
			from == "fmt" && strings.HasPrefix(name, "Fprint") && len(call.Args) > 0 && standard(call.Args[0]),
			standard(fn.X) && (name == "Write" || name == "WriteString"):
			return call, true
		case from == "log" && strings.HasPrefix(name, "Print") && !p.Mentions("SetOutput"):
			return call, false
		}
	}
	return nil, false
}

// Mentions reports whether text is anywhere in the source.
func (p *Package) Mentions(text string) bool {
	return slices.ContainsFunc(p.Files, func(f File) bool { return bytes.Contains(f.Source, []byte(text)) })
}

// DebugCode finds the calls and loops that print, and do nothing that outlasts
// them. No answer can depend on them, so no rule looks at them.
func (p *Package) DebugCode(c *course.Course) map[ast.Stmt]bool {
	found := map[ast.Stmt]bool{}
	if !p.Mentions("rint") && !p.Mentions("os.Std") {
		return found
	}
	a := &analysis{Package: p, course: c, funcs: map[string][]Decl{}, known: map[ast.Node]effect{}}
	for _, d := range p.decls() {
		if fn, ok := d.Node.(*ast.FuncDecl); ok {
			a.funcs[fn.Name.Name] = append(a.funcs[fn.Name.Name], d)
		}
	}
	for _, file := range p.Syntax {
		ast.Inspect(file, func(node ast.Node) bool {
			switch stmt := node.(type) {
			case *ast.ExprStmt, *ast.RangeStmt, *ast.ForStmt:
				loop, isFor := stmt.(*ast.ForStmt)
				if (!isFor || loop.Cond != nil) && a.effectOf(file, stmt) == prints {
					found[stmt.(ast.Stmt)] = true
					return false
				}
			}
			return true
		})
	}
	return found
}

// An effect is the most that some code does to the world outside it.
type effect int

const (
	nothing effect = iota
	prints
	changes // or may
)

type analysis struct {
	*Package
	course *course.Course
	funcs  map[string][]Decl // methods too, by their bare names
	known  map[ast.Node]effect
}

// effectOf takes a statement or a function.
func (a *analysis) effectOf(file *ast.File, region ast.Node) (most effect) {
	if e, ok := a.known[region]; ok {
		return e
	}
	a.known[region] = nothing // for a call of itself
	_, isStatement := region.(ast.Stmt)
	ast.Inspect(region, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.GoStmt, *ast.DeferStmt, *ast.SendStmt, *ast.SelectStmt, *ast.LabeledStmt:
			most = changes
		case *ast.UnaryExpr:
			if node.Op == token.ARROW {
				most = changes
			}
		case *ast.ReturnStmt:
			if isStatement {
				most = changes
			}
		case *ast.BranchStmt:
			if node.Label != nil {
				most = changes
			}
		case *ast.ExprStmt:
			if call, _ := a.PrintCall(file, node); call != nil {
				most, a.known[call] = max(most, prints), nothing
			}
		case *ast.CallExpr:
			if _, isPrint := a.known[node]; !isPrint {
				most = max(most, a.effectOfCall(file, node.Fun, region))
			}
		case ast.Stmt:
			if slices.ContainsFunc(AssignedExprs(node), func(x ast.Expr) bool { return !local(x, region) }) {
				most = changes
			}
		}
		return most != changes
	})
	a.known[region] = most
	return most
}

// local reports whether x is a variable of the region's, or an item of a slice that it made.
func local(x ast.Expr, region ast.Node) bool {
	item, indexed := x.(*ast.IndexExpr)
	if indexed {
		x = item.X
	}
	name, ok := x.(*ast.Ident)
	if !ok || name.Obj == nil || name.Obj.Pos() < region.Pos() || name.Obj.Pos() >= region.End() {
		return ok && name.Name == "_"
	}
	made, ok := name.Obj.Decl.(*ast.AssignStmt)
	return !indexed || ok && RootIdent(made.Rhs[0]) != nil && RootIdent(made.Rhs[0]).Name == "make"
}

// harmless lists the standard functions that debug prints are made with.
var harmless = strings.Fields("fmt.Sprint* strings.* strconv.* math.* slices.Clone slices.Sorted* slices.Values slices.M[ia][nx] maps.Keys maps.Values")

func (a *analysis) effectOfCall(file *ast.File, fn ast.Expr, region ast.Node) (most effect) {
	var name string
	switch fn := fn.(type) {
	case *ast.ArrayType:
		return nothing
	case *ast.Ident:
		name = fn.Name
		if a.Builtin(fn) != "" && !slices.Contains([]string{"copy", "clear", "delete", "close", "panic"}, name) {
			return nothing
		}
		if fn.Obj != nil && fn.Obj.Kind == ast.Var {
			if made, ok := fn.Obj.Decl.(*ast.AssignStmt); ok {
				if literal, ok := made.Rhs[0].(*ast.FuncLit); ok && len(made.Rhs) == 1 {
					return a.effectOf(file, literal)
				}
			}
			return changes
		}
	case *ast.SelectorExpr:
		name = fn.Sel.Name
		if from := ImportedPackage(file, fn.X); from != "" {
			if slices.ContainsFunc(harmless, func(pattern string) bool { return matches(pattern, from+"."+name) }) {
				return nothing
			}
			return changes
		}
		// The course's own methods only look, and a builder that is local may be written to.
		if a.funcs[name] == nil && (a.course.HasMethod(name) || local(fn.X, region) && (name == "String" || strings.HasPrefix(name, "Write"))) {
			return nothing
		}
	}
	if a.funcs[name] == nil {
		return changes
	}
	for _, d := range a.funcs[name] {
		most = max(most, a.effectOf(d.File, d.Node))
	}
	return most
}

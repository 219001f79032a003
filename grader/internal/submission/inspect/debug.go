package inspect

import (
	"bytes"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
)

// PrintCall returns the call that stmt makes, if that call prints to standard output or standard
// error, or nil. counted reports whether the call returns a byte count and an error.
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
		return ok && ImportedPackage(file, stream.X) == "os" &&
			(stream.Sel.Name == "Stdout" || stream.Sel.Name == "Stderr")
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

// Mentions reports whether text occurs anywhere in the package's source, comments included.
func (p *Package) Mentions(text string) bool {
	return slices.ContainsFunc(p.Files, func(f File) bool { return bytes.Contains(f.Source, []byte(text)) })
}

// DebugCode returns the set of calls and loops that print and have no other lasting effect.
// No answer can depend on such code, so rules ignore it.
func (p *Package) DebugCode(c *course.Course) map[ast.Stmt]bool {
	found := map[ast.Stmt]bool{}
	if !p.Mentions("rint") && !p.Mentions("os.Std") {
		return found
	}
	a := &effectAnalysis{Package: p, course: c, funcs: map[string][]declaration{}, known: map[ast.Node]effect{}}
	for _, d := range p.declarations() {
		if fn, ok := d.node.(*ast.FuncDecl); ok {
			a.funcs[fn.Name.Name] = append(a.funcs[fn.Name.Name], d)
		}
	}
	for _, file := range p.Syntax {
		ast.Inspect(file, func(node ast.Node) bool {
			switch stmt := node.(type) {
			case *ast.ExprStmt, *ast.RangeStmt, *ast.ForStmt:
				loop, isFor := stmt.(*ast.ForStmt)
				if (!isFor || loop.Cond != nil) && a.effectOf(file, stmt) == onlyPrints {
					found[stmt.(ast.Stmt)] = true
					return false
				}
			}
			return true
		})
	}
	return found
}

// An effect is what some code may do to the world outside it. Each effect includes those before it.
type effect int

const (
	noEffect effect = iota
	onlyPrints
	mayChangeState
)

// An effectAnalysis finds the effects of code in one package.
type effectAnalysis struct {
	*Package
	course *course.Course
	funcs  map[string][]declaration // the functions and methods, by their unqualified names
	known  map[ast.Node]effect
}

// effectOf returns the strongest effect of region, which is a statement or a function in file.
func (a *effectAnalysis) effectOf(file *ast.File, region ast.Node) (strongest effect) {
	if e, ok := a.known[region]; ok {
		return e
	}
	a.known[region] = noEffect // A recursive call adds no effect of its own.
	_, isStatement := region.(ast.Stmt)
	ast.Inspect(region, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.GoStmt, *ast.DeferStmt, *ast.SendStmt, *ast.SelectStmt, *ast.LabeledStmt:
			strongest = mayChangeState
		case *ast.UnaryExpr:
			if node.Op == token.ARROW {
				strongest = mayChangeState
			}
		case *ast.ReturnStmt:
			if isStatement {
				strongest = mayChangeState
			}
		case *ast.BranchStmt:
			if node.Label != nil {
				strongest = mayChangeState
			}
		case *ast.ExprStmt:
			if call, _ := a.PrintCall(file, node); call != nil {
				strongest = max(strongest, onlyPrints)
				a.known[call] = noEffect
			}
		case *ast.CallExpr:
			if _, isPrint := a.known[node]; !isPrint {
				strongest = max(strongest, a.effectOfCall(file, node.Fun, region))
			}
		case ast.Stmt:
			if slices.ContainsFunc(AssignedExprs(node), func(x ast.Expr) bool { return !isLocal(x, region) }) {
				strongest = mayChangeState
			}
		}
		return strongest != mayChangeState
	})
	a.known[region] = strongest
	return strongest
}

// isLocal reports whether x is a variable that region declares, or an item of a slice that region made.
func isLocal(x ast.Expr, region ast.Node) bool {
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

// pureFunctions lists the standard functions that debug prints are made with.
var pureFunctions = strings.Fields(`fmt.Sprint* strings.* strconv.* math.* maps.Keys maps.Values
	slices.Clone slices.Sorted* slices.Values slices.M[ia][nx]`)

// effectOfCall returns the strongest effect of calling fn from within region.
func (a *effectAnalysis) effectOfCall(file *ast.File, fn ast.Expr, region ast.Node) (strongest effect) {
	var name string
	switch fn := fn.(type) {
	case *ast.ArrayType:
		return noEffect
	case *ast.Ident:
		name = fn.Name
		if a.Builtin(fn) != "" && !slices.Contains([]string{"copy", "clear", "delete", "close", "panic"}, name) {
			return noEffect
		}
		if fn.Obj != nil && fn.Obj.Kind == ast.Var {
			if made, ok := fn.Obj.Decl.(*ast.AssignStmt); ok {
				if literal, ok := made.Rhs[0].(*ast.FuncLit); ok && len(made.Rhs) == 1 {
					return a.effectOf(file, literal)
				}
			}
			return mayChangeState
		}
	case *ast.SelectorExpr:
		name = fn.Sel.Name
		if from := ImportedPackage(file, fn.X); from != "" {
			isCalled := func(pattern string) bool { return matches(pattern, from+"."+name) }
			if slices.ContainsFunc(pureFunctions, isCalled) {
				return noEffect
			}
			return mayChangeState
		}
		// The course's own methods only read, and a builder that is local may be written to.
		usesLocalBuilder := isLocal(fn.X, region) && (name == "String" || strings.HasPrefix(name, "Write"))
		if a.funcs[name] == nil && (a.course.HasMethod(name) || usesLocalBuilder) {
			return noEffect
		}
	}
	if a.funcs[name] == nil {
		return mayChangeState
	}
	for _, d := range a.funcs[name] {
		strongest = max(strongest, a.effectOf(d.file, d.node))
	}
	return strongest
}

package typed

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// DebugCode returns the set of calls and loops that have no lasting effect, and that print or
// hold code behind a false constant. No answer can depend on such code, so rules ignore it.
func (p *Package) DebugCode() map[ast.Stmt]bool {
	found := map[ast.Stmt]bool{}
	for _, file := range p.Syntax {
		ast.Inspect(file, func(node ast.Node) bool {
			stmt, _ := node.(ast.Stmt)
			if isCallOrLoopWithEnd(stmt) && p.isDebugCode(file, stmt) {
				found[stmt] = true
				return false
			}
			return true
		})
	}
	return found
}

// isDebugCode reports whether the strongest effect of stmt, a statement of file, is to print.
func (p *Package) isDebugCode(file *ast.File, stmt ast.Stmt) bool {
	// Where functions call each other in a circle, the effect is complete only for the one at
	// which the search entered the circle. So no effect is kept from one search to the next.
	p.program.effects = map[ast.Node]effect{}
	return region{pkg: p, file: file, node: stmt}.effect() == onlyPrints
}

// isCallOrLoopWithEnd reports whether stmt is an expression statement, or a loop that has a condition or a range.
func isCallOrLoopWithEnd(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case *ast.ExprStmt, *ast.RangeStmt:
		return true
	case *ast.ForStmt:
		return stmt.Cond != nil
	}
	return false
}

// An effect is what some code may do to the world outside it. Each effect includes those before it.
type effect int

const (
	noEffect effect = iota
	// onlyPrints is also the effect of code that a false constant has switched off.
	onlyPrints
	mayPanic
	mayChangeState
)

// A region is a statement or a function whose effect is wanted.
type region struct {
	pkg  *Package
	file *ast.File
	node ast.Node
}

// effect returns the strongest effect of the code in the region, and of all that it calls.
func (r region) effect() (strongest effect) {
	program := r.pkg.program
	if known, ok := program.effects[r.node]; ok {
		return known
	}
	program.effects[r.node] = noEffect // A recursive call adds no effect of its own.
	var lastPrint *ast.CallExpr
	ast.Inspect(r.node, func(node ast.Node) bool {
		if r.pkg.IsUnreachable(node) {
			strongest = max(strongest, onlyPrints)
			return false
		}
		if stmt, ok := node.(ast.Stmt); ok {
			if found := r.pkg.PrintIn(r.file, stmt); found != nil {
				lastPrint = found.Call
				strongest = max(strongest, onlyPrints)
			}
		}
		if call, ok := node.(*ast.CallExpr); ok && call != lastPrint {
			strongest = max(strongest, r.effectOfCall(call))
		}
		if r.escapes(node) {
			strongest = mayChangeState
		}
		return strongest != mayChangeState
	})
	program.effects[r.node] = strongest
	return strongest
}

// escapes reports whether node, without its children, changes something outside the region or jumps out of it.
func (r region) escapes(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.GoStmt, *ast.DeferStmt, *ast.SendStmt, *ast.SelectStmt, *ast.LabeledStmt:
		return true
	case *ast.UnaryExpr:
		return node.Op == token.ARROW
	case *ast.ReturnStmt:
		_, inStatement := r.node.(ast.Stmt)
		return inStatement
	case *ast.BranchStmt:
		return node.Label != nil
	case *ast.RangeStmt:
		switch r.pkg.Underlying(node.X).(type) {
		case *types.Chan:
			return true
		case *types.Signature:
			// The effect of an iterator is known only if it is made here, by a call that is examined.
			_, isCall := node.X.(*ast.CallExpr)
			if !isCall {
				return true
			}
		}
	}
	_, isStatement := node.(ast.Stmt)
	return isStatement && slices.ContainsFunc(inspect.AssignedExprs(node), func(x ast.Expr) bool {
		return x != nil && !r.owns(x)
	})
}

// owns reports whether x is a variable that the region declares, or an item of a slice or map that it made.
func (r region) owns(x ast.Expr) bool {
	item, isItem := x.(*ast.IndexExpr)
	if isItem {
		x = item.X
	}
	name, ok := x.(*ast.Ident)
	if !ok {
		return false
	}
	if name.Obj == nil || name.Obj.Pos() < r.node.Pos() || name.Obj.Pos() >= r.node.End() {
		return name.Name == "_"
	}
	if !isItem {
		return true
	}
	made, ok := initialValue(name).(*ast.CallExpr)
	return ok && r.pkg.Builtin(made.Fun) == "make"
}

// startsNew reports whether x is a variable that is declared with a zero value, a composite literal or
// a call of new. Any other variable, such as a parameter, may point to something that is the caller's.
func (r region) startsNew(x ast.Expr) bool {
	name, ok := x.(*ast.Ident)
	if !ok || name.Obj == nil {
		return false
	}
	if spec, ok := name.Obj.Decl.(*ast.ValueSpec); ok {
		return len(spec.Values) == 0
	}
	value := initialValue(name)
	if address, ok := value.(*ast.UnaryExpr); ok {
		value = address.X
	}
	if call, ok := value.(*ast.CallExpr); ok {
		return r.pkg.Builtin(call.Fun) == "new"
	}
	_, isLiteral := value.(*ast.CompositeLit)
	return isLiteral
}

// initialValue returns the value of a variable that is declared by itself with ":=", or nil.
func initialValue(name *ast.Ident) ast.Expr {
	if name.Obj != nil {
		if declaration, ok := name.Obj.Decl.(*ast.AssignStmt); ok && len(declaration.Rhs) == 1 {
			return declaration.Rhs[0]
		}
	}
	return nil
}

// pureFuncs holds patterns for the standard functions that debug prints are made with.
var pureFuncs = strings.Fields(`fmt.Sprint* strings.* strconv.* math.* maps.Keys maps.Values context.Background
	slices.Clone slices.Sorted* slices.Values slices.M[ia][nx] context.TODO time.Now time.Since
	log/slog.Int* log/slog.String log/slog.Any log/slog.Bool log/slog.Float64 log/slog.Group`)

// effectOfCall returns the strongest effect of a call in the region, without its arguments.
func (r region) effectOfCall(call *ast.CallExpr) effect {
	if r.pkg.Info.Types[call.Fun].IsType() {
		return noEffect
	}
	switch r.pkg.Builtin(call.Fun) {
	case "":
	case "panic":
		return mayPanic
	case "copy", "clear", "delete", "close", "recover":
		return mayChangeState
	default:
		return noEffect
	}
	if callee := r.pkg.Callee(call); callee != nil {
		return r.effectOfFunc(callee)
	}
	switch fn := call.Fun.(type) {
	case *ast.Ident:
		if literal, ok := initialValue(fn).(*ast.FuncLit); ok {
			return region{r.pkg, r.file, literal}.effect()
		}
	case *ast.SelectorExpr:
		qualified := inspect.ImportedPackage(r.file, fn.X) + "." + fn.Sel.Name
		isPure := slices.ContainsFunc(pureFuncs, func(pattern string) bool { return matches(pattern, qualified) })
		writesOwnBuffer := strings.HasPrefix(fn.Sel.Name, "Write") && r.startsNew(fn.X)
		buildsOwnText := r.owns(fn.X) && (fn.Sel.Name == "String" || writesOwnBuffer)
		if isPure || buildsOwnText && r.pkg.IsLibraryCall(call) {
			return noEffect
		}
	}
	return mayChangeState
}

// effectOfFunc returns the effect of calling a function of the program. For a method
// of an interface, that is the strongest effect of any method with its name.
func (r region) effectOfFunc(fn *types.Func) (strongest effect) {
	program := r.pkg.program
	callee, _ := program.declNameOf(fn)
	packages := []string{callee.pkg}
	if callee.pkg == "" {
		packages = slices.Sorted(maps.Keys(program.Packages))
	}
	found := false
	for _, name := range packages {
		for _, decl := range program.declarationsOf(name) {
			if !decl.matches(callee) {
				continue
			}
			found = true
			e := region{program.Package(name), decl.file, decl.node}.effect()
			// Another package's panic is a check on its arguments, and no way to pass a result back.
			if e == mayPanic && name != r.pkg.Name {
				e = noEffect
			}
			strongest = max(strongest, e)
		}
	}
	if !found {
		return mayChangeState
	}
	return strongest
}

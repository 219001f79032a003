// Package instrument makes the private copy of a student's source that calls
// package meter. Lines and columns stay as the student sees them.
package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// MeterPath is the package that the copy imports.
const MeterPath = guest.ImportPath + "/meter"

// A Plan says what to add to a package.
type Plan struct {
	Meter string // the name under which to import it, which the source must not use
	// StepsOnly leaves out all that could change what the compiler has to say.
	StepsOnly bool
	Exempt    func(name string) bool // the functions that a growth rule may excuse, if any
	Debug     map[ast.Stmt]bool      // see [inspect.Package.DebugCode]
	MapRanges map[*ast.RangeStmt]bool
	Trace     *types.Info // if set, the copy calls package trace too
}

// File returns the copy of p's file i.
func (plan Plan) File(p *inspect.Package, i int) []byte {
	e := &editor{Plan: plan, pkg: p, file: p.Syntax[i], source: p.Files[i].Source, hasMaps: p.Mentions("map[")}
	e.insert(e.file.Name.End(), fmt.Sprintf("; import %s %q", e.Meter, MeterPath))
	e.keep(e.Meter + ".Step")
	if e.Trace != nil {
		e.trace()
	}
	for node := range ast.Preorder(e.file) {
		e.step(node)
		if e.Trace != nil {
			e.chance(node)
		} else if !e.StepsOnly {
			e.copying(node)
			e.weighing(node)
			e.printing(node)
			e.chance(node)
		}
	}
	return e.result()
}

const turn = "if @.Steps++; @.Steps >= @.Next { %s };"

// step counts each function entry, loop turn and goto.
func (e *editor) step(node ast.Node) {
	var body *ast.BlockStmt
	switch node := node.(type) {
	case *ast.FuncDecl:
		body = node.Body
		if body != nil && e.Exempt != nil && e.Exempt(signature.NameOf(node)) {
			e.insert(body.Lbrace+1, e.call("if @.Measuring && @.Excused(")+strconv.Quote(e.pkg.Name)+e.call(") { defer @.Back() };"))
		}
	case *ast.FuncLit:
		body = node.Body
	case *ast.LabeledStmt:
		// Nothing may come between a label and its loop.
		if loop := loopBody(node.Stmt); loop != nil {
			e.insert(loop.Lbrace+1, e.call(fmt.Sprintf(turn, "@.Check()")))
		}
	case *ast.BranchStmt:
		if node.Tok == token.GOTO {
			e.wrap(node, e.call("{@.Step();"), "}")
		}
	}
	if body != nil {
		e.insert(body.Lbrace+1, e.call("@.Step();"))
	}
	for _, stmt := range statements(node) {
		if loop := loopBody(stmt); loop != nil {
			e.wrap(stmt, e.call("{@began := @.Steps;"), "}")
			e.insert(loop.Lbrace+1, e.call(fmt.Sprintf(turn, "@.Turn(@began)")))
		}
	}
}

func loopBody(stmt ast.Stmt) *ast.BlockStmt {
	switch loop := stmt.(type) {
	case *ast.ForStmt:
		return loop.Body
	case *ast.RangeStmt:
		return loop.Body
	}
	return nil
}

// copying charges for what copy and append move.
func (e *editor) copying(node ast.Node) {
	switch node := node.(type) {
	case *ast.GoStmt:
		e.later = node.Call
	case *ast.DeferStmt:
		e.later = node.Call
	case *ast.CallExpr:
		switch name := e.pkg.Builtin(node.Fun); {
		case name == "copy" && node != e.later:
			e.wrap(node, e.call("@.Copied("), ")")
		case name == "append" && node.Ellipsis.IsValid() && len(node.Args) == 2 && e.pkg.Builtin(node.Args[1]) != "nil":
			e.wrap(node.Args[1], e.call("@.Spread("), ")")
		}
	}
}

func statements(node ast.Node) []ast.Stmt {
	switch node := node.(type) {
	case *ast.BlockStmt:
		return node.List
	case *ast.CaseClause:
		return node.Body
	case *ast.CommClause:
		return node.Body
	}
	return nil
}

// printing sets debug code aside, and skips the prints that nobody would see.
func (e *editor) printing(node ast.Node) {
	for _, stmt := range statements(node) {
		if e.Debug[stmt] {
			e.wrap(stmt, e.call("@.Aside();"), e.call(";@.Back()"))
		}
		call, counted := e.pkg.PrintCall(e.file, stmt)
		if call == nil {
			continue
		}
		args := e.text(call.Lparen+1, cmp.Or(call.Ellipsis, call.Rparen))
		otherwise := e.call("} else { @.Drop(") + args + ") }"
		switch {
		case holdsFunc(call):
			// Its loops would be counted in one branch only.
		case counted:
			e.wrap(stmt, e.call("if @.Audible() { @.Wrote("), ")"+otherwise)
		default:
			e.wrap(stmt, e.call("if @.Audible() { @.Wrote(32, nil);"), otherwise)
		}
	}
}

func holdsFunc(call *ast.CallExpr) bool {
	for node := range ast.Preorder(call) {
		if _, ok := node.(*ast.FuncLit); ok {
			return true
		}
	}
	return false
}

// chance has map order and unseeded random numbers come from the meter's seed.
func (e *editor) chance(node ast.Node) {
	switch node := node.(type) {
	case *ast.RangeStmt:
		if e.MapRanges[node] {
			e.wrap(node.X, e.call("@.All("), ")")
		}
	case *ast.SelectorExpr:
		from, name := inspect.ImportedPackage(e.file, node.X), node.Sel.Name
		pkg := func() string { return e.text(node.X.Pos(), node.X.End()) }
		switch {
		case from == "maps" && slices.Contains([]string{"All", "Keys", "Values"}, name):
			e.replace(node.X, e.Meter)
			e.keep(pkg() + ".Clone[map[int]int]")
		case from == "math/rand/v2" && name == "N":
			e.replace(node.X, e.Meter)
			e.keep(pkg() + ".New")
		case strings.HasPrefix(from, "math/rand") && !seeded.MatchString(name):
			e.replace(node.X, pkg()+e.call(".New(@.Source{})"))
		case from == "crypto/rand" && strings.HasPrefix(name, "Read"):
			e.replace(node, e.call("(@.Source{})")+map[string]string{"Read": ".Read"}[name])
			e.keep(pkg() + ".Reader")
		case asSeed.MatchString(name) && e.pkg.Mentions(`"math/rand`):
			e.clock(node.X)
		}
	}
}

var (
	seeded = regexp.MustCompile(`^(New.*|Rand|Source.*|Zipf|PCG|ChaCha8)$`)
	asSeed = regexp.MustCompile(`^(Unix(Nano|Micro|Milli)?|Nanosecond)$`)
)

// clock replaces time.Now() at the start of x.
func (e *editor) clock(x ast.Expr) {
	call, ok := x.(*ast.CallExpr)
	if !ok {
		return
	}
	switch fn, ok := call.Fun.(*ast.SelectorExpr); {
	case ok && inspect.ImportedPackage(e.file, fn.X) == "time" && fn.Sel.Name == "Now":
		e.replace(call, e.text(fn.X.Pos(), fn.X.End())+e.call(".Unix(0, @.Instant())"))
	case ok && fn.Sel.Name == "UTC":
		e.clock(fn.X)
	}
}

// Package findings looks for the mistakes that newcomers to Go make in source that compiles.
//
// Each check is a function that takes a pass and reports the mistakes in one function of
// the student's. A beginner believes a finding, so a check stays silent when it is in doubt.
package findings

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// A Finding is one mistake in the student's source.
type Finding struct {
	At          token.Position
	Message     string        // what is wrong, and how to fix it
	Declaration *ast.FuncDecl `json:"-"` // the function that contains the mistake
	Requires    Evidence      // what the failed cases must show before the finding is reported
}

// Evidence is something that the student's failed cases have shown. Correct code can look
// like some of the mistakes, so those are reported only if the failures confirm them.
type Evidence int

// The kinds of evidence.
const (
	AnyFailure       Evidence = iota // Some case fails.
	FailureAfterCall                 // Some case fails only after an earlier call.
	LeakedState                      // Some case fails only after an earlier call that shares no value with it.
)

// checks lists every check.
var checks = []func(*pass){
	checkShadowing,
	checkChangedCopies,
	checkDiscardedResults,
	checkMakeThenAppend,
	checkRepeatedAppends,
	checkAppendToField,
	checkOverwrittenTail,
	checkSortOfOtherSlice,
	checkXorAsPower,
	checkIntToString,
	checkDigitComparisons,
	checkDigitConversions,
	checkDirectHeapMethods,
	checkMissingHeapInit,
	checkPopFromFront,
	checkGlobalAccumulators,
}

// standardPackages lists the packages of the standard library whose types the checks need.
var standardPackages = []string{"bytes", "container/heap", "slices", "strings"}

// maxFuncSize is the size in bytes of the largest function that is checked. The checks take
// quadratic time, and nobody writes a larger function by hand.
const maxFuncSize = 8 << 10

// Find returns the findings in the named package of a program, in the order of its files and lines.
func Find(program *typed.Program, name string) []Finding {
	pkg := program.Packages[name]
	index := newPackageIndex(pkg, program.Check(name, standardPackages...))
	var all []Finding
	for _, file := range pkg.Syntax {
		for decl := range nodesOf[*ast.FuncDecl](file) {
			if decl.Body != nil && decl.End()-decl.Pos() <= maxFuncSize {
				all = append(all, checkFunc(index, file, decl)...)
			}
		}
	}
	return all
}

// checkFunc runs every check on one function, and returns the findings in order of their lines.
func checkFunc(index *packageIndex, file *ast.File, decl *ast.FuncDecl) []Finding {
	p := &pass{packageIndex: index, file: file, decl: decl}
	for _, check := range checks {
		check(p)
	}
	slices.SortStableFunc(p.findings, func(a, b Finding) int { return cmp.Compare(a.At.Line, b.At.Line) })
	return p.findings
}

// A pass gives the checks one function to look at, and collects their findings.
type pass struct {
	*packageIndex
	file     *ast.File     // the file that contains the function
	decl     *ast.FuncDecl // the function that is being checked
	findings []Finding
}

// report adds a finding at a node, unless the function already has one with the same message.
func (p *pass) report(at ast.Node, requires Evidence, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if slices.ContainsFunc(p.findings, func(other Finding) bool { return other.Message == message }) {
		return
	}
	p.findings = append(p.findings, Finding{
		At:          p.pkg.Fset.PositionFor(at.Pos(), false),
		Message:     message,
		Declaration: p.decl,
		Requires:    requires,
	})
}

// calleeName returns the name of the builtin or imported function that node calls, such as
// "append" or "container/heap.Push". It returns "" if node is anything else.
func (p *pass) calleeName(node ast.Node) string {
	call, ok := node.(*ast.CallExpr)
	if !ok {
		return ""
	}
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		if importPath := inspect.ImportedPackage(p.file, selector.X); importPath != "" {
			return importPath + "." + selector.Sel.Name
		}
	}
	return p.pkg.Builtin(call.Fun)
}

// usesOf returns the identifiers in the function that refer to v, in source order.
func (p *pass) usesOf(v *types.Var) []*ast.Ident {
	var uses []*ast.Ident
	for name := range nodesOf[*ast.Ident](p.decl) {
		if p.info.Uses[name] == v {
			uses = append(uses, name)
		}
	}
	return uses
}

// firstUseAfter returns the first identifier in the function that refers to v and comes after node, or nil.
func (p *pass) firstUseAfter(node ast.Node, v *types.Var) *ast.Ident {
	for _, use := range p.usesOf(v) {
		if use.Pos() >= node.End() {
			return use
		}
	}
	return nil
}

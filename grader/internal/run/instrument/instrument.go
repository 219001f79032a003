// Package instrument makes the private copy of a student's source that is compiled into a
// worker. The copy calls package meter, to count its steps, to keep its prints cheap, and
// to make its map order and random numbers repeat. For a replay it also calls package trace.
//
// Line directives keep every line and column as the student sees them.
package instrument

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/guest"
	"example.com/huffgrade/grader/internal/srcedit"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// MeterPath is the import path of package meter, which every instrumented file imports.
const MeterPath = guest.ImportPath + "/meter"

// A Plan says what to add to the files of one package.
type Plan struct {
	// Meter is the name under which a file imports package meter. Every other name that is
	// added starts with it too, so the source must not use any name that does.
	Meter string
	// StepsOnly adds only the counting of steps. It leaves out everything that could
	// change the compiler's error messages.
	StepsOnly bool
	// Exempt names the functions, such as "Tree.Weight", whose work a growth rule may leave out.
	Exempt []string
	// Trace makes the copy call package trace. A traced copy counts steps and has seeded
	// randomness, but is not charged for other work and never skips a print.
	Trace bool
}

// Files returns the instrumented source of each of a package's files.
func (plan Plan) Files(p *typed.Package) (sources [][]byte) {
	var debugCode map[ast.Stmt]bool
	if !plan.StepsOnly && !plan.Trace {
		debugCode = p.DebugCode()
	}
	for i, file := range p.Syntax {
		r := &rewriter{
			plan: plan, pkg: p, file: file, debugCode: debugCode,
			editor: srcedit.New(p.Fset, file, p.Files[i].Source),
		}
		sources = append(sources, r.rewrite())
	}
	return sources
}

// rewrite makes all the changes that the plan asks for, and returns the new source of the file.
func (r *rewriter) rewrite() []byte {
	plan := r.plan
	r.addImport(plan.Meter, MeterPath, "Step")
	if plan.Trace {
		r.traceFile()
	}
	// Where two changes meet at one position, the earlier change goes outside the later one.
	for node := range ast.Preorder(r.file) {
		r.countSteps(node)
		switch {
		case plan.Trace:
			r.seedRandomness(node)
		case !plan.StepsOnly:
			r.chargeCopies(node)
			r.chargeLibraryWork(node)
			r.guardPrints(node)
			r.seedRandomness(node)
		}
	}
	return r.editor.BytesWithOriginalPositions()
}

// A rewriter instruments one file. A method that takes any ast.Node is called with every
// node of the file, parents first, and ignores the nodes that do not concern it.
type rewriter struct {
	plan   Plan
	pkg    *typed.Package
	file   *ast.File
	editor *srcedit.Editor

	debugCode   map[ast.Stmt]bool // see [typed.Package.DebugCode]
	importUses  []string          // the expressions that keepImportUsed has added
	delayedCall *ast.CallExpr     // the call in the latest go or defer statement
}

// code formats Go code like fmt.Sprintf, after replacing each @ in format with [Plan.Meter].
// So "@.Step()" calls package meter, and "@frame" is a name that the source does not use.
func (r *rewriter) code(format string, args ...any) string {
	return fmt.Sprintf(strings.ReplaceAll(format, "@", r.plan.Meter), args...)
}

// source returns the original text of node.
func (r *rewriter) source(node ast.Node) string { return r.editor.Text(node.Pos(), node.End()) }

// replace puts text in place of node.
func (r *rewriter) replace(node ast.Node, text string) {
	r.editor.Replace(node.Pos(), node.End(), text)
}

// insertAtStart adds text at the start of a block, after any text that was added there earlier.
func (r *rewriter) insertAtStart(block *ast.BlockStmt, text string) {
	r.editor.Insert(block.Lbrace+1, text)
}

// addImport makes the file import a package under the given name. It also adds a use of
// member, which is any function of that package, in case nothing else uses the import.
func (r *rewriter) addImport(name, importPath, member string) {
	r.editor.Insert(r.file.Name.End(), fmt.Sprintf("; import %s %q", name, importPath))
	r.keepImportUsed(name + "." + member)
}

// keepImportUsed adds a use of expr, such as "rand.New", at the end of the file, so that the
// compiler does not find the import of its package unused.
func (r *rewriter) keepImportUsed(expr string) {
	if !slices.Contains(r.importUses, expr) {
		r.importUses = append(r.importUses, expr)
		r.editor.Append("\nvar _ = " + expr + "\n")
	}
}

// statements returns the statements directly within a block, or within a clause of a switch
// or a select. For any other node it returns nil.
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

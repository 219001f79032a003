package inspect

import (
	"go/ast"
	"go/token"
	"iter"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
)

// statelessPackages lists the standard packages whose functions keep nothing that a later call could notice.
var statelessPackages = strings.Fields(`bufio bytes cmp container/heap container/list container/ring errors fmt io
	iter maps math math/big math/bits regexp slices sort strconv strings sync sync/atomic unicode unicode/utf8`)

// callbackSchedulers names the functions that have code run later, with no goroutine to show for it.
var callbackSchedulers = []string{"AfterFunc", "SetFinalizer", "AddCleanup"}

// findEffects sets Stateful, HasInitEffects, Prints and SchedulesCallbacks. When in doubt it sets them
// to true, which only makes grading a little slower. It also removes from Stubs each variable that the
// student's code gives a value. It does nothing if the package does not parse, since that is never run.
func (p *Package) findEffects() {
	if p.ParseError != nil {
		return
	}
	assigned := map[string]bool{}
	mentions := map[string]int{}
	for _, file := range p.Syntax {
		if slices.ContainsFunc(file.Imports, mayKeepState) {
			p.Stateful = true
		}
		for node := range ast.Preorder(file) {
			if ident, ok := node.(*ast.Ident); ok {
				mentions[ident.Name]++
			}
			for _, target := range AssignedExprs(node) {
				if root := RootIdent(target); root != nil {
					assigned[root.Name] = true
					p.Stateful = p.Stateful || ImportedPackage(file, root) != ""
				}
			}
		}
	}
	for name := range mentions {
		p.SchedulesCallbacks = p.SchedulesCallbacks || slices.Contains(callbackSchedulers, name)
		p.Prints = p.Prints || strings.HasPrefix(name, "Print") || strings.HasPrefix(name, "print")
	}
	p.findVariableEffects(assigned, mentions)
}

// mayKeepState reports whether an import could give a package state that is not visible in its own source.
func mayKeepState(spec *ast.ImportSpec) bool {
	importPath := signature.ImportPath(spec)
	known := slices.Contains(statelessPackages, importPath) || layout.IsCourseImport(importPath)
	return !known || signature.ImportName(spec) == "."
}

// findVariableEffects is the part of findEffects that looks at package-level variables. It is
// given the names that are assigned to anywhere, and how often each name occurs.
func (p *Package) findVariableEffects(assigned map[string]bool, mentions map[string]int) {
	_, hasInit := p.Declared["init"]
	p.HasInitEffects = hasInit
	for _, file := range p.Syntax {
		for spec := range packageVariables(file) {
			p.HasInitEffects = p.HasInitEffects || !initializesSafely(spec)
			for _, name := range spec.Names {
				mayBeFilledByInit := spec.Values == nil && hasInit && mentions[name.Name] > 1
				if assigned[name.Name] || mayBeFilledByInit {
					delete(p.Stubs, name.Name)
				}
				if name.Name != "_" && (assigned[name.Name] || !isImmutable(file, spec)) {
					p.Stateful = true
				}
			}
		}
	}
}

// packageVariables yields each line of a file that declares package-level variables.
func packageVariables(file *ast.File) iter.Seq[*ast.ValueSpec] {
	return func(yield func(*ast.ValueSpec) bool) {
		for _, decl := range file.Decls {
			if group, ok := decl.(*ast.GenDecl); ok && group.Tok == token.VAR {
				for _, spec := range group.Specs {
					if !yield(spec.(*ast.ValueSpec)) {
						return
					}
				}
			}
		}
	}
}

// immutableConstructors return values that their users cannot change.
var immutableConstructors = []string{"errors.New", "fmt.Errorf", "regexp.MustCompile", "strings.NewReplacer"}

// isImmutable reports whether only an assignment could change the variables of spec.
func isImmutable(file *ast.File, spec *ast.ValueSpec) bool {
	mayChange := func(value ast.Expr) bool {
		switch value := value.(type) {
		case *ast.BasicLit:
			return false
		case *ast.Ident:
			return value.Name != "true" && value.Name != "false"
		case *ast.CallExpr:
			fn, ok := value.Fun.(*ast.SelectorExpr)
			return !ok || !slices.Contains(immutableConstructors, ImportedPackage(file, fn.X)+"."+fn.Sel.Name)
		}
		return true
	}
	return spec.Type == nil && !slices.ContainsFunc(spec.Values, mayChange)
}

// initializesSafely reports whether the variables of spec are certain to initialize without
// running code or failing. It recognises only the commonest forms, since missing one costs only a link.
func initializesSafely(spec *ast.ValueSpec) bool {
	isBlank := len(spec.Names) == 1 && spec.Names[0].Name == "_"
	if spec.Type != nil && !isBlank {
		// A type of the student's own may be an array that is too large to load.
		name, ok := spec.Type.(*ast.Ident)
		if !ok || name.Obj != nil || !slices.Contains([]string{"bool", "int", "string"}, name.Name) {
			return false
		}
	}
	for _, value := range spec.Values {
		switch value.(type) {
		case *ast.BasicLit, *ast.Ident:
		default:
			return false
		}
	}
	return true
}

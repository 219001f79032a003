package typed

import (
	"go/ast"
	"iter"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Scope is the code that a rule or a search for findings covers.
type Scope struct {
	Exercise string
	// Funcs names some of the exercise's functions, and the scope is all that they can reach.
	// If Funcs is empty, the scope is the whole exercise with its helper packages.
	Funcs []string
	// Skipped lists, by package, the functions that are left out even if they are reached.
	Skipped map[string][]string
	// Given names the packages of given code, which no scope includes.
	Given []string
}

// ScopeOf returns the scope of some functions of an exercise, or of the whole exercise if there are none.
// It leaves out the functions that the stubs of the exercise's exempt imports ask for.
func ScopeOf(c *course.Course, exercise string, funcs ...*signature.Func) Scope {
	scope := Scope{Exercise: exercise, Skipped: map[string][]string{}}
	for _, f := range funcs {
		for _, root := range append([]*signature.Func{f}, f.Calls...) {
			scope.Funcs = append(scope.Funcs, root.Name)
		}
	}
	for _, name := range c.ExemptImports(exercise) {
		scope.Skipped[name] = c.Exercise(name).Package.AskedNames()
	}
	for name := range c.API.Packages {
		if c.Exercise(name) == nil {
			scope.Given = append(scope.Given, name)
		}
	}
	return scope
}

// A declaration is a function, a method, a type, an import, or one line of variables or constants.
type declaration struct {
	pkg   string
	file  *ast.File
	node  ast.Node
	names []string // a method is named as in Tree.Weight
}

// matches reports whether the declaration has a name, or is a method that could implement
// the interface method with that name.
func (d declaration) matches(want declName) bool {
	return slices.ContainsFunc(d.names, func(name string) bool {
		return want == declName{d.pkg, name} || want.pkg == "" && strings.HasSuffix(name, want.name)
	})
}

// declarationsOf returns the top-level declarations of the named package, in source order.
func (p *Program) declarationsOf(pkg string) (all []declaration) {
	for _, file := range p.Packages[pkg].Syntax {
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				all = append(all, declaration{pkg, file, decl, []string{signature.NameOf(decl)}})
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					all = append(all, declaration{pkg, file, spec, inspect.NamesIn(spec)})
				}
			}
		}
	}
	return all
}

// Declarations returns the set of top-level declarations that are in a scope.
func (p *Program) Declarations(scope Scope) map[ast.Node]bool {
	all := map[ast.Node]bool{}
	for decl := range p.nodesIn(scope) {
		all[decl.node] = true
	}
	return all
}

// nodesIn yields each syntax node of a scope, with its declaration.
func (p *Program) nodesIn(scope Scope) iter.Seq2[declaration, ast.Node] {
	var candidates []declaration
	for _, pkg := range slices.Sorted(maps.Keys(p.Packages)) {
		covered := layout.Exercise(pkg) == scope.Exercise || len(scope.Funcs) > 0 && !slices.Contains(scope.Given, pkg)
		if !covered {
			continue
		}
		for _, decl := range p.declarationsOf(pkg) {
			if len(decl.names) != 1 || !slices.Contains(scope.Skipped[pkg], decl.names[0]) {
				candidates = append(candidates, decl)
			}
		}
	}
	if len(scope.Funcs) > 0 {
		return newSearch(p, scope).nodesReached(candidates)
	}
	return func(yield func(declaration, ast.Node) bool) {
		for _, decl := range candidates {
			for node := range ast.Preorder(decl.node) {
				if !yield(decl, node) {
					return
				}
			}
		}
	}
}

// A search finds the code that some functions may run. It leaves out debug code and unreachable code.
type search struct {
	program   *Program
	used      map[declName]bool // what the code found so far refers to
	debugCode map[string]map[ast.Stmt]bool
}

// newSearch returns a search that starts from the functions of a scope.
func newSearch(p *Program, scope Scope) search {
	s := search{program: p, used: map[declName]bool{}, debugCode: map[string]map[ast.Stmt]bool{}}
	for _, name := range scope.Funcs {
		s.used[declName{scope.Exercise, name}] = true
		if receiver, method, isMethod := strings.Cut(name, "."); isMethod {
			s.used[declName{scope.Exercise, receiver}] = true
			s.used[declName{name: "." + method}] = true
		}
	}
	// Packages such as container/heap, sort and io call these methods without the student naming them.
	for _, method := range append([]string{"Len", "Less", "Swap", "Push", "Pop"}, signature.ImplicitMethods...) {
		s.used[declName{name: "." + method}] = true
	}
	return s
}

// nodesReached yields the nodes of each of the candidates that the search reaches.
func (s search) nodesReached(candidates []declaration) iter.Seq2[declaration, ast.Node] {
	return func(yield func(declaration, ast.Node) bool) {
		for progress := true; progress; {
			var unreached []declaration
			for _, decl := range candidates {
				if !s.isUsed(decl) {
					unreached = append(unreached, decl)
				} else if !s.walk(decl, yield) {
					return
				}
			}
			progress = len(unreached) < len(candidates)
			candidates = unreached
		}
	}
}

// isUsed reports whether the code found so far may run decl. A method may be called through an interface
// if its type is used. An init function counts as used if it assigns to a variable that is used.
func (s search) isUsed(decl declaration) bool {
	return slices.ContainsFunc(decl.names, func(name string) bool {
		receiver, method, isMethod := strings.Cut(name, ".")
		throughInterface := isMethod && s.used[declName{decl.pkg, receiver}] && s.used[declName{name: "." + method}]
		return s.used[declName{decl.pkg, name}] || throughInterface || name == "init" && s.assignsUsedVariable(decl)
	})
}

// assignsUsedVariable reports whether decl assigns to a package-level variable that the code found so far uses.
func (s search) assignsUsedVariable(decl declaration) bool {
	uses := s.program.Package(decl.pkg).Info.Uses
	for node := range ast.Preorder(decl.node) {
		for _, target := range inspect.AssignedExprs(node) {
			if name, ok := s.program.declNameOf(uses[inspect.RootIdent(target)]); ok && s.used[name] {
				return true
			}
		}
	}
	return false
}

// walk yields the nodes of decl and records the names that they use. It returns false if yield did.
func (s search) walk(decl declaration, yield func(declaration, ast.Node) bool) (more bool) {
	pkg := s.program.Package(decl.pkg)
	if s.debugCode[decl.pkg] == nil {
		s.debugCode[decl.pkg] = pkg.DebugCode()
	}
	more = true
	ast.Inspect(decl.node, func(node ast.Node) bool {
		stmt, _ := node.(ast.Stmt)
		if node == nil || pkg.IsUnreachable(node) || s.debugCode[decl.pkg][stmt] {
			return false
		}
		if ident, ok := node.(*ast.Ident); ok {
			if name, ok := s.program.declNameOf(pkg.Info.Uses[ident]); ok {
				s.used[name] = true
			}
		}
		// A method whose receiver has no known type could be any method with its name.
		if selector, ok := node.(*ast.SelectorExpr); ok && pkg.Info.Uses[selector.Sel] == nil {
			s.used[declName{name: "." + selector.Sel.Name}] = true
		}
		more = more && yield(decl, node)
		return more
	})
	return more
}

package inspect

import (
	"go/ast"
	"iter"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
)

// Reached returns the set of top-level declarations that a call of f may run, as far as names can tell.
func (s Set) Reached(c *course.Course, f *signature.Func) map[ast.Node]bool {
	all := map[ast.Node]bool{}
	for decl := range s.reachableNodes(c, f) {
		all[decl.node] = true
	}
	return all
}

// A qualifiedName is a top-level name in one of the student's packages. For a method or a field, pkg is empty.
type qualifiedName struct{ pkg, name string }

// A reachability is a search for the code that a function may run.
type reachability struct {
	course    *course.Course
	used      map[qualifiedName]bool // the names that the code found so far mentions
	debugCode map[*Package]map[ast.Stmt]bool
}

// reachableNodes yields each syntax node that a call of f may run, with its declaration. It
// leaves out debug code, and the functions of the exercises that the course exempts.
func (s Set) reachableNodes(c *course.Course, f *signature.Func) iter.Seq2[declaration, ast.Node] {
	return func(yield func(declaration, ast.Node) bool) {
		search := reachability{course: c, used: rootNames(f), debugCode: map[*Package]map[ast.Stmt]bool{}}
		var unreached []declaration
		for _, name := range s.ImportClosure(f.Package) {
			search.debugCode[s[name]] = s[name].DebugCode(c)
			exempt := slices.Contains(c.ExemptImports(f.Package), name)
			for _, decl := range s[name].declarations() {
				if !exempt || len(decl.names) != 1 || !c.Exercise(name).Package.AsksFor(decl.names[0]) {
					unreached = append(unreached, decl)
				}
			}
		}
		for progress := true; progress; {
			var rest []declaration
			for _, decl := range unreached {
				if !search.isUsed(decl) {
					rest = append(rest, decl)
				} else if !search.walk(decl, yield) {
					return
				}
			}
			progress = len(rest) < len(unreached)
			unreached = rest
		}
	}
}

// rootNames returns the names from which the search for f's code starts.
func rootNames(f *signature.Func) map[qualifiedName]bool {
	names := map[qualifiedName]bool{}
	for _, root := range append([]*signature.Func{f}, f.Calls...) {
		funcOrType, method, _ := strings.Cut(root.Name, ".")
		names[qualifiedName{f.Package, funcOrType}] = true
		names[qualifiedName{name: method}] = true
	}
	// Packages such as container/heap, sort and io call these methods without the student naming them.
	for _, method := range append([]string{"Len", "Less", "Swap", "Push", "Pop"}, signature.ImplicitMethods...) {
		names[qualifiedName{name: method}] = true
	}
	return names
}

// isUsed reports whether the code found so far refers to decl. An init function counts
// as used if it assigns to a variable that is used.
func (r reachability) isUsed(decl declaration) bool {
	return slices.ContainsFunc(decl.names, func(name string) bool {
		if name == "init" && r.assignsUsedVariable(decl) {
			return true
		}
		funcOrType, method, isMethod := strings.Cut(name, ".")
		return r.used[qualifiedName{decl.pkg.Name, funcOrType}] && (!isMethod || r.used[qualifiedName{name: method}])
	})
}

// assignsUsedVariable reports whether decl assigns to a package-level variable that the code found so far uses.
func (r reachability) assignsUsedVariable(decl declaration) bool {
	for node := range ast.Preorder(decl.node) {
		for _, target := range AssignedExprs(node) {
			if root := RootIdent(target); root != nil && r.used[qualifiedName{decl.pkg.Name, root.Name}] {
				return true
			}
		}
	}
	return false
}

// walk yields the nodes of decl and records the names that they use. It returns false if yield did.
func (r reachability) walk(decl declaration, yield func(declaration, ast.Node) bool) (more bool) {
	use := func(importPath, name string) {
		r.used[qualifiedName{strings.TrimPrefix(importPath, r.course.API.Root+"/"), name}] = true
	}
	afterDot := map[*ast.Ident]bool{}
	more = true
	ast.Inspect(decl.node, func(node ast.Node) bool {
		switch node := node.(type) {
		case ast.Stmt:
			if r.debugCode[decl.pkg][node] {
				return false
			}
		case *ast.SelectorExpr:
			use(ImportedPackage(decl.file, node.X), node.Sel.Name)
			afterDot[node.Sel] = true
		case *ast.Ident:
			isLocal := node.Obj != nil && node.Obj != decl.file.Scope.Lookup(node.Name)
			if !afterDot[node] && !isLocal {
				for _, pkg := range append(dotImports(decl.file), decl.pkg.Name) {
					use(pkg, node.Name)
				}
			}
		}
		more = more && (node == nil || yield(decl, node))
		return more
	})
	return more
}

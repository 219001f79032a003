package inspect

import (
	"go/ast"
	"iter"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
)

// A Decl is a function, a method, a type or a line of variables or constants.
type Decl struct {
	Package *Package
	File    *ast.File
	Node    ast.Node
	Names   []string // a method's is as in Tree.Weight
}

func (p *Package) decls() (all []Decl) {
	for _, file := range p.Syntax {
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				all = append(all, Decl{p, file, decl, []string{signature.NameOf(decl)}})
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					all = append(all, Decl{p, file, spec, NamesIn(spec)})
				}
			}
		}
	}
	return all
}

// NamesIn returns the types, variables or constants that spec declares.
func NamesIn(spec ast.Spec) (names []string) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		names = append(names, spec.Name.Name)
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			names = append(names, name.Name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "_" })
}

// A reach is the code that a function may run, as far as names can tell.
type reach struct {
	course *course.Course
	// named holds "package name" for each name in use. A method's package is empty.
	named map[string]bool
	debug map[*Package]map[ast.Stmt]bool
}

// reached yields the code that f may run, less debug code and the functions that
// the course excuses.
func (s Set) reached(c *course.Course, f *signature.Func) iter.Seq2[Decl, ast.Node] {
	return func(yield func(Decl, ast.Node) bool) {
		r := reach{c, map[string]bool{}, map[*Package]map[ast.Stmt]bool{}}
		for _, g := range append([]*signature.Func{f}, f.Calls...) {
			receiver, method, _ := strings.Cut(g.Name, ".")
			r.named[f.Package+" "+receiver], r.named[" "+method] = true, true
		}
		// container/heap, sort and io call these without the student naming them.
		for _, name := range append([]string{"Len", "Less", "Swap", "Push", "Pop"}, signature.ImplicitMethods...) {
			r.named[" "+name] = true
		}
		var waiting []Decl
		for _, name := range s.ImportClosure(f.Package) {
			r.debug[s[name]] = s[name].DebugCode(c)
			waiting = append(waiting, slices.DeleteFunc(s[name].decls(), func(d Decl) bool {
				return slices.Contains(c.ExemptImports(f.Package), name) && len(d.Names) == 1 && c.Exercise(name).Package.AsksFor(d.Names[0])
			})...)
		}
		for count := -1; count != len(waiting); {
			count = len(waiting)
			var rest []Decl
			for _, d := range waiting {
				if !r.uses(d) {
					rest = append(rest, d)
				} else if !r.walk(d, yield) {
					return
				}
			}
			waiting = rest
		}
	}
}

func (r reach) uses(d Decl) bool {
	return slices.ContainsFunc(d.Names, func(name string) bool {
		if name == "init" {
			// It matters if it sets a variable that is in use.
			for node := range ast.Preorder(d.Node) {
				if slices.ContainsFunc(AssignedExprs(node), func(x ast.Expr) bool { return RootIdent(x) != nil && r.named[d.Package.Name+" "+RootIdent(x).Name] }) {
					return true
				}
			}
		}
		receiver, method, isMethod := strings.Cut(name, ".")
		return r.named[d.Package.Name+" "+receiver] && (!isMethod || r.named[" "+method])
	})
}

func (r reach) walk(d Decl, yield func(Decl, ast.Node) bool) (more bool) {
	ours := func(imported string) string { return strings.TrimPrefix(imported, r.course.API.Root+"/") }
	selected := map[*ast.Ident]bool{}
	more = true
	ast.Inspect(d.Node, func(node ast.Node) bool {
		switch node := node.(type) {
		case ast.Stmt:
			if r.debug[d.Package][node] {
				return false
			}
		case *ast.SelectorExpr:
			r.named[ours(ImportedPackage(d.File, node.X))+" "+node.Sel.Name], selected[node.Sel] = true, true
		case *ast.Ident:
			if selected[node] || node.Obj != nil && node.Obj != d.File.Scope.Lookup(node.Name) {
				break
			}
			r.named[d.Package.Name+" "+node.Name] = true
			for _, imported := range dotImports(d.File) {
				r.named[ours(imported)+" "+node.Name] = true
			}
		}
		more = more && (node == nil || yield(d, node))
		return more
	})
	return more
}

func dotImports(file *ast.File) (paths []string) {
	for _, spec := range file.Imports {
		if signature.ImportName(spec) == "." {
			paths = append(paths, signature.ImportPath(spec))
		}
	}
	return paths
}

// Reached returns the declarations that f may run.
func (s Set) Reached(c *course.Course, f *signature.Func) map[ast.Node]bool {
	all := map[ast.Node]bool{}
	for d := range s.reached(c, f) {
		all[d.Node] = true
	}
	return all
}

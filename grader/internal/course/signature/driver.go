package signature

import (
	"cmp"
	"fmt"
	"go/ast"
	"path"
	"slices"
	"strings"
)

// resolveDrivers adds an exercise's drivers to its functions.
func (r *resolver) resolveDrivers(pkg *Package) error {
	drivers := pkg.Drivers
	if drivers == nil {
		return nil
	}
	file := drivers.files[0]
	if drivers.Name != drivers.Dir {
		return fmt.Errorf("%s: this says package %s; it must say package %s, and import the exercise", r.fset.Position(file.Package), drivers.Name, drivers.Dir)
	}
	for i, imported := range drivers.Imports {
		dir, ours := strings.CutPrefix(imported, r.api.Root+"/")
		if top, _, _ := strings.Cut(imported, "/"); imported == "testing" || ours && r.api.Packages[dir] == nil || !ours && (strings.Contains(top, ".") || top == path.Dir(r.api.Root)) {
			return fmt.Errorf("%s: a driver cannot import %s; it may use what is under exercises/, and the standard library but for package testing", r.fset.Position(file.Imports[i].Pos()), imported)
		}
	}
	r.resolvePackage(drivers)
	own := slices.Clone(pkg.Funcs)
	for _, f := range drivers.Funcs {
		switch {
		case strings.Contains(f.Name, "."):
			continue // a method of one of their helpers
		case pkg.Func(f.Name) != nil:
			return fmt.Errorf("%s: the exercise has a %s too; rename the driver", f.At, f.Name)
		case f.Form != Plain:
			return fmt.Errorf("%s: a case cannot call %s; give it plain types, or unexport it", f.At, f.Name)
		}
		names := namesFrom(file, f.Name)
		f.Package, f.Form, f.Recovers = pkg.Name, Driver, names["recover"]
		f.Calls = slices.DeleteFunc(slices.Clone(own), func(g *Func) bool { return !g.StudentWrites() || !mayCall(names, g, own) })
		pkg.Funcs = append(pkg.Funcs, f)
	}
	return nil
}

// mayCall goes by names alone.
func mayCall(names map[string]bool, f *Func, all []*Func) bool {
	receiver, method, isMethod := strings.Cut(f.Name, ".")
	if !isMethod || names["."+method] {
		return names["."+cmp.Or(method, receiver)]
	}
	return slices.Contains(ImplicitMethods, method) && (names["."+receiver] || slices.ContainsFunc(all, func(g *Func) bool {
		return names["."+g.Name] && strings.Contains(g.Type(ByName), "."+receiver)
	}))
}

// ImplicitMethods are the methods that the standard library calls for code that does not name them.
var ImplicitMethods = []string{"Read", "Write", "Close"}

// namesFrom returns the names in one of a file's functions, and in all else there that
// it names. One that is selected starts with a dot.
func namesFrom(file *ast.File, start string) map[string]bool {
	names := map[string]bool{start: true}
	for count := 0; count != len(names); {
		count = len(names)
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); !ok || !names[strings.Split(NameOf(fn), ".")[0]] {
				continue
			}
			for node := range ast.Preorder(decl) {
				switch node := node.(type) {
				case *ast.Ident:
					names[node.Name] = true
				case *ast.SelectorExpr:
					names["."+node.Sel.Name] = true
				}
			}
		}
	}
	return names
}

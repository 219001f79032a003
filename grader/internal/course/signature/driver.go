package signature

import (
	"fmt"
	"go/ast"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
)

// ImplicitMethods are the names of methods that the standard library may call on a value
// that it is given, so that code can cause a call of the method without naming it.
var ImplicitMethods = []string{"Read", "Write", "Close"}

// resolveDrivers appends the exported functions in an exercise's file of drivers to exercise.Funcs,
// which must already be resolved. It returns an error for the first mistake in that file.
func (r *resolver) resolveDrivers(exercise *Package) error {
	drivers := exercise.Drivers
	if drivers == nil {
		return nil
	}
	if err := r.checkDriverHeader(drivers); err != nil {
		return err
	}
	r.resolvePackage(drivers)
	exerciseFuncs := slices.Clone(exercise.Funcs)
	for _, driver := range drivers.Funcs {
		switch {
		case driver.IsMethod():
			continue // It belongs to a helper type in the file.
		case exercise.Func(driver.Name) != nil:
			return fmt.Errorf("%s: the exercise has a %s too; rename the driver", driver.At, driver.Name)
		case driver.Form != Plain:
			return fmt.Errorf("%s: a case cannot call %s; give it plain types, or unexport it", driver.At, driver.Name)
		}
		used := namesUsedBy(drivers.files[0], driver.Name)
		driver.Package = exercise.Name
		driver.Form = Driver
		driver.Recovers = used.identifiers["recover"]
		for _, f := range exerciseFuncs {
			if f.StudentWrites() && used.mayCall(f, exerciseFuncs) {
				driver.Calls = append(driver.Calls, f)
			}
		}
		exercise.Funcs = append(exercise.Funcs, driver)
	}
	return nil
}

// checkDriverHeader returns an error if a file of drivers has the wrong package clause or a forbidden import.
func (r *resolver) checkDriverHeader(drivers *Package) error {
	file := drivers.files[0]
	if drivers.Name != drivers.Dir {
		return fmt.Errorf("%s: this says package %s; it must say package %s, and import the exercise",
			r.fset.Position(file.Package), drivers.Name, drivers.Dir)
	}
	for _, spec := range file.Imports {
		if !r.driverMayImport(ImportPath(spec)) {
			return fmt.Errorf("%s: a driver cannot import %s; "+
				"it may use the packages under %s/, and the standard library except for package testing",
				r.fset.Position(spec.Pos()), ImportPath(spec), layout.Root)
		}
	}
	return nil
}

// driverMayImport reports whether a driver may import a package. It may import the
// course's packages below [layout.Root], and any standard package except testing.
func (r *resolver) driverMayImport(importPath string) bool {
	if dir, inCourse := r.api.dirOf(importPath); inCourse {
		return r.api.Packages[dir] != nil
	}
	module := path.Dir(r.api.Root)
	firstElement, _, _ := strings.Cut(importPath, "/")
	isStandard := !strings.Contains(firstElement, ".") && firstElement != module
	return isStandard && importPath != "testing"
}

// A nameSet holds the names that appear in some code.
type nameSet struct {
	identifiers map[string]bool // every name
	selected    map[string]bool // the names that follow a dot
}

// namesUsedBy returns the names that appear in the function of file that is called funcName.
// It includes, to any depth, the names in the file's other functions that this function mentions,
// and in the methods of the types that it mentions.
func namesUsedBy(file *ast.File, funcName string) nameSet {
	used := nameSet{identifiers: map[string]bool{funcName: true}, selected: map[string]bool{}}
	for previous := 0; previous != len(used.identifiers); {
		previous = len(used.identifiers)
		for _, decl := range file.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			if funcOrReceiver, _, _ := strings.Cut(NameOf(fn), "."); used.identifiers[funcOrReceiver] {
				used.addFrom(fn)
			}
		}
	}
	return used
}

// addFrom adds every name in a function's declaration to s.
func (s nameSet) addFrom(fn *ast.FuncDecl) {
	for node := range ast.Preorder(fn) {
		switch node := node.(type) {
		case *ast.Ident:
			s.identifiers[node.Name] = true
		case *ast.SelectorExpr:
			s.selected[node.Sel.Name] = true
		}
	}
}

// mayCall reports whether code that uses the names in s may call f, judging by names alone. Code may call
// a function or method that it selects by name. It may also call one of the [ImplicitMethods] if it names
// the receiver's type, or names one of exerciseFuncs that has the receiver's type in its signature.
func (s nameSet) mayCall(f *Func, exerciseFuncs []*Func) bool {
	receiver, method, isMethod := strings.Cut(f.Name, ".")
	switch {
	case !isMethod:
		return s.selected[f.Name]
	case s.selected[method]:
		return true
	case !slices.Contains(ImplicitMethods, method):
		return false
	}
	return s.selected[receiver] || slices.ContainsFunc(exerciseFuncs, func(other *Func) bool {
		return s.selected[other.Name] && strings.Contains(other.Type(ByName), "."+receiver)
	})
}

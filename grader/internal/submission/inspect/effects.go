package inspect

import (
	"go/ast"
	"go/token"
	"iter"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
)

// statelessPackages lists the standard packages whose functions keep nothing that a later call could
// notice. The meter resets the random numbers for each call.
var statelessPackages = strings.Fields(`bufio bytes cmp container/heap container/list container/ring errors fmt io
	iter maps math math/big math/bits math/rand math/rand/v2 regexp slices sort strconv strings sync sync/atomic time
	unicode unicode/utf8 unicode/utf16`)

// printers holds patterns for the members of standard packages that print, and keep no state.
var printers = strings.Fields(`fmt.Print* os.Stdout os.Stderr log.Print*
	log/slog.Debug* log/slog.Info* log/slog.Warn* log/slog.Error*`)

// callbackSchedulers names the functions that have code run later, with no goroutine to show for it.
var callbackSchedulers = []string{"time.AfterFunc", "context.AfterFunc", "runtime.SetFinalizer", "runtime.AddCleanup"}

// findEffects sets Stateful, HasInitEffects, Prints, SchedulesCallbacks and LoadsTimeZones. When in doubt
// it sets them to true. It also removes from Stubs each variable that the student's code gives a value.
// It does nothing if the package does not parse, since such a package is never run.
//
// It goes by what each name refers to, so renaming something of the student's own changes no result.
func (p *Package) findEffects() {
	if p.ParseError != nil {
		return
	}
	globals := globalUses{assigned: map[string]bool{}, mentions: map[string]int{}}
	for _, file := range p.Syntax {
		p.findFileEffects(file, globals)
	}
	p.findVariableEffects(globals)
}

// globalUses records how a package uses the names that are not local to a function.
type globalUses struct {
	assigned map[string]bool // the names that are assigned to, or whose address is taken
	mentions map[string]int  // how often each name occurs
}

// findFileEffects notes the effects of the library members that a file uses, and adds its uses to globals.
func (p *Package) findFileEffects(file *ast.File, globals globalUses) {
	imports := map[string]string{}
	for _, spec := range file.Imports {
		name, importPath := signature.ImportName(spec), signature.ImportPath(spec)
		imports[name] = importPath
		if name == "." {
			// Its members cannot be told from the package's own names, so assume the worst of them.
			p.Stateful = true
			p.SchedulesCallbacks = p.SchedulesCallbacks || !layout.IsCourseImport(importPath)
			p.LoadsTimeZones = p.LoadsTimeZones || importPath == "time"
		}
	}
	isGlobal := func(name *ast.Ident) bool { return name.Obj == nil || name.Obj == file.Scope.Lookup(name.Name) }
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			if qualifier, ok := node.X.(*ast.Ident); ok && qualifier.Obj == nil && imports[qualifier.Name] != "" {
				p.addEffectsOfMember(imports[qualifier.Name], node.Sel.Name)
			}
		case *ast.CallExpr:
			p.Prints = p.Prints || p.Builtin(node.Fun) == "print" || p.Builtin(node.Fun) == "println"
		case *ast.Ident:
			if isGlobal(node) {
				globals.mentions[node.Name]++
			}
		}
		for _, target := range AssignedExprs(node) {
			if root := RootIdent(target); root != nil && isGlobal(root) && !isCompositeLiteral(target) {
				globals.assigned[root.Name] = true
				p.Stateful = p.Stateful || imports[root.Name] != ""
			}
		}
	}
}

// isCompositeLiteral reports whether x is like T{…}. Taking the address of one changes no variable.
func isCompositeLiteral(x ast.Expr) bool {
	_, ok := x.(*ast.CompositeLit)
	return ok
}

// addEffectsOfMember notes the effects of using one member of an imported package.
func (p *Package) addEffectsOfMember(importPath, member string) {
	qualified := importPath + "." + member
	prints := slices.ContainsFunc(printers, func(pattern string) bool {
		matched, _ := path.Match(pattern, qualified)
		return matched
	})
	stateless := prints || slices.Contains(statelessPackages, importPath) || layout.IsCourseImport(importPath)
	p.Prints = p.Prints || prints
	p.Stateful = p.Stateful || !stateless
	p.SchedulesCallbacks = p.SchedulesCallbacks || slices.Contains(callbackSchedulers, qualified)
	p.LoadsTimeZones = p.LoadsTimeZones || qualified == "time.LoadLocation"
}

// findVariableEffects is the part of findEffects that looks at package-level variables.
func (p *Package) findVariableEffects(globals globalUses) {
	_, hasInit := p.Declared["init"]
	p.HasInitEffects = hasInit
	for _, file := range p.Syntax {
		for spec := range packageVariables(file) {
			p.HasInitEffects = p.HasInitEffects || !initializesSafely(spec)
			for _, name := range spec.Names {
				assigned := globals.assigned[name.Name]
				mayBeFilledByInit := spec.Values == nil && hasInit && globals.mentions[name.Name] > 1
				if assigned || mayBeFilledByInit {
					delete(p.Stubs, name.Name)
				}
				if name.Name != "_" && (assigned || !isImmutable(file, spec)) {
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

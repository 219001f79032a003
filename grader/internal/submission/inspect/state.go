package inspect

import (
	"go/ast"
	"go/token"
	"iter"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
)

// forgetful lists the standard packages whose functions keep nothing that a later call could notice.
var forgetful = strings.Fields(`bufio bytes cmp container/heap container/list container/ring errors fmt io iter maps
	math math/big math/bits regexp slices sort strconv strings sync sync/atomic unicode unicode/utf8`)

// findState errs towards saying yes, which costs only a process or a link.
func (p *Package) findState() {
	if p.ParseError != nil {
		return
	}
	written, uses := map[string]bool{}, map[string]int{}
	for _, file := range p.Syntax {
		for _, spec := range file.Imports {
			imported := signature.ImportPath(spec)
			known := slices.Contains(forgetful, imported) || strings.Contains(imported, "/exercises/")
			p.Stateful = p.Stateful || !known || signature.ImportName(spec) == "."
		}
		for node := range ast.Preorder(file) {
			if name, ok := node.(*ast.Ident); ok {
				uses[name.Name]++
				p.SchedulesCallbacks = p.SchedulesCallbacks || name.Name == "AfterFunc" || name.Name == "SetFinalizer" || name.Name == "AddCleanup"
				p.Prints = p.Prints || strings.HasPrefix(name.Name, "Print") || strings.HasPrefix(name.Name, "print")
			}
			for _, target := range AssignedExprs(node) {
				if root := RootIdent(target); root != nil {
					written[root.Name], p.Stateful = true, p.Stateful || ImportedPackage(file, root) != ""
				}
			}
		}
	}
	_, hasInit := p.Declared["init"]
	p.HasInitEffects = hasInit
	for _, file := range p.Syntax {
		for spec := range variables(file) {
			p.HasInitEffects = p.HasInitEffects || !inert(spec)
			for _, name := range spec.Names {
				// One with no value may be filled as the package starts.
				if written[name.Name] || spec.Values == nil && hasInit && uses[name.Name] > 1 {
					delete(p.Stubs, name.Name)
				}
				p.Stateful = p.Stateful || name.Name != "_" && (written[name.Name] || !immutable(file, spec))
			}
		}
	}
}

// AssignedExprs returns what node assigns to, or takes the address of.
func AssignedExprs(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.AssignStmt:
		if node.Tok != token.DEFINE {
			return node.Lhs
		}
	case *ast.IncDecStmt:
		return []ast.Expr{node.X}
	case *ast.RangeStmt:
		if node.Tok == token.ASSIGN {
			return []ast.Expr{node.Key, node.Value}
		}
	case *ast.UnaryExpr:
		if node.Op == token.AND {
			return []ast.Expr{node.X}
		}
	}
	return nil
}

// RootIdent returns the first name in x, as a is in (*a).b[c].
func RootIdent(x ast.Expr) *ast.Ident {
	if x != nil {
		for node := range ast.Preorder(x) {
			if name, ok := node.(*ast.Ident); ok {
				return name
			}
		}
	}
	return nil
}

func variables(file *ast.File) iter.Seq[*ast.ValueSpec] {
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

// sealers make values that their users cannot change.
var sealers = []string{"errors.New", "fmt.Errorf", "regexp.MustCompile", "strings.NewReplacer"}

// immutable recognises variables that only an assignment could change.
func immutable(file *ast.File, spec *ast.ValueSpec) bool {
	return spec.Type == nil && !slices.ContainsFunc(spec.Values, func(value ast.Expr) bool {
		switch value := value.(type) {
		case *ast.BasicLit:
			return false
		case *ast.Ident:
			return value.Name != "true" && value.Name != "false"
		case *ast.CallExpr:
			fn, ok := value.Fun.(*ast.SelectorExpr)
			return !ok || !slices.Contains(sealers, ImportedPackage(file, fn.X)+"."+fn.Sel.Name)
		}
		return true
	})
}

// inert recognises the commonest variables that are certain to initialise
// quietly. Missing one costs only a link.
func inert(spec *ast.ValueSpec) bool {
	if spec.Type != nil && (len(spec.Names) > 1 || spec.Names[0].Name != "_") {
		// A type of the student's own may be an array too large to load.
		if name, ok := spec.Type.(*ast.Ident); !ok || !slices.Contains([]string{"bool", "int", "string"}, name.Name) || name.Obj != nil {
			return false
		}
	}
	return !slices.ContainsFunc(spec.Values, func(value ast.Expr) bool {
		switch value.(type) {
		case *ast.BasicLit, *ast.Ident:
			return false
		}
		return true
	})
}

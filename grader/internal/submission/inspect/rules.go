package inspect

import (
	"cmp"
	"go/ast"
	"go/token"
	"iter"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
)

// A Violation is a use of something that a rule forbids.
type Violation struct {
	Rule *course.Rule
	At   token.Position
	// Used is the forbidden keyword, operator, feature, function or package.
	Used string
	// IsImport means that Used is a package, and that At is its import.
	IsImport bool
}

// ViolationFor returns the first violation of any rule that applies to the cases of f, or nil.
func (s Set) ViolationFor(c *course.Course, f *signature.Func) *Violation {
	for _, rule := range c.Exercise(f.Package).Rules {
		if rule.Func == nil || f.MayCall(rule.Func) {
			if violation := s.ViolationOf(c, f.Package, rule); violation != nil {
				return violation
			}
		}
	}
	return nil
}

// ViolationOf returns the first use of something that rule forbids, or nil. A rule for one function
// covers the code which that function reaches. Any other rule covers the exercise and its helper
// packages. Source that does not parse has no violations.
func (s Set) ViolationOf(c *course.Course, exercise string, rule *course.Rule) *Violation {
	unparsed := s.Filter(exercise, func(p *Package) bool { return p.ParseError != nil })
	if len(rule.Forbid) == 0 || len(unparsed) > 0 {
		return nil
	}
	covered := s.allNodes(exercise)
	if rule.Func != nil {
		covered = s.reachableNodes(c, rule.Func)
	}
	recursive := map[*Package]map[ast.Node]bool{}
	isRecursive := func(p *Package, node ast.Node) bool {
		if recursive[p] == nil {
			recursive[p] = p.recursiveCalls()
		}
		return recursive[p][node]
	}
	for decl, node := range covered {
		for _, forbidden := range rule.Forbid {
			used := forbiddenUse(forbidden, node, decl)
			if forbidden == "recursion" && isRecursive(decl.pkg, node) {
				used = forbidden
			}
			if used != "" {
				_, isImport := node.(*ast.ImportSpec)
				at := decl.pkg.Fset.PositionFor(node.Pos(), false)
				return &Violation{Rule: rule, At: at, Used: used, IsImport: isImport}
			}
		}
	}
	return nil
}

// allNodes yields every syntax node of an exercise and its helper packages, with its declaration.
func (s Set) allNodes(exercise string) iter.Seq2[declaration, ast.Node] {
	return func(yield func(declaration, ast.Node) bool) {
		for _, name := range s.OwnedBy(exercise) {
			for _, decl := range s[name].declarations() {
				for node := range ast.Preorder(decl.node) {
					if !yield(decl, node) {
						return
					}
				}
			}
		}
	}
}

// Features lists the parts of the Go language that a rule can forbid. A rule can
// also forbid a package, or some of its members.
var Features = strings.Fields(`assignment recursion for range if switch select go defer goto map chan
	append cap clear close copy delete len make max min new panic recover`)

// featuresOf returns the names of the language features that node is a use of. For an
// assignment it also returns the operator.
func featuresOf(node ast.Node, p *Package) (features []string, operator string) {
	var feature string
	switch node := node.(type) {
	case *ast.AssignStmt:
		if node.Tok != token.DEFINE {
			return []string{"assignment"}, node.Tok.String()
		}
	case *ast.IncDecStmt:
		return []string{"assignment"}, node.Tok.String()
	case *ast.RangeStmt:
		return []string{"for", "range"}, ""
	case *ast.ForStmt:
		feature = "for"
	case *ast.IfStmt:
		feature = "if"
	case *ast.SwitchStmt, *ast.TypeSwitchStmt:
		feature = "switch"
	case *ast.SelectStmt:
		feature = "select"
	case *ast.GoStmt:
		feature = "go"
	case *ast.DeferStmt:
		feature = "defer"
	case *ast.BranchStmt:
		feature = node.Tok.String()
	case *ast.MapType:
		feature = "map"
	case *ast.ChanType:
		feature = "chan"
	case *ast.CallExpr:
		// The student did not write a stub's panic.
		if !signature.IsStub(&ast.BlockStmt{List: []ast.Stmt{&ast.ExprStmt{X: node}}}) {
			feature = p.Builtin(node.Fun)
		}
	}
	return []string{feature}, ""
}

// SplitForbidden splits a rule's entry such as slices.Sort* into a package name and a pattern
// for its members. The pattern is empty if the entry forbids the whole package.
func SplitForbidden(entry string) (pkg, member string) {
	pkg, member, _ = strings.Cut(path.Base(strings.Replace(entry, "/v2", "", 1)), ".")
	return pkg, member
}

// forbiddenUse returns what node uses, if that matches one entry of a rule's forbid list, or "".
func forbiddenUse(forbidden string, node ast.Node, in declaration) string {
	if slices.Contains(Features, forbidden) {
		if features, operator := featuresOf(node, in.pkg); slices.Contains(features, forbidden) {
			return cmp.Or(operator, forbidden)
		}
	}
	pkg, member := SplitForbidden(forbidden)
	isPackage := func(importPath string) bool { return importPath != "" && signature.BaseName(importPath) == pkg }
	isMember := func(name string) bool { return member == "" || matches(member, name) }
	switch node := node.(type) {
	case *ast.ImportSpec:
		if member == "" && isPackage(signature.ImportPath(node)) {
			return pkg
		}
	case *ast.SelectorExpr:
		if isPackage(ImportedPackage(in.file, node.X)) && isMember(node.Sel.Name) {
			return pkg + "." + node.Sel.Name
		}
	case *ast.Ident:
		// An exported name that the package does not declare comes from a dot import.
		_, declared := in.pkg.Declared[node.Name]
		if !declared && node.IsExported() && slices.ContainsFunc(dotImports(in.file), isPackage) &&
			slices.Contains(in.file.Unresolved, node) && isMember(node.Name) {
			return pkg + "." + node.Name
		}
	}
	return ""
}

// matches reports whether name matches a pattern in the syntax of [path.Match].
func matches(pattern, name string) bool {
	ok, _ := path.Match(pattern, name)
	return ok
}

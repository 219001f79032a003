package typed

import (
	"cmp"
	"go/ast"
	"go/token"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Rule forbids some things within a scope.
type Rule struct {
	Scope
	// Forbid holds language features from [Features], package names, and patterns such as slices.Sort*.
	Forbid []string
}

// RuleOf returns what a rule or a badge of an exercise forbids, and where.
func RuleOf(c *course.Course, exercise string, rule *course.Rule) Rule {
	if rule.Func == nil {
		return Rule{ScopeOf(c, exercise), rule.Forbid}
	}
	return Rule{ScopeOf(c, exercise, rule.Func), rule.Forbid}
}

// A Violation is a use of something that a rule forbids.
type Violation struct {
	At token.Position
	// Used is the forbidden keyword, operator, feature, function or package.
	Used string
	// IsImport means that Used is a package, and that At is its import.
	IsImport bool
}

// FirstViolation returns the first use in a rule's scope of something that the rule forbids, or nil.
func (p *Program) FirstViolation(rule Rule) *Violation {
	if len(rule.Forbid) == 0 {
		return nil
	}
	recursive := map[string]map[ast.Node]bool{}
	isRecursive := func(pkg string, node ast.Node) bool {
		if recursive[pkg] == nil {
			recursive[pkg] = p.Package(pkg).recursiveCalls()
		}
		return recursive[pkg][node]
	}
	for decl, node := range p.nodesIn(rule.Scope) {
		pkg := p.Packages[decl.pkg]
		for _, forbidden := range rule.Forbid {
			used := forbiddenUse(forbidden, node, pkg, decl.file)
			if forbidden == "recursion" && isRecursive(decl.pkg, node) {
				used = forbidden
			}
			if used != "" {
				_, isImport := node.(*ast.ImportSpec)
				return &Violation{At: pkg.Fset.PositionFor(node.Pos(), false), Used: used, IsImport: isImport}
			}
		}
	}
	return nil
}

// Features lists the parts of the Go language that a rule can forbid. A rule can
// also forbid a package, or some of its members.
var Features = strings.Fields(`assignment recursion for range if switch select go defer goto map chan
	append cap clear close copy delete len make max min new panic recover`)

// featuresOf returns the names of the language features that node is a use of. For an
// assignment it also returns the operator.
func featuresOf(node ast.Node, p *inspect.Package) (features []string, operator string) {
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
func forbiddenUse(forbidden string, node ast.Node, p *inspect.Package, file *ast.File) string {
	if slices.Contains(Features, forbidden) {
		if features, operator := featuresOf(node, p); slices.Contains(features, forbidden) {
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
		if isPackage(inspect.ImportedPackage(file, node.X)) && isMember(node.Sel.Name) {
			return pkg + "." + node.Sel.Name
		}
	case *ast.Ident:
		// An exported name that the package does not declare comes from a dot import.
		_, declared := p.Declared[node.Name]
		if !declared && node.IsExported() && slices.ContainsFunc(dotImports(file), isPackage) &&
			slices.Contains(file.Unresolved, node) && isMember(node.Name) {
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

// dotImports returns the paths that a file imports under the name ".".
func dotImports(file *ast.File) (paths []string) {
	for _, spec := range file.Imports {
		if signature.ImportName(spec) == "." {
			paths = append(paths, signature.ImportPath(spec))
		}
	}
	return paths
}

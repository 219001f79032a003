package inspect

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"iter"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
)

// Check returns the verdict on f's cases if one of its exercise's rules for it is broken.
func (s Set) Check(c *course.Course, f *signature.Func) *report.Case {
	for _, rule := range c.Exercise(f.Package).Rules {
		if rule.Func == nil || f.MayCall(rule.Func) {
			if verdict := s.Broken(c, f.Package, rule); verdict != nil {
				return verdict
			}
		}
	}
	return nil
}

// Broken returns a verdict on the first thing that rule forbids, or nil. A rule for
// one function looks at what that reaches; any other, at the exercise and its helpers.
func (s Set) Broken(c *course.Course, exercise string, rule *course.Rule) *report.Case {
	if len(rule.Forbid) == 0 || len(s.Filter(exercise, func(p *Package) bool { return p.ParseError != nil })) > 0 {
		return nil
	}
	code := s.whole(exercise)
	if rule.Func != nil {
		code = s.reached(c, rule.Func)
	}
	recursive := map[*Package]map[ast.Node]bool{}
	for d, node := range code {
		for _, forbidden := range rule.Forbid {
			what := match(forbidden, node, d)
			if forbidden == "recursion" && recursive[d.Package] == nil {
				recursive[d.Package] = d.Package.recursiveCalls()
			}
			if forbidden == "recursion" && recursive[d.Package][node] {
				what = forbidden
			}
			if what != "" {
				at := d.Package.Fset.PositionFor(node.Pos(), false)
				return &report.Case{Status: report.Failed, Reason: report.Rule, Detail: report.Detail{
					Message: fmt.Sprintf("%s:%d: this uses %s, which breaks the rule %q. %s", at.Filename, at.Line, what, rule.Name, rule.Message),
					At:      &report.Location{File: at.Filename, Line: at.Line},
				}}
			}
		}
	}
	return nil
}

func (s Set) whole(exercise string) iter.Seq2[Decl, ast.Node] {
	return func(yield func(Decl, ast.Node) bool) {
		for _, name := range s.Filter(exercise, func(p *Package) bool { return layout.Exercise(p.Name) == exercise }) {
			for _, d := range s[name].decls() {
				for node := range ast.Preorder(d.Node) {
					if !yield(d, node) {
						return
					}
				}
			}
		}
	}
}

// Features are what a rule can forbid besides packages and their members.
var Features = strings.Fields(`assignment recursion for range if switch select go defer goto map chan
	append cap clear close copy delete len make max min new panic recover`)

// feature returns those of the Features that node is, and what to call it.
func feature(node ast.Node, in *Package) (features []string, what string) {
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
		what = "for"
	case *ast.IfStmt:
		what = "if"
	case *ast.SwitchStmt, *ast.TypeSwitchStmt:
		what = "switch"
	case *ast.SelectStmt:
		what = "select"
	case *ast.GoStmt:
		what = "go"
	case *ast.DeferStmt:
		what = "defer"
	case *ast.BranchStmt:
		what = node.Tok.String()
	case *ast.MapType:
		what = "map"
	case *ast.ChanType:
		what = "chan"
	case *ast.CallExpr:
		// A stub's panic is not the student's.
		if !signature.IsStub(&ast.BlockStmt{List: []ast.Stmt{&ast.ExprStmt{X: node}}}) {
			what = in.Builtin(node.Fun)
		}
	}
	return []string{what}, what
}

// SplitForbidden splits an entry that is none of the Features. The member may be a pattern, or empty.
func SplitForbidden(entry string) (pkg, member string) {
	pkg, member, _ = strings.Cut(path.Base(strings.Replace(entry, "/v2", "", 1)), ".")
	return pkg, member
}

// match names node if it is what forbidden describes.
func match(forbidden string, node ast.Node, in Decl) string {
	if slices.Contains(Features, forbidden) {
		if features, what := feature(node, in.Package); slices.Contains(features, forbidden) {
			return cmp.Or(what, forbidden)
		}
	}
	pkg, member := SplitForbidden(forbidden)
	isMember := member != ""
	is := func(imported string) bool {
		return imported != "" && signature.BaseName(imported) == pkg
	}
	switch node := node.(type) {
	case *ast.ImportSpec:
		if !isMember && is(signature.ImportPath(node)) {
			return "the package " + pkg
		}
	case *ast.SelectorExpr:
		if is(ImportedPackage(in.File, node.X)) && (!isMember || matches(member, node.Sel.Name)) {
			return pkg + "." + node.Sel.Name
		}
	case *ast.Ident:
		// Names from a dot import are those that the package itself does not declare.
		_, own := in.Package.Declared[node.Name]
		if !own && node.IsExported() && slices.ContainsFunc(dotImports(in.File), is) &&
			slices.Contains(in.File.Unresolved, node) && (!isMember || matches(member, node.Name)) {
			return pkg + "." + node.Name
		}
	}
	return ""
}

func matches(pattern, name string) bool {
	ok, _ := path.Match(pattern, name)
	return ok
}

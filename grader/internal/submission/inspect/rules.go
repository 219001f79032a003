package inspect

import (
	"fmt"
	"go/ast"
	"go/token"
	"iter"
	"path"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/report"
)

// Check returns the verdict on f's cases if one of its exercise's rules for it is broken.
func (s Set) Check(c *course.Course, f *signature.Func) *report.Case {
	for _, rule := range c.Exercise(f.Package).Rules {
		if rule.Func == nil || rule.Func == f {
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
	if len(rule.Forbid) == 0 || len(s.Where(exercise, func(p *Package) bool { return p.Invalid != nil })) > 0 {
		return nil
	}
	code := s.whole(exercise)
	if rule.Func != nil {
		code = s.reached(c, rule.Func)
	}
	for d, node := range code {
		for _, forbidden := range rule.Forbid {
			if what := match(forbidden, node, d); what != "" {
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
		for _, name := range s.Where(exercise, func(p *Package) bool { return Owner(p.Name) == exercise }) {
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

// match names node if it is what forbidden describes.
func match(forbidden string, node ast.Node, in Decl) string {
	pkg, member, isMember := strings.Cut(path.Base(forbidden), ".")
	is := func(imported string) bool {
		return imported != "" && path.Base(strings.TrimSuffix(imported, "/v2")) == pkg
	}
	switch node := node.(type) {
	case *ast.AssignStmt:
		if forbidden == "assignment" && node.Tok != token.DEFINE {
			return node.Tok.String()
		}
	case *ast.IncDecStmt:
		if forbidden == "assignment" {
			return node.Tok.String()
		}
	case *ast.ForStmt, *ast.RangeStmt:
		if forbidden == "for" {
			return "for"
		}
	case *ast.ImportSpec:
		if imported, _ := strconv.Unquote(node.Path.Value); !isMember && is(imported) {
			return "the package " + pkg
		}
	case *ast.SelectorExpr:
		if is(Imported(in.File, node.X)) && (!isMember || matches(member, node.Sel.Name)) {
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

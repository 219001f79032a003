package inspect

import (
	"fmt"
	"go/ast"
	"go/token"
	"path"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/report"
)

// Check returns the verdict on f's cases if files break one of e's rules for it.
func Check(e *course.Exercise, f *signature.Func, fset *token.FileSet, files []*ast.File) *report.Case {
	for _, rule := range e.Rules {
		if rule.Func == nil || rule.Func == f {
			if verdict := Broken(rule, fset, files); verdict != nil {
				return verdict
			}
		}
	}
	return nil
}

// Broken returns a verdict on the first thing in files that rule forbids, or
// nil. The files must have been parsed with their objects resolved.
func Broken(rule *course.Rule, fset *token.FileSet, files []*ast.File) *report.Case {
	for _, file := range files {
		for node := range ast.Preorder(file) {
			for _, forbidden := range rule.Forbid {
				what := match(forbidden, node, file)
				if what == "" {
					continue
				}
				at := fset.PositionFor(node.Pos(), false)
				return &report.Case{Status: report.Failed, Reason: report.Rule, Detail: report.Detail{
					Message: fmt.Sprintf("%s:%d: this uses %s, which breaks the rule %q. %s", at.Filename, at.Line, what, rule.Name, rule.Message),
					At:      &report.Location{File: at.Filename, Line: at.Line},
				}}
			}
		}
	}
	return nil
}

// match names node if it is what forbidden describes.
func match(forbidden string, node ast.Node, file *ast.File) string {
	pkg, member, isMember := strings.Cut(path.Base(forbidden), ".")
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
		if !isMember && imports(node, pkg) {
			return "the package " + pkg
		}
		// Names from a dot import are those that the file itself does not declare.
		if isMember && imports(node, pkg) && signature.ImportName(node) == "." {
			for _, name := range file.Unresolved {
				if matches(member, name.Name) {
					return pkg + "." + name.Name
				}
			}
		}
	case *ast.SelectorExpr:
		name, ok := node.X.(*ast.Ident)
		if !ok || !isMember || name.Obj != nil || !matches(member, node.Sel.Name) {
			break
		}
		for _, spec := range file.Imports {
			if imports(spec, pkg) && signature.ImportName(spec) == name.Name {
				return pkg + "." + node.Sel.Name
			}
		}
	}
	return ""
}

func imports(spec *ast.ImportSpec, pkg string) bool {
	imported, _ := strconv.Unquote(spec.Path.Value)
	return path.Base(strings.TrimSuffix(imported, "/v2")) == pkg
}

func matches(pattern, name string) bool {
	ok, _ := path.Match(pattern, name)
	return ok
}

package build

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// drop removes the checks that failed, and reports whether there were any.
func (g *glue) drop(failed []mismatch) bool {
	g.checks = slices.DeleteFunc(g.checks, func(c check) bool {
		return slices.ContainsFunc(failed, func(m mismatch) bool { return m.code == c.code })
	})
	return len(failed) > 0
}

func (g *glue) salvage(output string, missing []check) bool {
	var files []source
	for _, file := range g.pkg.Files {
		files = append(files, source{file.Name, file.Source})
	}
	if !salvage(files, output, missing) {
		return false
	}
	mended := slices.Clone(g.pkg.Files)
	for i := range mended {
		mended[i].Source = files[i].data
	}
	g.pkg = inspect.Parse(g.course, g.pkg.Name, mended)
	return true
}

// salvage looks for functions that the compiler's output complains of and that
// name something missing, and has them panic with [call.Lacks] instead. It
// reports whether there were any.
func salvage(files []source, output string, missing []check) (changed bool) {
	for i, file := range files {
		var lines []int
		for line := range strings.Lines(output) {
			if match := diagnostic.FindStringSubmatch(line); match != nil && match[1] == file.name {
				number, _ := strconv.Atoi(match[2])
				lines = append(lines, number)
			}
		}
		files[i].data = emptied(file.data, lines, missing)
		changed = changed || !bytes.Equal(files[i].data, file.data)
	}
	return changed
}

// emptied keeps every line where it was.
func emptied(data []byte, lines []int, missing []check) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", data, 0)
	if err != nil {
		return data
	}
	data = slices.Clone(data)
	replace := func(node ast.Node, text string) {
		from, to := fset.Position(node.Pos()).Offset, fset.Position(node.End()).Offset
		data = slices.Replace(data, from, to, []byte(text+strings.Repeat("\n", bytes.Count(data[from:to], []byte("\n"))))...)
	}
	lost, kept := map[string]bool{}, map[string]bool{} // the imports that are used in what goes, and in what stays
	for _, decl := range slices.Backward(file.Decls) {
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil {
			first, last := fset.Position(fn.Body.Pos()).Line, fset.Position(fn.End()).Line
			if c := needed(fn.Body, missing); c != nil && slices.ContainsFunc(lines, func(n int) bool { return first <= n && n <= last }) {
				replace(fn.Body, fmt.Sprintf("{ panic(%q) }", call.Lacks+c.exercise+" "+c.mend))
				noteImports(lost, file, fn.Body)
				fn.Body = nil
			}
		}
		noteImports(kept, file, decl)
	}
	for _, spec := range slices.Backward(file.Imports) {
		if imported := signature.ImportPath(spec); lost[imported] && !kept[imported] {
			replace(spec, "_ "+spec.Path.Value)
		}
	}
	return data
}

// needed returns the first missing thing that body names. One with no name stands for any.
func needed(body ast.Node, missing []check) *check {
	for node := range ast.Preorder(body) {
		if name, ok := node.(*ast.Ident); ok {
			if i := slices.IndexFunc(missing, func(c check) bool { return c.name == "" || strings.HasSuffix("."+c.name, "."+name.Name) }); i >= 0 {
				return &missing[i]
			}
		}
	}
	return nil
}

func noteImports(used map[string]bool, file *ast.File, in ast.Node) {
	for node := range ast.Preorder(in) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			used[inspect.ImportedPackage(file, selector.X)] = true
		}
	}
}

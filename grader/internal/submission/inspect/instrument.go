package inspect

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"slices"
)

// withoutLineDirectives disarms the comments that would let source claim to be
// some other file. Every byte stays where it was.
func withoutLineDirectives(source []byte) []byte {
	if !bytes.Contains(source, []byte("/line ")) && !bytes.Contains(source, []byte("*line ")) {
		return source
	}
	out := slices.Clone(source)
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, source, nil, scanner.ScanComments)
	for {
		pos, kind, text := s.Scan()
		if kind == token.EOF {
			return out
		}
		if kind == token.COMMENT && len(text) > 7 && text[2:7] == "line " {
			out[file.Offset(pos)+2] = 'L'
		}
	}
}

// Instrumented returns file i with statement added at each function entry, loop
// turn and goto. Lines and columns stay as the student sees them.
func (p *Package) Instrumented(i int, statement string) []byte {
	type insertion struct {
		at   token.Position
		text string
	}
	var insertions []insertion
	insert := func(pos token.Pos, text string) {
		insertions = append(insertions, insertion{p.Fset.Position(pos), text})
	}
	for node := range ast.Preorder(p.Syntax[i]) {
		var body *ast.BlockStmt
		switch node := node.(type) {
		case *ast.FuncDecl:
			body = node.Body
		case *ast.FuncLit:
			body = node.Body
		case *ast.ForStmt:
			body = node.Body
		case *ast.RangeStmt:
			body = node.Body
		case *ast.BranchStmt:
			if node.Tok == token.GOTO {
				insert(node.Pos(), "{"+statement+";")
				insert(node.End(), "}")
			}
		}
		if body != nil {
			insert(body.Lbrace+1, statement+";")
		}
	}
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Compare(a.at.Offset, b.at.Offset) })

	var out bytes.Buffer
	source, done := p.Files[i].Source, 0
	for _, in := range insertions {
		out.Write(source[done:in.at.Offset])
		fmt.Fprintf(&out, "%s/*line :%d:%d*/", in.text, in.at.Line, in.at.Column)
		done = in.at.Offset
	}
	out.Write(source[done:])
	return out.Bytes()
}

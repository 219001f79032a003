package findings

import (
	"go/ast"
	"go/token"
	"go/types"
)

// powers finds ^ written for a power.
func powers(f *function) {
	for x := range each[*ast.BinaryExpr](f.decl) {
		switch {
		case x.Op != token.XOR:
		case isLiteral(x.X, "2"):
			f.report(x, Any, "^ is exclusive or in Go, not a power; for a power of two, shift: 1 << %s", types.ExprString(x.Y))
		case isLiteral(x.X, "10"), isLiteral(x.Y, "2"):
			f.report(x, Any, "^ is exclusive or in Go, not a power; multiply instead")
		}
	}
}

// numbersAsText finds string(n) written for n's digits.
func numbersAsText(f *function) {
	for call := range each[*ast.CallExpr](f.decl) {
		if f.Builtin(call.Fun) != "string" || len(call.Args) != 1 || !f.basic(call.Args[0], types.IsInteger) || f.isCharacter(call.Args[0]) {
			continue
		}
		// As in string('0' + bit).
		offset := some(call, func(x ast.Expr) bool {
			literal, ok := x.(*ast.BasicLit)
			return ok && (literal.Kind == token.CHAR || len(literal.Value) > 1)
		})
		if !offset {
			f.report(call, Any, "string(%s) is the character with that code, not the number's digits; use strconv.Itoa(%[1]s)", types.ExprString(call.Args[0]))
		}
	}
}

func (s *source) isCharacter(x ast.Expr) bool {
	return types.Identical(s.TypeOf(x), types.Typ[types.Byte]) || types.Identical(s.TypeOf(x), types.Typ[types.Rune])
}

// digitsAsNumbers finds a character of a text that is taken for the number that it shows.
func digitsAsNumbers(f *function) {
	const why = "%s is a character, and '0' and '1' are the numbers 48 and 49; "
	for x := range each[*ast.BinaryExpr](f.decl) {
		if (x.Op == token.EQL || x.Op == token.NEQ) && isLiteral(x.Y, "0", "1") && f.fromText(x.X) {
			f.report(x, Any, why+"compare with '%s', in single quotes", types.ExprString(x.X), types.ExprString(x.Y))
		}
	}
	for x := range each[*ast.CallExpr](f.decl) {
		if f.Builtin(x.Fun) != "int" || len(x.Args) != 1 || !f.fromText(x.Args[0]) {
			continue
		}
		passed := func(arg ast.Expr) bool {
			call, ok := f.parents[arg].(*ast.CallExpr)
			return ok && f.callee(call) != nil && f.callee(call).Exported() && f.decls[f.callee(call)] != nil &&
				!some(f.decls[f.callee(call)], func(x ast.Expr) bool { return isLiteral(x, "'0'", "'1'", "48", "49") })
		}
		named := f.variable(assignedTo(f.parents[x]))
		if passed(x) || named != nil && !f.assigns(f.decl, named) && some(f.decl, func(use *ast.Ident) bool { return f.Uses[use] == named && passed(use) }) {
			f.report(x, Any, why+"for the digit's value, write int(%[1]s) - '0'", types.ExprString(x.Args[0]))
		}
	}
}

// fromText reports whether x is a character of a string, as it was there.
func (f *function) fromText(x ast.Expr) bool {
	if item, ok := x.(*ast.IndexExpr); ok {
		return f.basic(item.X, types.IsString)
	}
	v := f.variable(x)
	if v == nil || !f.isCharacter(x) || f.assigns(f.decl, v) {
		return false
	}
	from := f.copyOf(v)
	return from != nil && f.basic(from, types.IsString)
}

package findings

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// checkXorAsPower finds 2 ^ n, 10 ^ n and n ^ 2, where the student meant a power.
func checkXorAsPower(p *pass) {
	const problem = "^ is exclusive or in Go, not a power; "
	for x := range nodesOf[*ast.BinaryExpr](p.decl) {
		if x.Op != token.XOR {
			continue
		}
		switch {
		case isLiteral(x.X, "2"):
			p.report(x, AnyFailure, problem+"for a power of two, shift: 1 << %s", types.ExprString(x.Y))
		case isLiteral(x.X, "10"), isLiteral(x.Y, "2"):
			p.report(x, AnyFailure, problem+"multiply instead")
		}
	}
}

// checkIntToString finds string(n), where the student meant the digits of the integer n.
func checkIntToString(p *pass) {
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		arg := p.convertedExpr(call, "string")
		if arg == nil || !p.isBasic(arg, types.IsInteger) || p.isCharacter(arg) {
			continue
		}
		// With a character or a larger number, as in string('0' + bit), a character code is meant.
		hasCharacterCode := anyNode(arg, func(literal *ast.BasicLit) bool {
			return literal.Kind == token.CHAR || len(literal.Value) > 1
		})
		if !hasCharacterCode {
			p.report(call, AnyFailure, "string(%s) is the character with that code, not the number's digits; "+
				"use strconv.Itoa(%[1]s)", types.ExprString(arg))
		}
	}
}

// convertedExpr returns x if call converts x to the predeclared type with the given name. Otherwise it returns nil.
func (p *pass) convertedExpr(call *ast.CallExpr, typeName string) ast.Expr {
	if p.pkg.Builtin(call.Fun) != typeName || len(call.Args) != 1 {
		return nil
	}
	return call.Args[0]
}

// isCharacter reports whether the type of x is byte or rune.
func (p *pass) isCharacter(x ast.Expr) bool {
	t := p.info.TypeOf(x)
	return types.Identical(t, types.Typ[types.Byte]) || types.Identical(t, types.Typ[types.Rune])
}

// digitProblem is the start of a message about a digit character that is used as a number.
// Its argument is the expression of the character.
const digitProblem = "%s is a character, and '0' and '1' are the numbers 48 and 49; "

// checkDigitComparisons finds a character of a string that is compared with 0 or 1, where
// the student meant '0' or '1'.
func checkDigitComparisons(p *pass) {
	for x := range nodesOf[*ast.BinaryExpr](p.decl) {
		isEquality := x.Op == token.EQL || x.Op == token.NEQ
		if isEquality && isLiteral(x.Y, "0", "1") && p.isCharacterOfString(x.X) {
			p.report(x, AnyFailure, digitProblem+"compare with '%s', in single quotes",
				types.ExprString(x.X), types.ExprString(x.Y))
		}
	}
}

// checkDigitConversions finds int(c) for a character c of a string, where the result is passed,
// directly or through a variable, to a function that expects the value of the digit.
func checkDigitConversions(p *pass) {
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		character := p.convertedExpr(call, "int")
		if character == nil || !p.isCharacterOfString(character) {
			continue
		}
		if p.isPassedAsNumber(call) || p.isVariablePassedAsNumber(p.variable(singleTarget(p.parents[call]))) {
			p.report(call, AnyFailure, digitProblem+"for the digit's value, write int(%[1]s) - '0'",
				types.ExprString(character))
		}
	}
}

// isPassedAsNumber reports whether x is an argument of one of the student's exported functions,
// and that function does not expect a character, since it never mentions the code of '0' or '1'.
func (p *pass) isPassedAsNumber(x ast.Expr) bool {
	call, ok := p.parents[x].(*ast.CallExpr)
	if !ok {
		return false
	}
	decl := p.calleeDecl(call)
	isDigitCode := func(x ast.Expr) bool { return isLiteral(x, "'0'", "'1'", "48", "49") }
	return decl != nil && decl.Name.IsExported() && !anyNode(decl, isDigitCode)
}

// isVariablePassedAsNumber reports whether v never changes after its declaration, and is passed to an exported
// function of the student's that seems to expect a number, since it never mentions the code of '0' or '1'. It is
// false if v is nil.
func (p *pass) isVariablePassedAsNumber(v *types.Var) bool {
	if v == nil || p.mayAssign(p.decl, v) {
		return false
	}
	return slices.ContainsFunc(p.usesOf(v), func(use *ast.Ident) bool { return p.isPassedAsNumber(use) })
}

// isCharacterOfString reports whether x is s[i] for a string s, or is a variable that was
// given a character of a string and never changes.
func (p *pass) isCharacterOfString(x ast.Expr) bool {
	if item, ok := x.(*ast.IndexExpr); ok {
		return p.isBasic(item.X, types.IsString)
	}
	v := p.variable(x)
	if v == nil || !p.isCharacter(x) || p.mayAssign(p.decl, v) {
		return false
	}
	container := p.sourceContainer(v)
	return container != nil && p.isBasic(container, types.IsString)
}

package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// sliceCopiers are the standard functions whose one result is a new slice or string, which takes as long
// to make as it is long. Packages slices and sort are not listed, since they count their own steps.
var sliceCopiers = strings.Fields(`bytes.Clone bytes.Join bytes.Repeat bytes.Replace bytes.ReplaceAll
	strings.Clone strings.Join strings.Repeat strings.Replace strings.ReplaceAll strings.Split strings.Fields
	fmt.Sprint fmt.Sprintf fmt.Sprintln`)

// mapScanners gives, for each standard function that goes through a whole map, the index of that argument.
var mapScanners = map[string]int{"maps.Clone": 0, "maps.Copy": 1, "maps.Equal": 0, "maps.EqualFunc": 0}

// chargeCopies adds code that charges for the items that an operation copies or clears in one go.
func (r *rewriter) chargeCopies(node ast.Node) {
	switch node := node.(type) {
	case *ast.GoStmt:
		r.delayedCall = node.Call
	case *ast.DeferStmt:
		r.delayedCall = node.Call
	case *ast.BinaryExpr:
		if r.joinsStrings(node) {
			r.chargeLength(node)
		}
	case *ast.CallExpr:
		// Wrapping the call in a go or defer statement would make the call happen at once.
		if node != r.delayedCall {
			r.chargeCall(node)
		}
	}
	for _, stmt := range statements(node) {
		assign, ok := stmt.(*ast.AssignStmt)
		if !ok || assign.Tok != token.ADD_ASSIGN || !r.canReadAgain(assign) {
			continue
		}
		if r.isString(assign.Lhs[0]) || r.isString(assign.Rhs[0]) {
			r.editor.Wrap(assign, "", r.code(";@.ChargeLength(%s)", r.source(assign.Lhs[0])))
		}
	}
}

// chargeCall is the part of chargeCopies for calls and conversions.
func (r *rewriter) chargeCall(call *ast.CallExpr) {
	builtin, library := r.pkg.Builtin(call.Fun), r.libraryFunc(call)
	scanned, scansMap := mapScanners[library]
	switch {
	case len(call.Args) == 0:
	case builtin == "copy":
		r.editor.Wrap(call, r.code("@.ChargeCopy("), ")")
	case builtin == "append" && len(call.Args) > 1:
		r.editor.Wrap(call.Args[0], r.code("@.ChargeIfFull("), ")")
		if call.Ellipsis.IsValid() && r.pkg.Builtin(call.Args[1]) != "nil" {
			r.editor.Wrap(call.Args[1], r.code("@.ChargeAppend("), ")")
		}
	case builtin == "clear" && r.isSlice(call.Args[0]):
		r.chargeLength(call.Args[0])
	case builtin == "make" && r.isSlice(call), slices.Contains(sliceCopiers, library), r.convertsText(call):
		r.chargeLength(call)
	case scansMap && scanned < len(call.Args) && r.pkg.IsMap(call.Args[scanned]):
		r.editor.Wrap(call.Args[scanned], r.code("@.ChargeMap("), ")")
	}
}

// chargeLength adds a charge for the length of x, which is a slice or a string.
func (r *rewriter) chargeLength(x ast.Expr) { r.editor.Wrap(x, r.code("@.ChargeLength("), ")") }

// isSlice reports whether x is known to be a slice.
func (r *rewriter) isSlice(x ast.Expr) bool {
	_, ok := r.pkg.Underlying(x).(*types.Slice)
	return ok
}

// joinsStrings reports whether x is known to concatenate strings when the program runs. One operand
// can show that, so the other may be something with no known type, such as strconv.Itoa(n).
func (r *rewriter) joinsStrings(x *ast.BinaryExpr) bool {
	return x.Op == token.ADD && r.isString(x) && r.isVariable(x)
}

// isString reports whether x is known to be a string, or is a sum of which some operand is.
// It is false for a type parameter, which could also stand for a number.
func (r *rewriter) isString(x ast.Expr) bool {
	if sum, ok := ast.Unparen(x).(*ast.BinaryExpr); ok {
		return sum.Op == token.ADD && (r.isString(sum.Y) || r.isString(sum.X))
	}
	t := r.pkg.Info.TypeOf(x)
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
}

// isVariable reports whether x is known not to be a constant.
func (r *rewriter) isVariable(x ast.Expr) bool {
	if r.pkg.Underlying(x) != nil {
		return r.pkg.Info.Types[x].Value == nil
	}
	switch x := ast.Unparen(x).(type) {
	case *ast.BinaryExpr:
		return r.isVariable(x.Y) || r.isVariable(x.X)
	case *ast.Ident:
		_, isVar := r.pkg.Info.Uses[x].(*types.Var)
		return isVar
	}
	return false
}

// isComputedString reports whether x is known to be a string that is not a constant.
func (r *rewriter) isComputedString(x ast.Expr) bool { return r.isString(x) && r.isVariable(x) }

// convertsText reports whether a call is a conversion between a string and a slice, which copies it.
func (r *rewriter) convertsText(call *ast.CallExpr) bool {
	from := call.Args[0]
	return r.pkg.Info.Types[call.Fun].IsType() &&
		(r.isSlice(call) && r.isComputedString(from) || r.isComputedString(call) && r.isSlice(from))
}

// canReadAgain reports whether the target of an assignment can safely be evaluated again after it.
// That is so of a variable or a field. It is so of a target such as s[i] or *p only if the
// assignment receives from no channel and calls no function other than len.
func (r *rewriter) canReadAgain(assign *ast.AssignStmt) bool {
	if isPlainName(assign.Lhs[0]) {
		return true
	}
	for node := range ast.Preorder(assign) {
		switch node := node.(type) {
		case *ast.CallExpr:
			isConversion := r.pkg.Info.Types[node.Fun].IsType()
			if !isConversion && r.pkg.Builtin(node.Fun) != "len" {
				return false
			}
		case *ast.UnaryExpr:
			if node.Op == token.ARROW {
				return false
			}
		}
	}
	return true
}

// isPlainName reports whether x is like a or a.b.c.
func isPlainName(x ast.Expr) bool {
	if selector, ok := x.(*ast.SelectorExpr); ok {
		return isPlainName(selector.X)
	}
	_, ok := x.(*ast.Ident)
	return ok
}

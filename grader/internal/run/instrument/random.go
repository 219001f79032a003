package instrument

import (
	"go/ast"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

var (
	// randTypeOrConstructor matches the names in math/rand and math/rand/v2 that do not
	// draw from the package's global source.
	randTypeOrConstructor = regexp.MustCompile(`^(New.*|Rand|Source.*|Zipf|PCG|ChaCha8)$`)
	// timeAsNumber matches the methods of time.Time that people use to make a seed.
	timeAsNumber = regexp.MustCompile(`^(Unix(Nano|Micro|Milli)?|Nanosecond)$`)
)

// seedRandomness makes map order and unseeded random numbers come from the meter's seed.
func (r *rewriter) seedRandomness(node ast.Node) {
	switch node := node.(type) {
	case *ast.RangeStmt:
		if r.pkg.IsMap(node.X) {
			r.editor.Wrap(node.X, r.code("@.All("), ")")
		}
	case *ast.SelectorExpr:
		r.seedSelector(node)
	}
}

// seedSelector replaces a selector that is a source of randomness, such as maps.Keys, rand.Intn
// or time.Now().UnixNano, with its seeded equivalent. It leaves any other selector alone.
func (r *rewriter) seedSelector(selector *ast.SelectorExpr) {
	importPath := inspect.ImportedPackage(r.file, selector.X)
	name := selector.Sel.Name
	switch {
	case importPath == "maps" && (name == "All" || name == "Keys" || name == "Values"):
		r.replace(selector.X, r.plan.Meter)
		r.keepImportUsed(r.source(selector.X) + ".Clone[map[int]int]")
	case importPath == "math/rand/v2" && name == "N":
		// N is generic, so rand.Rand has no method of that name.
		r.replace(selector.X, r.plan.Meter)
		r.keepImportUsed(r.source(selector.X) + ".New")
	case strings.HasPrefix(importPath, "math/rand") && !randTypeOrConstructor.MatchString(name):
		r.replace(selector.X, r.code("%s.New(@.RandSource{})", r.source(selector.X)))
	case importPath == "crypto/rand" && strings.HasPrefix(name, "Read"):
		replacement := r.code("(@.RandSource{})") // for rand.Reader
		if name == "Read" {
			replacement += ".Read"
		}
		r.replace(selector, replacement)
		r.keepImportUsed(r.source(selector.X) + ".Reader")
	case timeAsNumber.MatchString(name) && r.importsMathRand():
		r.replaceTimeNow(selector.X)
	}
}

// replaceTimeNow replaces the call of time.Now with a seeded random time, if x is
// time.Now() or time.Now().UTC(). It leaves any other expression alone.
func (r *rewriter) replaceTimeNow(x ast.Expr) {
	call, ok := x.(*ast.CallExpr)
	if !ok {
		return
	}
	fn, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return
	}
	switch {
	case fn.Sel.Name == "Now" && inspect.ImportedPackage(r.file, fn.X) == "time":
		r.replace(call, r.code("%s.Unix(0, @.RandomUnixNano())", r.source(fn.X)))
	case fn.Sel.Name == "UTC":
		r.replaceTimeNow(fn.X)
	}
}

// importsMathRand reports whether any file of the package imports math/rand or math/rand/v2.
func (r *rewriter) importsMathRand() bool {
	return slices.ContainsFunc(r.pkg.Syntax, func(file *ast.File) bool {
		imports := signature.Imports(file)
		return slices.Contains(imports, "math/rand") || slices.Contains(imports, "math/rand/v2")
	})
}

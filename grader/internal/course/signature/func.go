package signature

import (
	"go/token"
	"slices"
	"strings"
)

// A Form says how a [Func] is declared, which decides how a case can call it.
type Form int

// The forms of a [Func].
const (
	Plain           Form = iota // an ordinary function or method
	FuncVariable                // a variable that holds a function
	Variable                    // a variable that the student computes; a case "calls" it to get its value
	InterfaceMethod             // a method of an interface type
	Driver                      // a function in the instructor's file of drivers

	// DriverOnly is a function that a case cannot call, though a driver can. It is generic, or is
	// a method of an unexported type, or has a type in its signature that could not be resolved.
	DriverOnly
)

// A Func describes a function, method or variable that an exercise exports, or one of its drivers.
type Func struct {
	Package      string // the name of the package; for a driver, the name of its exercise
	Name         string // the name by which a case calls it, such as Decode or Tree.Weight
	Form         Form
	Params       []Field        // the parameters; a method's receiver is the first
	Results      []Field        // the results, without a final error
	ReturnsError bool           // whether the last result in the source is an error
	Variadic     bool           // whether the last parameter, a slice, is written with "..."
	At           token.Position // where the name is declared

	Declaration string  // for a DriverOnly function, its declaration as Go source
	Calls       []*Func // for a Driver, the student's functions in its exercise that it may call
	Recovers    bool    // for a Driver, whether it may call recover and so hide a panic
}

// StudentWrites reports whether the student must write f, which is true unless f is a driver or an interface's method.
func (f *Func) StudentWrites() bool { return f.Form != Driver && f.Form != InterfaceMethod }

// MayCall reports whether f is target itself, or is a driver that may call target.
func (f *Func) MayCall(target *Func) bool { return f == target || slices.Contains(f.Calls, target) }

// ID returns the name that identifies f in the whole course, such as decode.Decode or leaf.Tree.Weight.
func (f *Func) ID() string { return f.Package + "." + f.Name }

// IsMethod reports whether f is a method, so that its first parameter is the receiver.
func (f *Func) IsMethod() bool { return strings.Contains(f.Name, ".") }

// ReturnsNothing reports whether f has no results, not even an error.
func (f *Func) ReturnsNothing() bool { return len(f.Results) == 0 && !f.ReturnsError }

// Type returns the type of the expression that [Func.Expr] gives, as Go source such as
// "func(string) (int, error)". qualify gives the prefix of each name from a package.
func (f *Func) Type(qualify Qualifier) string {
	if f.Form == Variable {
		return "*" + f.Results[0].Type.Source(qualify)
	}
	params := typeSources(f.Params, qualify)
	if f.Variadic {
		last := len(params) - 1
		params[last] = "..." + params[last][len("[]"):]
	}
	results := typeSources(f.Results, qualify)
	if f.ReturnsError {
		results = append(results, "error")
	}
	resultList := strings.Join(results, ", ")
	if len(results) > 1 {
		resultList = "(" + resultList + ")"
	}
	return strings.TrimSpace("func(" + strings.Join(params, ", ") + ") " + resultList)
}

// typeSources returns the type of each field as Go source.
func typeSources(fields []Field, qualify Qualifier) (sources []string) {
	for _, field := range fields {
		sources = append(sources, field.Type.Source(qualify))
	}
	return sources
}

// Expr returns a Go expression for f: a function name, a method expression such as (*leaf.Tree).Weight,
// or the address of a [Variable]. prefix goes before each name from f's package, and is "" or ends with a dot.
func (f *Func) Expr(prefix string) string {
	if f.Form == Variable {
		return "&" + prefix + f.Name
	}
	receiver, method, isMethod := strings.Cut(f.Name, ".")
	if isMethod && strings.HasPrefix(f.Params[0].Type.String(), "*") {
		return "(*" + prefix + receiver + ")." + method
	}
	return prefix + f.Name
}

// UsesType reports whether match is true of the type of any parameter or
// result of f, or of any element type or exported field inside such a type.
func (f *Func) UsesType(match func(*Type) bool) bool {
	hasMatch := func(field Field) bool { return field.Type.contains(match) }
	return slices.ContainsFunc(f.Params, hasMatch) || slices.ContainsFunc(f.Results, hasMatch)
}

// HasVisibleResult reports whether a case can check the contents of any of f.Results. It cannot check a result that
// has an [Opaque] part, a struct without exported fields, or a pointer to such a struct.
func (f *Func) HasVisibleResult() bool {
	return slices.ContainsFunc(f.Results, func(result Field) bool { return result.Type.Visible() })
}

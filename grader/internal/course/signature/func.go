package signature

import (
	"go/token"
	"slices"
	"strings"
)

// A Form says how a function is declared, and so how a case reaches it.
type Form int

// The forms of a Func.
const (
	Plain           Form = iota
	FuncVariable         // a variable that holds a function
	Variable             // one that the student computes; calling it gives its value
	InterfaceMethod      // a method of an interface
	Driver               // the instructor's
	DriverOnly           // only a driver can call it: it is generic, or has no name outside its package
)

// A Func is a function, or a method whose receiver is its first parameter.
type Func struct {
	Package      string
	Name         string // Decode or Tree.Weight
	Form         Form
	Params       []Field
	Results      []Field // without a final error
	ReturnsError bool    // there is a final error
	Variadic     bool
	At           token.Position

	Declaration string  // of an Indirect one, as in the stub
	Calls       []*Func // of a driver: those of its exercise that it may call
	Recovers    bool    // a driver may hide a panic
}

// StudentWrites reports whether the student is to write f.
func (f *Func) StudentWrites() bool { return f.Form != Driver && f.Form != InterfaceMethod }

// MayCall reports whether calling f is a way to call g.
func (f *Func) MayCall(g *Func) bool { return f == g || slices.Contains(f.Calls, g) }

// ID names f within the course, as in decode.Decode.
func (f *Func) ID() string { return f.Package + "." + f.Name }

// ReturnsNothing reports whether f returns nothing, not even an error.
func (f *Func) ReturnsNothing() bool { return len(f.Results) == 0 && !f.ReturnsError }

// Type writes the type of [Func.Expr], with each package's name as qualify gives it.
func (f *Func) Type(qualify Qualifier) string {
	if f.Form == Variable {
		return "*" + f.Results[0].Type.Source(qualify)
	}
	var params, results []string
	for _, p := range f.Params {
		params = append(params, p.Type.Source(qualify))
	}
	if last := len(params) - 1; f.Variadic {
		params[last] = "..." + params[last][len("[]"):]
	}
	for _, r := range f.Results {
		results = append(results, r.Type.Source(qualify))
	}
	if f.ReturnsError {
		results = append(results, "error")
	}
	out := strings.Join(results, ", ")
	if len(results) > 1 {
		out = "(" + out + ")"
	}
	return strings.TrimSpace("func(" + strings.Join(params, ", ") + ") " + out)
}

// Expr is the Go expression for f, in a file that calls f's package prefix.
func (f *Func) Expr(prefix string) string {
	receiver, method, isMethod := strings.Cut(f.Name, ".")
	switch {
	case f.Form == Variable:
		return "&" + prefix + f.Name
	case !isMethod:
		return prefix + f.Name
	case strings.HasPrefix(f.Params[0].Type.String(), "*"):
		return "(*" + prefix + receiver + ")." + method
	}
	return prefix + f.Name
}

// UsesType reports whether f takes or returns a type that passes test, whole or as a part.
func (f *Func) UsesType(test func(*Type) bool) bool {
	return slices.ContainsFunc(slices.Concat(f.Params, f.Results), func(field Field) bool { return field.Type.Has(test) })
}

// HasVisibleResult reports whether a case can see something in f's results.
func (f *Func) HasVisibleResult() bool {
	return slices.ContainsFunc(f.Results, func(result Field) bool { return result.Type.Visible() })
}

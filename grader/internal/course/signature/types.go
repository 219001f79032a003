package signature

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
	"sync/atomic"
)

// A Kind says how the values of a type are written in a case. A named type has the kind of its underlying type.
type Kind int

// The kinds of [Type].
const (
	String Kind = iota
	Bool
	Int  // a signed integer of any size, including rune and time.Duration
	Uint // an unsigned integer of any size, including byte
	Float
	Time   // time.Time
	BigInt // *big.Int
	Slice
	Array
	Map // a map whose keys are strings, bools or numbers; any other map is Opaque
	Struct
	Pointer
	Adapted // a type that an adapter converts to and from the plain type Elem; see [AdapterDir]
	Opaque  // a type such as a function or a channel, whose values a case can only name and pass on
)

// IsNumber reports whether k is one of Go's built-in integer or floating-point kinds.
func (k Kind) IsNumber() bool { return k == Int || k == Uint || k == Float }

// IsBasic reports whether k is a string, a bool or a built-in number.
func (k Kind) IsBasic() bool { return k == String || k == Bool || k.IsNumber() }

// IsScalar reports whether a case writes a value of kind k as a single piece of
// text. That is true of the basic kinds, of [Time] and of [BigInt].
func (k Kind) IsScalar() bool { return k.IsBasic() || k == Time || k == BigInt }

// MayBeMutable reports whether a function might change an argument of kind k in a way
// that its caller can see. It is false only for the basic kinds and [Time].
func (k Kind) MayBeMutable() bool { return !k.IsBasic() && k != Time }

// A Type describes as much of a Go type as is needed to read and write its values in a case.
type Type struct {
	Kind      Kind
	Size      int        // the number of bits in a number, or the length of an array
	Key       *Type      // the key type of a map
	Elem      *Type      // the element type of a slice, array, map or pointer, or the plain form of an Adapted type
	Fields    []Field    // the exported fields of a struct
	Constants []Constant // the constants that a case may write in place of a value
	Char      bool       // whether the type was written as rune or byte, and not as int32 or uint8

	// BytesAsText is one flag that all the byte types of a course share. It is set once any case
	// has written bytes as text, and from then on reports show bytes as text too.
	BytesAsText *atomic.Bool

	pkgPath       string     // the import path of the package that declares a named type
	name          string     // the name of a named or built-in type, without its package
	unadapted     *Type      // the type that an Adapted type has in the Go source
	goType        types.Type // set if the other fields are not enough to write the type as Go source
	hasOpaquePart bool       // set only for types that are used directly as a parameter or result
}

// A Constant is a Go constant whose name a case may write in place of its value.
type Constant struct {
	Name string
	Text string // the value, as a case would write it without quotes
}

// A Field is a parameter, a result or a field of a struct.
type Field struct {
	Name string // empty for an unnamed parameter or result
	Type *Type
}

// A Qualifier returns the text that goes before a name from the package
// with an import path: either "" or a package name followed by a dot.
type Qualifier func(importPath string) string

// ByName is the [Qualifier] that puts the package's name before every name, as package reflect does.
func ByName(importPath string) string { return BaseName(importPath) + "." }

// String returns t as Go source with package names, such as []*leaf.Tree.
func (t *Type) String() string { return t.Source(ByName) }

// Source returns t as Go source, with the prefix that qualify returns before each name from a package.
func (t *Type) Source(qualify Qualifier) string {
	switch {
	case t.unadapted != nil:
		return t.unadapted.Source(qualify)
	case t.goType != nil:
		packageName := func(p *types.Package) string { return strings.TrimSuffix(qualify(p.Path()), ".") }
		return types.TypeString(t.goType, packageName)
	case t.pkgPath != "":
		return qualify(t.pkgPath) + t.name
	case t.name != "":
		return t.name
	case t.Kind == BigInt:
		return "*" + qualify("math/big") + "Int"
	case t.Kind == Pointer:
		return "*" + t.Elem.Source(qualify)
	case t.Kind == Array:
		return fmt.Sprintf("[%d]%s", t.Size, t.Elem.Source(qualify))
	case t.Kind == Map:
		return "map[" + t.Key.Source(qualify) + "]" + t.Elem.Source(qualify)
	}
	return "[]" + t.Elem.Source(qualify)
}

// Named reports whether a package declares t. The Constants of such a type have exactly that
// type, whereas the Constants of a built-in number are any of the exercise's numeric constants.
func (t *Type) Named() bool { return t.pkgPath != "" }

// IsDuration reports whether t is time.Duration.
func (t *Type) IsDuration() bool { return t.pkgPath == "time" && t.name == "Duration" }

// contains reports whether match is true of t, or of any type reached
// from t through element types and exported fields. Map keys are not visited.
func (t *Type) contains(match func(*Type) bool) bool {
	seen := map[*Type]bool{}
	var visit func(*Type) bool
	visit = func(part *Type) bool {
		if part == nil || seen[part] {
			return false
		}
		seen[part] = true
		if match(part) || visit(part.Elem) {
			return true
		}
		return slices.ContainsFunc(part.Fields, func(f Field) bool { return visit(f.Type) })
	}
	return visit(t)
}

// HasLiteral reports whether a case can write out a whole value of t, which it cannot if any part
// of t is [Opaque]. The answer is reliable only for the type of a parameter or a result.
func (t *Type) HasLiteral() bool { return !t.hasOpaquePart }

// Visible reports whether a case can check the contents of a value of t. It is false if t has no
// literal (see [Type.HasLiteral]), or if t is a struct without exported fields or a pointer to such a struct.
func (t *Type) Visible() bool {
	target := t
	if t.Kind == Pointer {
		target = t.Elem
	}
	return t.HasLiteral() && (target.Kind != Struct || target.Fields != nil)
}

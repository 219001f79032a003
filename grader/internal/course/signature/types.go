package signature

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
	"sync/atomic"
)

// A Kind is what a type's values look like.
type Kind int

// The kinds of type.
const (
	String Kind = iota
	Bool
	Int
	Uint
	Float
	Time
	BigInt
	Slice
	Array
	Map
	Struct
	Pointer
	Adapted // crosses as Elem, through an adapter
	Opaque  // a case can only name it, and pass it on
)

// A Type is a Go type, as far as cases need to know it.
type Type struct {
	Kind      Kind
	Size      int // bits of a number; length of an array
	Key, Elem *Type
	Fields    []Field // exported
	Constants []Constant
	Char      bool // it was declared as a rune or a byte
	// BytesAsText is shared by a course's bytes, and set once a case has written some as text.
	BytesAsText *atomic.Bool

	path, name string     // of a named type
	written    *Type      // what an Adapted type is in Go
	unseen     bool       // it has an opaque part; known for parameters and results
	unspelt    types.Type // what a type is that its parts do not spell
}

// A Constant is one that a case can write for a value, which Text is.
type Constant struct{ Name, Text string }

// A Field is a parameter, a result or a field of a struct.
type Field struct {
	Name string
	Type *Type
}

// A Qualifier returns what goes before a name from the package with this path.
type Qualifier func(importPath string) string

// ByName qualifies as package reflect does.
func ByName(importPath string) string { return BaseName(importPath) + "." }

func (t *Type) String() string { return t.Source(ByName) }

// Source writes t as Go.
func (t *Type) Source(qualify Qualifier) string {
	switch {
	case t.written != nil:
		return t.written.Source(qualify)
	case t.unspelt != nil:
		return types.TypeString(t.unspelt, func(p *types.Package) string { return strings.TrimSuffix(qualify(p.Path()), ".") })
	case t.path != "":
		return qualify(t.path) + t.name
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

// Named reports whether t was declared by a package, so that its constants are its own.
func (t *Type) Named() bool { return t.path != "" }

// IsDuration reports whether t is time.Duration.
func (t *Type) IsDuration() bool { return t.path == "time" && t.name == "Duration" }

// Has reports whether t or a part of it passes test.
func (t *Type) Has(test func(*Type) bool) bool {
	seen := map[*Type]bool{}
	var has func(*Type) bool
	has = func(t *Type) bool {
		if t == nil || seen[t] {
			return false
		}
		seen[t] = true
		return test(t) || has(t.Elem) || slices.ContainsFunc(t.Fields, func(f Field) bool { return has(f.Type) })
	}
	return has(t)
}

// HasLiteral reports whether a case can write all of t.
func (t *Type) HasLiteral() bool { return !t.unseen }

// Visible reports whether a value of t shows anything, unlike a struct whose fields are all the student's.
func (t *Type) Visible() bool {
	if t.Kind == Pointer {
		return t.HasLiteral() && (t.Elem.Kind != Struct || t.Elem.Fields != nil)
	}
	return t.HasLiteral() && (t.Kind != Struct || t.Fields != nil)
}

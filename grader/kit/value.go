package kit

import (
	"math"
	"reflect"

	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A Value is an argument or a result of a student's function, as plain data.
// It has no exported fields or methods. Read a Value with [As], and make one with [ValueOf].
type Value = kitbridge.Value

// As converts v to the type T, which must have the same structure as the Go type that v came from.
// Struct fields are matched by name, and T may leave some fields out. As panics if v does not fit T.
func As[T any](v Value) T {
	var out T
	value.IntoStrict(reflect.ValueOf(&out).Elem(), kitbridge.Unwrap(v))
	return out
}

// ValueOf converts x to a [Value]. It is the inverse of [As]. x may be made of strings, numbers,
// bools, *big.Int, slices, arrays, maps, pointers and structs. ValueOf panics if x contains a cycle.
func ValueOf[T any](x T) Value {
	v, err := value.Adapters(nil).From(reflect.ValueOf(x), math.MaxInt)
	if err != nil {
		panic(err)
	}
	return kitbridge.Wrap(v)
}

// A Node is a piece of YAML. Its Kind field says which of its other fields are used:
//
//   - A [Scalar] has Text. Quoted is true if the text is written in quotes.
//   - A [List] has Items.
//   - A [Mapping] has Keys, and has the value of each key at the same index of Items.
//
// A *Node has these methods:
//
//	Errorf(format string, args ...any) error // returns an error that names the node's line
//	Describe() string                        // describes the node in a few words, for use in an error
//	Brief(width int) string                  // writes the node as YAML, shortened to about that width
type Node = kitbridge.Node

// These are the values of the Kind field of a [Node].
const (
	Scalar  = yamlnode.Scalar
	List    = yamlnode.List
	Mapping = yamlnode.Mapping
)

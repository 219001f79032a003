package kit

import (
	"math"
	"reflect"

	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A Value is an argument or a result, as plain data. It has no fields or
// methods: use [As] and [ValueOf].
type Value = kitbridge.Value

// As converts v to T, which has the shape of the Go type that v came from.
// Structs match by the names of their fields, and T may leave some out. It
// panics if v does not fit T.
func As[T any](v Value) T {
	var out T
	value.IntoWhole(reflect.ValueOf(&out).Elem(), kitbridge.Unwrap(v))
	return out
}

// ValueOf undoes [As]. x is made of strings, numbers, bools, *big.Int, slices,
// arrays, maps, pointers and structs. It panics if x is cyclic.
func ValueOf[T any](x T) Value {
	v, err := value.Adapters(nil).From(reflect.ValueOf(x), math.MaxInt)
	if err != nil {
		panic(err)
	}
	return kitbridge.Wrap(v)
}

// A Node is a piece of YAML. One whose Kind is [Scalar] has Text and may be
// Quoted, a [List] has Items, and a [Mapping] has Keys and Items. Its methods are
//
//	Errorf(format string, args ...any) error // an error at the node's line
//	Describe() string                        // the node in a few words, for such an error
//	Brief(width int) string                  // the node as YAML, cut to about that width
type Node = kitbridge.Node

// The kinds of a [Node].
const (
	Scalar  = yamlnode.Scalar
	List    = yamlnode.List
	Mapping = yamlnode.Mapping
)

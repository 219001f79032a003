package value

import (
	"encoding"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// ErrTooBig reports a Go value that exceeds the limit on size or on nesting. A cyclic
// value always exceeds one of them.
var ErrTooBig = errors.New("the value is too big")

const (
	// maxDepth is how deeply a Go value may be nested.
	maxDepth = 5_000
	// nodeCost is how many bytes each Value counts for against a limit, besides its text.
	// It keeps the memory of a decoded Value within a small multiple of the limit.
	nodeCost = 16
)

// From converts the Go value v to a [Value], reading private types with their adapters.
// It leaves out unexported fields, and sorts a map's entries by the text of their keys.
//
// It returns [ErrTooBig] if the result would take more than about limit bytes, and
// otherwise passes on any error from an adapter.
func (a Adapters) From(v reflect.Value, limit int) (Value, error) {
	r := reader{adapters: a, bytesLeft: limit}
	plain, err := r.read(v, 0)
	if r.bytesLeft < 0 {
		return Value{}, ErrTooBig
	}
	return plain, err
}

// A reader holds the state of one call of [Adapters.From].
type reader struct {
	adapters  Adapters
	bytesLeft int // negative once the limit is exceeded
}

// read converts v, which is nested depth levels deep, and takes its size from r.bytesLeft.
// The last text that it reads may exceed the limit without causing an error.
func (r *reader) read(v reflect.Value, depth int) (Value, error) {
	r.bytesLeft -= nodeCost
	if r.bytesLeft < 0 || depth > maxDepth {
		return Value{}, ErrTooBig
	}
	t := v.Type()
	switch t {
	case stringType:
		r.bytesLeft -= v.Len()
		return Text(v.String()), nil
	case intType:
		return Text(strconv.FormatInt(v.Int(), 10)), nil
	}
	if adapter, ok := r.adapters[t]; ok {
		results := adapter.Read.Call([]reflect.Value{v})
		if err := results[1]; !err.IsNil() {
			return Value{}, err.Interface().(error)
		}
		v = results[0]
	}
	if v.Kind() == reflect.Pointer && !v.IsNil() && !isBigInt(v.Type()) {
		v = v.Elem()
		if v.Kind() == reflect.Pointer {
			return r.read(v, depth+1)
		}
	}
	switch v.Kind() {
	case reflect.Slice, reflect.Array:
		return r.readList(v, depth+1)
	case reflect.Map:
		return r.readMap(v, depth+1)
	case reflect.Struct:
		if !isTime(v.Type()) {
			return r.readRecord(v, depth+1)
		}
	}
	atom := AtomOf(v)
	r.bytesLeft -= len(atom.Text)
	return atom, nil
}

// readList converts a slice or an array, whose elements are at the given depth, to a [List].
func (r *reader) readList(v reflect.Value, depth int) (Value, error) {
	if v.Len() > r.bytesLeft/nodeCost {
		return Value{}, ErrTooBig
	}
	items := make([]Value, v.Len())
	for i := range items {
		item, err := r.read(v.Index(i), depth)
		if err != nil {
			return Value{}, err
		}
		items[i] = item
	}
	return Items(items...), nil
}

// readMap converts a map, whose keys and values are at the given depth, to a [List] of
// entries that is sorted by the text of the keys.
func (r *reader) readMap(v reflect.Value, depth int) (Value, error) {
	if v.Len() > r.bytesLeft/nodeCost {
		return Value{}, ErrTooBig
	}
	entries := make([]Value, v.Len())
	for i, goKey := range v.MapKeys() {
		key, keyErr := r.read(goKey, depth)
		item, itemErr := r.read(v.MapIndex(goKey), depth)
		if err := errors.Join(keyErr, itemErr); err != nil {
			return Value{}, err
		}
		entries[i] = Items(key, item)
	}
	slices.SortFunc(entries, func(a, b Value) int { return strings.Compare(a.Items[0].Text, b.Items[0].Text) })
	return Items(entries...), nil
}

// readRecord converts a struct, whose fields are at the given depth, to a [Record].
func (r *reader) readRecord(v reflect.Value, depth int) (Value, error) {
	fields := exportedFields(v.Type())
	items := make([]Value, len(fields.names))
	for i, index := range fields.indexes {
		item, err := r.read(v.Field(index), depth)
		if err != nil {
			return Value{}, err
		}
		items[i] = item
	}
	return Value{Kind: Record, Text: fields.recordText, Items: items}, nil
}

// AtomOf converts a string, a bool, an integer, a float, a time.Time or a non-nil *big.Int
// to an [Atom]. For anything else it returns the [Nil] value.
func AtomOf(v reflect.Value) Value {
	switch {
	case !v.IsValid():
		return Value{}
	case v.Kind() == reflect.String:
		return Text(v.String())
	case v.Kind() == reflect.Bool:
		return Text(strconv.FormatBool(v.Bool()))
	case v.CanInt():
		return Text(strconv.FormatInt(v.Int(), 10))
	case v.CanUint():
		return Text(strconv.FormatUint(v.Uint(), 10))
	case v.CanFloat():
		return Text(strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits()))
	case isBigInt(v.Type()) && !v.IsNil(), isTime(v.Type()):
		text, _ := v.Interface().(encoding.TextMarshaler).MarshalText()
		return Text(string(text))
	}
	return Value{}
}

// NilOrUnread returns the [Nil] value if v is a nil pointer, interface, function or
// channel. For anything else, even a nil slice or map, it returns [Unread].
func NilOrUnread(v reflect.Value) Value {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface, reflect.Func, reflect.Chan:
		if v.IsNil() {
			return Value{}
		}
	}
	return Unread
}

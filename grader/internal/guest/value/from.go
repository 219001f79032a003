package value

import (
	"encoding"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// ErrTooBig reports a value that is past its limit, or cyclic.
var ErrTooBig = errors.New("the value is too big")

const (
	maxDepth = 5_000
	// nodeCost is what each Value counts for against a limit, besides its text.
	// It keeps the memory of a decoded Value within a small multiple of the limit.
	nodeCost = 16
)

// An Adapter converts between a type whose fields are private and plain data.
type Adapter struct {
	Build reflect.Value // func(plain) private
	Read  reflect.Value // func(private) (plain, error)
}

// Adapters are keyed by their private type.
type Adapters map[reflect.Type]Adapter

var stringType, intType = reflect.TypeFor[string](), reflect.TypeFor[int]()

// From converts v, which must come to no more than about limit bytes.
func (a Adapters) From(v reflect.Value, limit int) (Value, error) {
	r := reader{a, limit}
	plain, err := r.read(v, 0)
	if r.left < 0 {
		return Value{}, ErrTooBig
	}
	return plain, err
}

type reader struct {
	adapters Adapters
	left     int
}

func (r *reader) read(v reflect.Value, depth int) (Value, error) {
	r.left -= nodeCost
	if r.left < 0 || depth > maxDepth {
		return Value{}, ErrTooBig
	}
	t := v.Type()
	// Most values are of these two types.
	switch t {
	case stringType:
		r.left -= v.Len()
		return Text(v.String()), nil
	case intType:
		return Text(strconv.FormatInt(v.Int(), 10)), nil
	}
	if adapter, ok := r.adapters[t]; ok {
		out := adapter.Read.Call([]reflect.Value{v})
		if !out[1].IsNil() {
			return Value{}, out[1].Interface().(error)
		}
		v = out[0]
	}
	if v.Kind() == reflect.Pointer && !v.IsNil() && !isBig(v.Type()) {
		v = v.Elem()
		if v.Kind() == reflect.Pointer {
			return r.read(v, depth+1)
		}
	}
	switch v.Kind() {
	case reflect.Slice, reflect.Array, reflect.Map:
		return r.list(v, depth+1)
	case reflect.Struct:
		if !isTime(v.Type()) {
			return r.record(v, depth+1)
		}
	}
	atom := AtomOf(v)
	r.left -= len(atom.Text)
	return atom, nil
}

func (r *reader) list(v reflect.Value, depth int) (Value, error) {
	if v.Len() > r.left/nodeCost {
		return Value{}, ErrTooBig
	}
	items := make([]Value, v.Len())
	if v.Kind() == reflect.Map {
		for i, key := range v.MapKeys() {
			k, keyErr := r.read(key, depth)
			item, itemErr := r.read(v.MapIndex(key), depth)
			if err := errors.Join(keyErr, itemErr); err != nil {
				return Value{}, err
			}
			items[i] = Items(k, item)
		}
		slices.SortFunc(items, func(a, b Value) int { return strings.Compare(a.Items[0].Text, b.Items[0].Text) })
		return Items(items...), nil
	}
	for i := range items {
		var err error
		if items[i], err = r.read(v.Index(i), depth); err != nil {
			return Value{}, err
		}
	}
	return Items(items...), nil
}

func (r *reader) record(v reflect.Value, depth int) (Value, error) {
	fields := exportedOf(v.Type())
	record := Value{Kind: Record, Text: fields.joined, Items: make([]Value, len(fields.names))}
	for i, index := range fields.indexes {
		var err error
		if record.Items[i], err = r.read(v.Field(index), depth); err != nil {
			return Value{}, err
		}
	}
	return record, nil
}

// exported lists the fields of a struct that a Value holds.
type exported struct {
	names   []string
	joined  string // as a record has them
	indexes []int
}

// Asking reflect costs more than all else that is done with a large value.
var exportedByType sync.Map

func exportedOf(t reflect.Type) *exported {
	if known, ok := exportedByType.Load(t); ok {
		return known.(*exported)
	}
	fields := new(exported)
	for i := range t.NumField() {
		if field := t.Field(i); field.IsExported() {
			fields.names, fields.indexes = append(fields.names, field.Name), append(fields.indexes, i)
		}
	}
	fields.joined = strings.Join(fields.names, " ")
	exportedByType.Store(t, fields)
	return fields
}

// AtomOf converts a string, bool, number or time. Anything else gives Nil.
func AtomOf(v reflect.Value) Value {
	switch {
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
	case v.IsValid() && (isBig(v.Type()) && !v.IsNil() || isTime(v.Type())):
		text, _ := v.Interface().(encoding.TextMarshaler).MarshalText()
		return Text(string(text))
	}
	return Value{}
}

// isBig recognises *big.Int without linking math/big into every worker.
func isBig(t reflect.Type) bool {
	return t.Kind() == reflect.Pointer && t.Elem().PkgPath() == "math/big" && t.Elem().Name() == "Int"
}

func isTime(t reflect.Type) bool { return t.PkgPath() == "time" && t.Name() == "Time" }

// NilOrUnread returns Nil or Unread.
func NilOrUnread(v reflect.Value) Value {
	if kind := v.Kind(); (kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Func || kind == reflect.Chan) && v.IsNil() {
		return Value{}
	}
	return Unread
}

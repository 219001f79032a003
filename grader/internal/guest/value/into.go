package value

import (
	"encoding"
	"reflect"
	"strconv"
)

// Into converts v to a Go value and stores it in dst, building private types with their adapters. dst must be
// settable and hold its zero value. Into panics if v does not fit the type of dst, or holds a [Ref].
func (a Adapters) Into(dst reflect.Value, v Value) {
	w := Writer{Adapters: a}
	w.Into(dst, v)
}

// IntoStrict is like [Adapters.Into] without adapters, except that it panics if a
// [Record] in v lacks an exported field of the struct that it is stored in.
func IntoStrict(dst reflect.Value, v Value) {
	w := Writer{requireAllFields: true}
	w.Into(dst, v)
}

// A Writer converts Values to Go values.
type Writer struct {
	// Adapters builds the values of private types.
	Adapters Adapters
	// Named maps the name in each [Ref] to an addressable Go value that the Ref stands for.
	Named map[string]reflect.Value
	// Opaque collects every value that the Writer builds with an adapter, and every
	// *big.Int that it makes. The content of those values cannot be reached through fields.
	Opaque []reflect.Value

	requireAllFields bool // a Record that lacks an exported field causes a panic
}

// Into converts v to a Go value and stores it in dst, which must be settable and hold
// its zero value. It panics if v does not fit the type of dst. A field that a [Record]
// lacks is left as zero.
func (w *Writer) Into(dst reflect.Value, v Value) { w.write(dst, &v) }

// write implements [Writer.Into]. It takes a pointer to avoid copying each nested Value.
func (w *Writer) write(dst reflect.Value, v *Value) {
	t := dst.Type()
	if v.Kind == Atom && (t == stringType || t == intType) {
		setAtom(dst, v.Text)
		return
	}
	if v.Kind == Ref {
		setNamed(dst, w.Named[v.Text], v.Text)
		return
	}
	if adapter, ok := w.Adapters[t]; ok {
		plain := reflect.New(adapter.Build.Type().In(0)).Elem()
		w.write(plain, v)
		built := adapter.Build.Call([]reflect.Value{plain})[0]
		dst.Set(built)
		w.Opaque = append(w.Opaque, built)
		return
	}
	switch {
	case v.Kind == Nil:
		// dst is zero already.
	case isBigInt(t):
		number := reflect.New(t.Elem())
		dst.Set(number)
		w.Opaque = append(w.Opaque, number)
		unmarshalText(dst, v.Text)
	case v.Kind == Atom && isTime(t):
		unmarshalText(dst.Addr(), v.Text)
	case t.Kind() == reflect.Pointer:
		dst.Set(reflect.New(t.Elem()))
		w.write(dst.Elem(), v)
	case t.Kind() == reflect.Struct && v.Kind == Record:
		w.writeStruct(dst, v)
	case t.Kind() == reflect.Map && v.Kind == List:
		w.writeMap(dst, v.Items)
	case v.Kind == List:
		w.writeList(dst, v.Items)
	case v.Kind == Atom:
		setAtom(dst, v.Text)
	default:
		panic("a struct does not fit a " + t.String())
	}
}

// writeStruct sets each exported field of the struct dst from the record's field of the same name.
func (w *Writer) writeStruct(dst reflect.Value, record *Value) {
	fields := exportedFields(dst.Type())
	sameOrder := record.Text == fields.recordText && len(record.Items) == len(fields.names)
	for i, name := range fields.names {
		item := i
		if !sameOrder {
			item = record.fieldIndex(name)
		}
		if item >= 0 {
			w.write(dst.Field(fields.indexes[i]), &record.Items[item])
		} else if w.requireAllFields {
			panic("the value has no field " + name)
		}
	}
}

// writeMap sets dst to a new map. Each entry is a [List] of a key and its value.
func (w *Writer) writeMap(dst reflect.Value, entries []Value) {
	t := dst.Type()
	dst.Set(reflect.MakeMap(t))
	for _, entry := range entries {
		key := reflect.New(t.Key()).Elem()
		item := reflect.New(t.Elem()).Elem()
		w.write(key, &entry.Items[0])
		w.write(item, &entry.Items[1])
		dst.SetMapIndex(key, item)
	}
}

// writeList stores items in the array dst, or in a new slice if dst is a slice.
func (w *Writer) writeList(dst reflect.Value, items []Value) {
	if dst.Kind() == reflect.Slice {
		dst.Set(reflect.MakeSlice(dst.Type(), len(items), len(items)))
	}
	for i := range items {
		w.write(dst.Index(i), &items[i])
	}
}

// setNamed stores result, the result of an earlier call, in dst. If the types differ, it takes the result's
// address or follows pointers and interfaces, as Go does to call a method. It panics if that meets nil or
// never gives the type of dst. name is what the case calls the result, and is used only in the panic.
func setNamed(dst, result reflect.Value, name string) {
	switch t := result.Type(); {
	case t.AssignableTo(dst.Type()):
		dst.Set(result)
	case result.Addr().Type().AssignableTo(dst.Type()):
		dst.Set(result.Addr())
	case t.Kind() != reflect.Pointer && t.Kind() != reflect.Interface:
		panic("$" + name + " is a " + t.String() + ", and cannot be used as a " + dst.Type().String())
	case result.IsNil():
		panic("$" + name + " is nil")
	default:
		addressable := reflect.New(result.Elem().Type()).Elem()
		addressable.Set(result.Elem())
		setNamed(dst, addressable, name)
	}
}

// unmarshalText parses text with the UnmarshalText method of pointer, and panics if that fails.
func unmarshalText(pointer reflect.Value, text string) {
	if err := pointer.Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text)); err != nil {
		panic(err)
	}
}

// setAtom parses text as the number, bool or string that dst holds, and stores it.
// It panics if text is not valid for that type.
func setAtom(dst reflect.Value, text string) {
	var err error
	switch {
	case dst.CanInt():
		var n int64
		n, err = strconv.ParseInt(text, 10, dst.Type().Bits())
		dst.SetInt(n)
	case dst.CanUint():
		var n uint64
		n, err = strconv.ParseUint(text, 10, dst.Type().Bits())
		dst.SetUint(n)
	case dst.CanFloat():
		var f float64
		f, err = strconv.ParseFloat(text, dst.Type().Bits())
		dst.SetFloat(f)
	case dst.Kind() == reflect.Bool:
		var b bool
		b, err = strconv.ParseBool(text)
		dst.SetBool(b)
	default:
		dst.SetString(text)
	}
	if err != nil {
		panic(err)
	}
}

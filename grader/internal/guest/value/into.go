package value

import (
	"encoding"
	"reflect"
	"strconv"
)

// Into stores v in dst. v must have been made for dst's type.
func (a Adapters) Into(dst reflect.Value, v Value) { writer{adapters: a}.write(dst, v) }

// IntoWhole is like Into, but panics if v leaves an exported field of dst unset.
func IntoWhole(dst reflect.Value, v Value) { writer{whole: true}.write(dst, v) }

type writer struct {
	adapters Adapters
	whole    bool
}

func (w writer) write(dst reflect.Value, v Value) {
	t := dst.Type()
	if adapter, ok := w.adapters[t]; ok {
		plain := reflect.New(adapter.Build.Type().In(0)).Elem()
		w.write(plain, v)
		dst.Set(adapter.Build.Call([]reflect.Value{plain})[0])
		return
	}
	switch {
	case v.Kind == Nil:
	case isBig(t):
		dst.Set(reflect.New(t.Elem()))
		if err := dst.Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(v.Text)); err != nil {
			panic(err)
		}
	case t.Kind() == reflect.Pointer:
		dst.Set(reflect.New(t.Elem()))
		w.write(dst.Elem(), v)
	case t.Kind() == reflect.Struct && v.Kind == Record:
		for i := range t.NumField() {
			field := t.Field(i)
			if item, ok := v.Field(field.Name); ok {
				w.write(dst.Field(i), item)
			} else if w.whole && field.IsExported() {
				panic("the value has no field " + field.Name)
			}
		}
	case t.Kind() == reflect.Map && v.Kind == List:
		dst.Set(reflect.MakeMap(t))
		for _, entry := range v.Items {
			key, item := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			w.write(key, entry.Items[0])
			w.write(item, entry.Items[1])
			dst.SetMapIndex(key, item)
		}
	case v.Kind == List:
		if t.Kind() == reflect.Slice {
			dst.Set(reflect.MakeSlice(t, len(v.Items), len(v.Items)))
		}
		for i, item := range v.Items {
			w.write(dst.Index(i), item)
		}
	case v.Kind == Atom:
		setAtom(dst, v.Text)
	default:
		panic("a struct does not fit a " + t.String())
	}
}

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

package value

import (
	"encoding"
	"reflect"
	"strconv"
)

// Into stores v in dst. v must have been made for dst's type.
func (a Adapters) Into(dst reflect.Value, v Value) { (&Writer{Adapters: a}).Into(dst, v) }

// IntoWhole is like Into, but panics if v leaves an exported field of dst unset.
func IntoWhole(dst reflect.Value, v Value) { (&Writer{whole: true}).Into(dst, v) }

// A Writer makes Go values.
type Writer struct {
	Adapters Adapters
	Named    map[string]reflect.Value // what each Ref stands for, in a variable
	// Opaque gains each value that it makes of an adapted type, and each *big.Int.
	Opaque []reflect.Value
	whole  bool
}

// Into stores v in dst.
func (w *Writer) Into(dst reflect.Value, v Value) { w.write(dst, &v) }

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
	case isBig(t):
		number := reflect.New(t.Elem())
		dst.Set(number)
		w.Opaque = append(w.Opaque, number)
		if err := dst.Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(v.Text)); err != nil {
			panic(err)
		}
	case v.Kind == Atom && isTime(t):
		if err := dst.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(v.Text)); err != nil {
			panic(err)
		}
	case t.Kind() == reflect.Pointer:
		dst.Set(reflect.New(t.Elem()))
		w.write(dst.Elem(), v)
	case t.Kind() == reflect.Struct && v.Kind == Record:
		fields := exportedOf(t)
		same := v.Text == fields.joined && len(v.Items) == len(fields.names)
		for i, name := range fields.names {
			at := i
			if !same {
				at = v.index(name)
			}
			if at >= 0 {
				w.write(dst.Field(fields.indexes[i]), &v.Items[at])
			} else if w.whole {
				panic("the value has no field " + name)
			}
		}
	case t.Kind() == reflect.Map && v.Kind == List:
		dst.Set(reflect.MakeMap(t))
		for _, entry := range v.Items {
			key, item := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			w.Into(key, entry.Items[0])
			w.Into(item, entry.Items[1])
			dst.SetMapIndex(key, item)
		}
	case v.Kind == List:
		if t.Kind() == reflect.Slice {
			dst.Set(reflect.MakeSlice(t, len(v.Items), len(v.Items)))
		}
		for i := range v.Items {
			w.write(dst.Index(i), &v.Items[i])
		}
	case v.Kind == Atom:
		setAtom(dst, v.Text)
	default:
		panic("a struct does not fit a " + t.String())
	}
}

// setNamed takes an address or follows a pointer, as Go does to call a method.
func setNamed(dst, named reflect.Value, name string) {
	switch t := named.Type(); {
	case t.AssignableTo(dst.Type()):
		dst.Set(named)
	case named.Addr().Type().AssignableTo(dst.Type()):
		dst.Set(named.Addr())
	case t.Kind() != reflect.Pointer && t.Kind() != reflect.Interface:
		panic("$" + name + " is a " + t.String() + ", and cannot be used as a " + dst.Type().String())
	case named.IsNil():
		panic("$" + name + " is nil")
	default:
		held := reflect.New(named.Elem().Type()).Elem()
		held.Set(named.Elem())
		setNamed(dst, held, name)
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

package trace

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
	"unsafe"

	"example.com/huffgrade/grader/internal/guest/serve"
	"example.com/huffgrade/grader/internal/guest/value"
)

// How much of a value is shown. Whatever is left out is marked with a ….
const (
	mostDepth, mostParts  = 6, 150
	firstItems, lastItems = 12, 4
	firstBytes, lastBytes = 120, 40
	mostAdapted           = 16 << 10
)

var (
	numbers = map[unsafe.Pointer]int{}  // of the values whose type the exercise is to define
	tooBig  = map[unsafe.Pointer]bool{} // for their adapter, which need not try again
)

// A shower turns a value into the pieces of an event.
type shower struct {
	pieces []value.Value
	parts  int
}

func show(x any) value.Value {
	var s shower
	s.show(reflect.ValueOf(x), 0)
	return value.Items(s.pieces...)
}

func (s *shower) write(text string) {
	if last := len(s.pieces) - 1; last >= 0 && s.pieces[last].Kind == value.Atom {
		s.pieces[last].Text += text
	} else {
		s.pieces = append(s.pieces, value.Text(text))
	}
}

func (s *shower) show(v reflect.Value, depth int) {
	s.parts++
	switch kind := v.Kind(); {
	case !v.IsValid(), kind != reflect.Slice && isNil(v):
		s.write("nil")
	case depth > mostDepth || s.parts > mostParts:
		s.write("…")
	case s.special(v, depth):
	case kind == reflect.Interface:
		s.show(v.Elem(), depth)
	case kind == reflect.Pointer:
		s.write("&")
		s.show(v.Elem(), depth+1)
	case kind == reflect.Struct:
		s.fields(v, depth)
	case kind == reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(value.AtomOf(a).Text, value.AtomOf(b).Text) })
		s.items("{", "}", len(keys), func(i int) {
			s.show(keys[i], depth+1)
			s.write(": ")
			s.show(v.MapIndex(keys[i]), depth+1)
		})
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8 && v.Len() > 0:
		s.write("[]byte(" + quote(string(v.Bytes())) + ")")
	case kind == reflect.Slice, kind == reflect.Array:
		s.items("[", "]", v.Len(), func(i int) { s.show(v.Index(i), depth+1) })
	default:
		s.write(atom(v))
	}
}

func isNil(v reflect.Value) bool {
	return slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Interface, reflect.Map, reflect.Slice, reflect.Func, reflect.Chan}, v.Kind()) && v.IsNil()
}

// special shows the values whose fields would say little, and reports whether v is one.
func (s *shower) special(v reflect.Value, depth int) (shown bool) {
	defer func() { _ = recover() }() // the student's methods may not work yet
	t := v.Type()
	if t.Kind() == reflect.Pointer {
		v = reflect.NewAt(t.Elem(), v.UnsafePointer()) // in case it is in a private field
	}
	exercise, adapters := serve.Tracing()
	_, adapted := adapters[t]
	switch {
	case adapted && t.Kind() == reflect.Pointer && t.Elem().PkgPath() == exercise:
		// Its selectors are among the suspects.
		if numbers[v.UnsafePointer()] == 0 {
			numbers[v.UnsafePointer()] = len(numbers) + 1
		}
		if s.write("#" + strconv.Itoa(numbers[v.UnsafePointer()])); depth == 0 {
			s.show(v.Elem(), depth+1)
		}
	case adapted && t.Kind() == reflect.Pointer && tooBig[v.UnsafePointer()]:
		s.write("(a large " + t.Elem().Name() + "…)")
	case adapted:
		plain, err := adapters.From(v, mostAdapted)
		if errors.Is(err, value.ErrTooBig) && t.Kind() == reflect.Pointer {
			tooBig[v.UnsafePointer()] = true
			return s.special(v, depth)
		} else if err != nil {
			return false
		}
		s.pieces = append(s.pieces, value.Items(value.Text(t.String()), plain))
	case t.Implements(reflect.TypeFor[error]()):
		s.write("error(" + quote(v.Interface().(error).Error()) + ")")
	case t.String() == "*big.Int":
		s.write(strings.Trim(quote(value.AtomOf(v).Text), `"`))
	case t.String() == "strings.Builder":
		s.write("Builder(" + quote(string(v.FieldByName("buf").Bytes())) + ")")
	default:
		return false
	}
	return true
}

// fields leaves out those that are nil.
func (s *shower) fields(v reflect.Value, depth int) {
	var set []int
	for i := range v.NumField() {
		if !isNil(v.Field(i)) {
			set = append(set, i)
		}
	}
	s.items("{", "}", len(set), func(i int) {
		s.pieces = append(s.pieces, value.Value{Kind: value.Ref, Text: v.Type().Field(set[i]).Name + ": "})
		s.show(v.Field(set[i]), depth+1)
	})
}

func (s *shower) items(open, shut string, n int, item func(int)) {
	s.write(open)
	for i := 0; i < n; i++ {
		if i > 0 {
			s.write(", ")
		}
		if left := n - lastItems - i; i == firstItems && left > 1 {
			s.write("… " + strconv.Itoa(left) + " more, ")
			i += left
		}
		item(i)
	}
	s.write(shut)
}

func atom(v reflect.Value) string {
	text := value.AtomOf(v).Text
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return quote(text)
	case v.CanFloat():
		// What is left of adding sines would only be noise.
		if math.Abs(v.Float()) < 1e-9 && v.Float() != 0 {
			return "≈0"
		}
		return strconv.FormatFloat(v.Float(), 'g', 6, 64)
	case kind == reflect.Uint8, kind == reflect.Int32:
		// A byte or a rune may be a character or a number.
		if n, _ := strconv.Atoi(text); n >= ' ' && n <= utf8.MaxRune && strconv.IsPrint(rune(n)) {
			return text + " " + strconv.QuoteRune(rune(n))
		}
	case text == "":
		return kind.String()
	}
	return text
}

func quote(text string) string {
	if len(text) <= firstBytes+lastBytes {
		return strconv.Quote(text)
	}
	return strconv.Quote(text[:firstBytes]) + "… " + strconv.Itoa(len(text)-firstBytes-lastBytes) + " more bytes …" + strconv.Quote(text[len(text)-lastBytes:])
}

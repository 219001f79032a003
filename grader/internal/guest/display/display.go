// Package display formats the values of variables for a replay, which shows a student
// their code running line by line. Only package trace uses it.
//
// A formatted value is a [value.List] of pieces, which the grader puts together. A piece is
//
//   - a [value.Atom], which is text to show as it is;
//   - a [value.Ref], whose text is the label of a struct's field, such as "Weight: "; or
//   - a [value.List] of a type's name and what the type's adapter read, so that the grader
//     can write the value in the course's own notation.
package display

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"example.com/huffgrade/grader/internal/guest/value"
)

// These limit how much of a value is shown. Whatever is left out is marked with "…".
const (
	maxDepth        = 6        // levels of nesting
	maxParts        = 150      // values in all, nested ones included
	maxAdaptedBytes = 16 << 10 // the size of what an adapter reads
	leadingItems    = 12       // the items shown from the start of a long list
	trailingItems   = 4        // the items shown from the end of a long list
)

// A Formatter formats values, and remembers the pointers that it has seen so that each is
// shown the same way throughout a replay. It is not safe for concurrent use.
type Formatter struct {
	ids    map[unsafe.Pointer]int  // numbers the values whose type the traced exercise defines
	tooBig map[unsafe.Pointer]bool // the values that are too big for their adapter to try again
}

// NewFormatter returns a Formatter that has seen no pointers.
func NewFormatter() *Formatter {
	return &Formatter{ids: map[unsafe.Pointer]int{}, tooBig: map[unsafe.Pointer]bool{}}
}

// Format returns the pieces that show x. exercisePath is the import path of the exercise
// that is being traced, and adapters reads the types of other exercises.
//
// Format may run a student's code, through an adapter or an Error method. If that code
// panics, Format shows the value by its fields instead.
func (f *Formatter) Format(x any, exercisePath string, adapters value.Adapters) value.Value {
	p := printer{Formatter: f, exercisePath: exercisePath, adapters: adapters}
	p.print(reflect.ValueOf(x), 0)
	return value.Items(p.pieces...)
}

// A printer holds the state of one call of [Formatter.Format]. Its methods add to pieces.
type printer struct {
	*Formatter
	exercisePath string
	adapters     value.Adapters
	pieces       []value.Value
	parts        int // how many values have been visited
}

// write adds text, joining it to the last piece if that piece is text too.
func (p *printer) write(text string) {
	if last := len(p.pieces) - 1; last >= 0 && p.pieces[last].Kind == value.Atom {
		p.pieces[last].Text += text
		return
	}
	p.pieces = append(p.pieces, value.Text(text))
}

// print adds the pieces for v, which is nested depth levels deep. A nil slice is shown as empty.
func (p *printer) print(v reflect.Value, depth int) {
	p.parts++
	kind := v.Kind()
	if !v.IsValid() || kind != reflect.Slice && isNil(v) {
		p.write("nil")
		return
	}
	if depth > maxDepth || p.parts > maxParts {
		p.write("…")
		return
	}
	if p.printSpecial(v, depth) {
		return
	}
	switch {
	case kind == reflect.Interface:
		p.print(v.Elem(), depth)
	case kind == reflect.Pointer:
		p.write("&")
		p.print(v.Elem(), depth+1)
	case kind == reflect.Struct:
		p.printStruct(v, depth)
	case kind == reflect.Map:
		p.printMap(v, depth)
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8 && v.Len() > 0:
		p.write("[]byte(" + quote(string(v.Bytes())) + ")")
	case kind == reflect.Slice, kind == reflect.Array:
		p.printItems("[", "]", v.Len(), func(i int) { p.print(v.Index(i), depth+1) })
	default:
		p.write(formatScalar(v))
	}
}

// isNil reports whether v is nil. Unlike [reflect.Value.IsNil], it accepts a value of any kind.
func isNil(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface, reflect.Map, reflect.Slice, reflect.Func, reflect.Chan:
		return v.IsNil()
	}
	return false
}

// printSpecial prints v if its fields would tell the reader little: a type with an adapter,
// an error, a *big.Int or a strings.Builder. It reports whether it printed v, which is false
// for any other type, and also if reading v fails or panics.
func (p *printer) printSpecial(v reflect.Value, depth int) (printed bool) {
	defer func() { _ = recover() }() // the student's methods may not work yet
	t := v.Type()
	isPointer := t.Kind() == reflect.Pointer
	if isPointer {
		// Package reflect refuses to call a function with a value from an unexported field, but not with this copy.
		v = reflect.NewAt(t.Elem(), v.UnsafePointer())
	}
	_, hasAdapter := p.adapters[t]
	switch {
	case hasAdapter && isPointer && t.Elem().PkgPath() == p.exercisePath:
		// The adapter would call the very methods that the student is trying to fix.
		p.printNumbered(v, depth)
	case hasAdapter:
		return p.printAdapted(v, t)
	case t.Implements(reflect.TypeFor[error]()):
		p.write("error(" + quote(v.Interface().(error).Error()) + ")")
	case t.String() == "*big.Int":
		p.write(strings.Trim(quote(value.AtomOf(v).Text), `"`))
	case t.String() == "strings.Builder":
		p.write("Builder(" + quote(string(v.FieldByName("buf").Bytes())) + ")")
	default:
		return false
	}
	return true
}

// printNumbered prints a pointer as a number, such as #2, that stays the same for the whole
// replay. If the pointer is not nested in another value, what it points to follows the number.
func (p *printer) printNumbered(pointer reflect.Value, depth int) {
	address := pointer.UnsafePointer()
	if p.ids[address] == 0 {
		p.ids[address] = len(p.ids) + 1
	}
	p.write("#" + strconv.Itoa(p.ids[address]))
	if depth == 0 {
		p.print(pointer.Elem(), depth+1)
	}
}

// printAdapted prints v through the adapter for its type t, and reports whether it printed anything. For a
// pointer to a value that is too big, it prints only the name of the type, and remembers not to try again.
func (p *printer) printAdapted(v reflect.Value, t reflect.Type) bool {
	isPointer := t.Kind() == reflect.Pointer
	knownTooBig := isPointer && p.tooBig[v.UnsafePointer()]
	if !knownTooBig {
		plain, err := p.adapters.From(v, maxAdaptedBytes)
		if err == nil {
			p.pieces = append(p.pieces, value.Items(value.Text(t.String()), plain))
			return true
		}
		if !isPointer || !errors.Is(err, value.ErrTooBig) {
			return false
		}
		p.tooBig[v.UnsafePointer()] = true
	}
	p.write("(a large " + t.Elem().Name() + "…)")
	return true
}

// printStruct prints the fields of a struct, exported or not, except those that are nil.
func (p *printer) printStruct(v reflect.Value, depth int) {
	var shown []int
	for i := range v.NumField() {
		if !isNil(v.Field(i)) {
			shown = append(shown, i)
		}
	}
	p.printItems("{", "}", len(shown), func(i int) {
		label := v.Type().Field(shown[i]).Name + ": "
		p.pieces = append(p.pieces, value.Value{Kind: value.Ref, Text: label})
		p.print(v.Field(shown[i]), depth+1)
	})
}

// printMap prints the entries of a map, sorted by the text of their keys.
func (p *printer) printMap(v reflect.Value, depth int) {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int {
		return strings.Compare(value.AtomOf(a).Text, value.AtomOf(b).Text)
	})
	p.printItems("{", "}", len(keys), func(i int) {
		p.print(keys[i], depth+1)
		p.write(": ")
		p.print(v.MapIndex(keys[i]), depth+1)
	})
}

// printItems prints count items between two brackets, with commas between the items. It calls
// printItem with the index of each one, except that it replaces the middle of a long list
// with the number of items left out.
func (p *printer) printItems(opening, closing string, count int, printItem func(i int)) {
	omitted := count - leadingItems - trailingItems
	p.write(opening)
	for i := 0; i < count; i++ {
		if i > 0 {
			p.write(", ")
		}
		if i == leadingItems && omitted > 1 {
			p.write("… " + strconv.Itoa(omitted) + " more, ")
			i += omitted
		}
		printItem(i)
	}
	p.write(closing)
}

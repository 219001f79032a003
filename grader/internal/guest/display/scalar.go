package display

import (
	"math"
	"reflect"
	"strconv"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/guest/value"
)

const (
	leadingBytes  = 120 // the bytes shown from the start of a long string
	trailingBytes = 40  // the bytes shown from the end of a long string

	// nearZero is the size below which a float is taken to be rounding error, such as
	// what is left after adding sines that should cancel.
	nearZero = 1e-9
)

// formatScalar returns the text for a value that has no parts. A string is quoted, a float has
// six significant digits, and a byte or rune is shown both as a number and as a character.
// A value that has no text, such as a function, is shown as the name of its kind.
func formatScalar(v reflect.Value) string {
	text := value.AtomOf(v).Text
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return quote(text)
	case v.CanFloat():
		if math.Abs(v.Float()) < nearZero && v.Float() != 0 {
			return "≈0"
		}
		return strconv.FormatFloat(v.Float(), 'g', 6, 64)
	case kind == reflect.Uint8, kind == reflect.Int32:
		n, _ := strconv.Atoi(text)
		if n >= ' ' && n <= utf8.MaxRune && strconv.IsPrint(rune(n)) {
			return text + " " + strconv.QuoteRune(rune(n))
		}
	case text == "":
		return kind.String()
	}
	return text
}

// quote returns text as a Go string literal. For a long text it returns two literals, the
// start and the end, with the number of bytes left out between them.
func quote(text string) string {
	omitted := len(text) - leadingBytes - trailingBytes
	if omitted <= 0 {
		return strconv.Quote(text)
	}
	start := strconv.Quote(text[:leadingBytes])
	end := strconv.Quote(text[len(text)-trailingBytes:])
	return start + "… " + strconv.Itoa(omitted) + " more bytes …" + end
}

package casevalue

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// maxDigits is the length of the longest integer that a case may write.
const maxDigits = 100_000

// timeLayouts are the forms in which a case may write a time, once the space after the date is made a T.
var timeLayouts = []string{
	time.DateOnly,
	"2006-01-02T15:04",
	"2006-01-02T15:04:05",
	"2006-01-02T15:04Z07:00",
	time.RFC3339,
	"2006-01-02T15:04 Z07:00",
	"2006-01-02T15:04:05 Z07:00",
}

// The errors of the functions that parse a scalar. [ReadAtom] turns them into messages for the user.
var (
	errWrongForm  = errors.New("not a value of the type")
	errOutOfRange = errors.New("out of range for the type")
)

// ReadAtom reads n as a value of t, which is a string, a bool, a number or a time. n may also name
// one of t's constants, or be one character for a rune or a byte. The text of the result is in a
// canonical form, so 010 and 1_0 both give "10". The error, if any, is a [*yamlnode.Error].
func ReadAtom(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	if text, ok := expandShorthand(n, t); ok {
		n = &yamlnode.Node{Text: text, Quoted: true, Line: n.Line}
	}
	text, err := canonicalText(n, t)
	switch {
	case errors.Is(err, errOutOfRange):
		return value.Value{}, n.Errorf("%s is out of range for %s; use a smaller number", n.Describe(), t)
	case err != nil:
		return value.Value{}, wrongFormError(n, t)
	}
	return value.Text(text), nil
}

// canonicalText returns the canonical text of the value of t that n holds, or errWrongForm or errOutOfRange.
func canonicalText(n *yamlnode.Node, t *signature.Type) (string, error) {
	switch {
	case n.Kind != yamlnode.Scalar || n.Blank():
		return "", errWrongForm
	case t.Kind == signature.String:
		return n.Text, nil
	case t.Kind == signature.Bool:
		return parseBool(n.Text)
	case t.Kind == signature.Time:
		return parseTime(n.Text)
	case t.Kind == signature.Float:
		return parseFloat(n.Text, t.Size)
	case t.IsDuration():
		return parseDuration(n.Text)
	}
	return parseInteger(n.Text, t)
}

// parseBool returns "true" for true, yes or on, and "false" for false, no or off, in any letter case.
func parseBool(text string) (string, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on":
		return "true", nil
	case "false", "no", "off":
		return "false", nil
	}
	return "", errWrongForm
}

// parseTime returns a time that is written in one of the timeLayouts, in the layout [time.RFC3339Nano].
func parseTime(text string) (string, error) {
	text = strings.Replace(strings.TrimSpace(text), " ", "T", 1)
	for _, layout := range timeLayouts {
		if when, err := time.Parse(layout, text); err == nil {
			return when.Format(time.RFC3339Nano), nil
		}
	}
	return "", errWrongForm
}

// parseFloat returns the shortest text for a floating-point number of the given size. It turns -0 into 0.
func parseFloat(text string, bits int) (string, error) {
	f, err := strconv.ParseFloat(withoutSeparators(text), bits)
	if err != nil {
		return "", errWrongForm
	}
	if f == 0 {
		return "0", nil
	}
	return strconv.FormatFloat(f, 'g', -1, bits), nil
}

// parseDuration returns the nanoseconds in a duration such as "1h 30m". It refuses a number
// other than 0 that has no unit, because that would be nanoseconds, which nobody means.
func parseDuration(text string) (string, error) {
	d, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		return "", errWrongForm
	}
	return strconv.FormatInt(int64(d), 10), nil
}

// parseInteger returns a decimal integer of the type t without a plus sign, separators or leading zeros.
func parseInteger(text string, t *signature.Type) (string, error) {
	digits := withoutSeparators(text)
	// Parsing a very long number is slow, so parse only enough to see that it is too long.
	i, ok := new(big.Int).SetString(digits[:min(len(digits), maxDigits+1)], 10)
	if !ok {
		return "", errWrongForm
	}
	if len(digits) > maxDigits || !inRange(i, t) {
		return "", errOutOfRange
	}
	return i.String(), nil
}

// withoutSeparators returns a number without the space around it and the underscores inside it.
func withoutSeparators(number string) string {
	return strings.ReplaceAll(strings.TrimSpace(number), "_", "")
}

// inRange reports whether the integer type t can hold i.
func inRange(i *big.Int, t *signature.Type) bool {
	switch {
	case t.Kind == signature.BigInt:
		return true
	case t.Kind == signature.Uint:
		return i.Sign() >= 0 && i.BitLen() <= t.Size
	case i.Sign() < 0:
		// A signed type holds one more negative number than positive, and Not(i) is -i-1.
		return new(big.Int).Not(i).BitLen() < t.Size
	}
	return i.BitLen() < t.Size
}

// wrongFormError returns the error for a node that is not written as a value of t. It says how to write such a value.
func wrongFormError(n *yamlnode.Node, t *signature.Type) error {
	needed, fix := describeForm(t)
	if t.Constants != nil && n.Kind == yamlnode.Scalar {
		var names []string
		for _, c := range t.Constants {
			names = append(names, c.Name)
		}
		fix += ", or as a constant (" + suggest.Unknown("constant", n.Text, names) + ")"
	}
	return n.Errorf("%s is needed here, not %s; %s", needed, n.Describe(), fix)
}

// describeForm returns what a message calls a value of the scalar type t, and advice on how to write such a value.
func describeForm(t *signature.Type) (noun, advice string) {
	switch {
	case t.Kind == signature.String:
		return "text", `put it in quotes, and write "" for the empty string`
	case t.Kind == signature.Bool:
		return "a bool", "write true or false"
	case t.Kind == signature.Time:
		return "a time", "write it like 2026-10-31, 2026-10-31 14:30 or 2026-10-31T14:30:00+02:00"
	case t.Kind == signature.Float:
		return "a number", "write it like 2.5"
	case t.IsDuration():
		return "a duration", "write it like 1h30m or 250ms"
	case t.Char:
		return "a whole number", "write it in digits, like 42, or as one character"
	}
	return "a whole number", "write it in digits, like 42"
}

// expandShorthand returns the ordinary text of the value of t that n stands
// for, and true, if n is a constant, several constants joined by |, or a character.
func expandShorthand(n *yamlnode.Node, t *signature.Type) (string, bool) {
	if n.Kind != yamlnode.Scalar {
		return "", false
	}
	if text, ok := readConstants(n, t); ok {
		return text, true
	}
	return readCharacter(n, t)
}

// readConstants returns the value of the constant of t that the scalar n names, or the bitwise or of
// several that are joined by |. It reports whether n is such a name. For a string, a rune or a
// byte, text in quotes is never a name. Except for a string, a name may have a package before it.
func readConstants(n *yamlnode.Node, t *signature.Type) (string, bool) {
	if t.Constants == nil || n.Quoted && (t.Kind == signature.String || t.Char) {
		return "", false
	}
	if t.Kind == signature.String {
		return constantValue(t, n.Text)
	}
	names := strings.Split(n.Text, "|")
	var union big.Int
	lastIsInteger := false
	for _, name := range names {
		text, ok := constantValue(t, strings.TrimSpace(name[strings.LastIndex(name, ".")+1:]))
		if !ok || len(names) == 1 {
			return text, ok
		}
		var flag big.Int
		if _, lastIsInteger = flag.SetString(text, 10); lastIsInteger {
			union.Or(&union, &flag)
		}
	}
	return union.String(), lastIsInteger
}

// constantValue returns the value of t's constant with this name, and reports whether there is such a constant.
func constantValue(t *signature.Type, name string) (string, bool) {
	for _, c := range t.Constants {
		if c.Name == name {
			return c.Text, true
		}
	}
	return "", false
}

// readCharacter returns the code of the character in the scalar n, and true, if t is a rune or a byte and
// n is one character. A digit is a character only in quotes, and a byte must be ASCII.
// Reading a byte in this way sets the course's [signature.Type.BytesAsText].
func readCharacter(n *yamlnode.Node, t *signature.Type) (string, bool) {
	r, size := utf8.DecodeRuneInString(n.Text)
	isOneCharacter := size > 0 && size == len(n.Text)
	isNumber := !n.Quoted && '0' <= r && r <= '9'
	if !t.Char || !isOneCharacter || isNumber {
		return "", false
	}
	if t.Kind == signature.Uint {
		if r >= utf8.RuneSelf {
			return "", false
		}
		t.BytesAsText.Store(true)
	}
	return strconv.Itoa(int(r)), true
}

// readCharacters returns text as a list of runes or of bytes, whichever elem is. Reading bytes sets
// [signature.Type.BytesAsText], so that the course's reports show bytes as text from then on.
func readCharacters(text string, elem *signature.Type) value.Value {
	list := value.Items()
	if elem.Kind == signature.Int {
		for _, r := range text {
			list.Items = append(list.Items, value.Text(strconv.Itoa(int(r))))
		}
		return list
	}
	elem.BytesAsText.Store(true)
	for _, b := range []byte(text) {
		list.Items = append(list.Items, value.Text(strconv.Itoa(int(b))))
	}
	return list
}

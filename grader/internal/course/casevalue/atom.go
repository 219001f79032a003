package casevalue

import (
	"bytes"
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// ReadAtom reads a string, a bool, a number or a time.
func ReadAtom(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	if text, ok := readSymbol(n, t); ok {
		n = &yamlnode.Node{Text: text, Quoted: true, Line: n.Line}
	}
	digits := strings.ReplaceAll(strings.TrimSpace(n.Text), "_", "")
	scalar := n.Kind == yamlnode.Scalar
	var need, mend string
	switch t.Kind {
	case signature.String:
		if scalar && !n.Blank() {
			return value.Text(n.Text), nil
		}
		need, mend = "text", `put it in quotes, and write "" for the empty string`
	case signature.Bool:
		for text, spellings := range map[string][]string{"true": {"true", "yes", "on"}, "false": {"false", "no", "off"}} {
			if slices.Contains(spellings, strings.ToLower(n.Text)) {
				return value.Text(text), nil
			}
		}
		need, mend = "a bool", "write true or false"
	case signature.Time:
		for _, layout := range timeLayouts {
			if when, err := time.Parse(layout, strings.Replace(strings.TrimSpace(n.Text), " ", "T", 1)); err == nil {
				return value.Text(when.Format(time.RFC3339Nano)), nil
			}
		}
		need, mend = "a time", "write it like 2026-10-31, 2026-10-31 14:30 or 2026-10-31T14:30:00+02:00"
	case signature.Float:
		if f, err := strconv.ParseFloat(digits, t.Size); err == nil {
			return value.Text(strconv.FormatFloat(cmp.Or(f, 0), 'g', -1, t.Size)), nil // Or turns -0 into 0
		}
		need, mend = "a number", "write it like 2.5"
	default:
		if d, err := time.ParseDuration(strings.ReplaceAll(n.Text, " ", "")); t.IsDuration() {
			// A bare number would be nanoseconds, which nobody means.
			if digits = ""; err == nil {
				digits = strconv.FormatInt(int64(d), 10)
			}
		}
		if i, ok := new(big.Int).SetString(digits[:min(len(digits), maxDigits+1)], 10); ok {
			if len(digits) > maxDigits || !fits(i, t) {
				return value.Value{}, n.Errorf("%s is out of range for %s; use a smaller number", n.Describe(), t)
			}
			return value.Text(i.String()), nil
		}
		need, mend = "a whole number", "write it in digits, like 42"
	}
	switch {
	case t.IsDuration():
		need, mend = "a duration", "write it like 1h30m or 250ms"
	case t.Char:
		mend += ", or as one character"
	}
	if t.Constants != nil && scalar {
		var names []string
		for _, c := range t.Constants {
			names = append(names, c.Name)
		}
		mend += ", or as a constant (" + suggest.Unknown("constant", n.Text, names) + ")"
	}
	return value.Value{}, n.Errorf("%s is needed here, not %s; %s", need, n.Describe(), mend)
}

const maxDigits = 100_000

func fits(i *big.Int, t *signature.Type) bool {
	switch {
	case t.Kind == signature.BigInt:
		return true
	case t.Kind == signature.Uint:
		return i.Sign() >= 0 && i.BitLen() <= t.Size
	case i.Sign() < 0:
		i = new(big.Int).Not(i)
	}
	return i.BitLen() < t.Size
}

var timeLayouts = []string{time.DateOnly, "2006-01-02T15:04", "2006-01-02T15:04:05", "2006-01-02T15:04Z07:00", time.RFC3339, "2006-01-02T15:04 Z07:00", "2006-01-02T15:04:05 Z07:00"}

// readSymbol returns the plain form of a character, a constant, or constants joined by |.
func readSymbol(n *yamlnode.Node, t *signature.Type) (string, bool) {
	if n.Kind != yamlnode.Scalar {
		return "", false
	}
	var bits big.Int
	names := strings.Split(n.Text, "|")
	for k, name := range names {
		name = strings.TrimSpace(name[strings.LastIndex(name, ".")+1:])
		i := slices.IndexFunc(t.Constants, func(c signature.Constant) bool { return c.Name == name })
		if i < 0 || t.Kind == signature.String && (n.Quoted || name != n.Text) || t.Char && n.Quoted {
			break
		} else if len(names) == 1 {
			return t.Constants[i].Text, true
		}
		more, ok := new(big.Int).SetString(t.Constants[i].Text, 10)
		if ok && bits.Or(&bits, more) != nil && k == len(names)-1 {
			return bits.String(), true
		}
	}
	// A digit that is not in quotes is a number.
	if r := []rune(n.Text); t.Char && len(r) == 1 && (n.Quoted || r[0] < '0' || r[0] > '9') && (t.Kind == signature.Int || r[0] < utf8.RuneSelf) {
		if t.Kind == signature.Uint {
			t.BytesAsText.Store(true)
		}
		return strconv.Itoa(int(r[0])), true
	}
	return "", false
}

// writeAtom undoes ReadAtom.
func writeAtom(text string, t *signature.Type) *yamlnode.Node {
	isName := false
	for _, c := range t.Constants {
		if t.Named() && c.Text == text {
			return yamlnode.Bare(c.Name)
		}
		isName = isName || c.Name == text
	}
	number, _ := strconv.ParseInt(text, 10, 64)
	switch {
	case t.IsDuration():
		return yamlnode.Text(time.Duration(number).String())
	case t.Kind == signature.Time:
		return yamlnode.Text(strings.TrimSuffix(text, "T00:00:00Z"))
	case t.Char && isText(rune(number)) && (t.Kind == signature.Int || number < utf8.RuneSelf && t.BytesAsText.Load()):
		return &yamlnode.Node{Text: string(rune(number)), Quoted: true}
	}
	// Text that looks like a number or a constant is quoted, so that it is not taken for one.
	return &yamlnode.Node{Text: text, Quoted: t.Kind == signature.String && (isName || strings.IndexAny(text, "0123456789") == 0)}
}

func isText(r rune) bool { return r != utf8.RuneError && (unicode.IsGraphic(r) || unicode.IsSpace(r)) }

// readText reads text as a slice of bytes or of runes.
func readText(text string, elem *signature.Type) value.Value {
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

// writeText undoes readText for bytes, or returns nil if a list would be clearer.
func writeText(v value.Value, t *signature.Type) *yamlnode.Node {
	if t.Kind != signature.Slice || t.Elem.Kind != signature.Uint || !t.Elem.Char || !t.Elem.BytesAsText.Load() {
		return nil
	}
	text := make([]byte, len(v.Items))
	for i, item := range v.Items {
		b, err := strconv.ParseUint(item.Text, 10, 8)
		if text[i] = byte(b); err != nil || item.Kind != value.Atom {
			return nil
		}
	}
	if bytes.ContainsFunc(text, func(r rune) bool { return !isText(r) }) {
		return nil
	}
	return &yamlnode.Node{Text: string(text), Quoted: true}
}

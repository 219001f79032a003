package casevalue

import (
	"bytes"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// Write returns v as a case would write it, so that [Codec.Read] gives v back.
// v must be a value of t; see [Conform]. If v is itself a string, it is always put in quotes.
func (c Codec) Write(v value.Value, t *signature.Type) *yamlnode.Node {
	n := c.writePart(v, t)
	if t.Kind == signature.String && n.Ref == "" {
		n.Quoted = true // On its own, a string is clearer in quotes.
	}
	return n
}

// WriteResults returns the results of f as a case's want would give them: a single result alone,
// and any other number as a list. A result whose contents a case cannot check is written as null or "something".
func (c Codec) WriteResults(results []value.Value, f *signature.Func) *yamlnode.Node {
	list := &yamlnode.Node{Kind: yamlnode.List}
	for i, result := range results {
		t := f.Results[i].Type
		if result.Kind != value.Nil && !t.Visible() {
			result = value.Unread
		}
		list.Items = append(list.Items, c.Write(result, t))
	}
	if len(results) == 1 {
		return list.Items[0]
	}
	return list
}

// Draw returns the picture that the notation for t draws of v. It reports false if
// there is no such notation, if v is nil or a $name, or if the notation cannot draw or panics.
func (c Codec) Draw(v value.Value, t *signature.Type) (picture kit.Picture, ok bool) {
	notation := c.notationFor(t)
	if notation == nil || notation.Draw == nil || v.Kind == value.Nil || v.Kind == value.Ref {
		return picture, false
	}
	defer func() { _ = recover() }()
	return notation.Draw(kitbridge.Wrap(v)), true
}

// writePart is like [Codec.Write] for a value inside a list or a mapping, where a string has quotes only if needed.
func (c Codec) writePart(v value.Value, t *signature.Type) *yamlnode.Node {
	switch {
	case v.Kind == value.Nil:
		return yamlnode.Text("null")
	case v.IsUnread():
		return yamlnode.Text(notNil)
	case v.Kind == value.Ref:
		return &yamlnode.Node{Text: "$" + v.Text, Ref: t.String()}
	}
	if n := c.writeWithNotation(v, t); n != nil {
		return n
	}
	switch {
	case t.Kind == signature.Pointer || t.Kind == signature.Adapted:
		// Write puts a string in quotes, so that the text "null" is not taken for a nil pointer.
		return c.Write(v, t.Elem)
	case v.Kind == value.Atom:
		return writeAtom(v.Text, t)
	case t.Kind == signature.Slice || t.Kind == signature.Array:
		return c.writeList(v, t)
	}
	mapping := &yamlnode.Node{Kind: yamlnode.Mapping}
	for i, item := range v.Items {
		if t.Kind == signature.Map {
			mapping.Add(c.writePart(item.Items[0], t.Key), c.writePart(item.Items[1], t.Elem))
		} else {
			mapping.Add(yamlnode.Text(t.Fields[i].Name), c.writePart(item, t.Fields[i].Type))
		}
	}
	return mapping
}

// writeWithNotation returns v as the kit's notation for t writes it. It returns nil if t has no
// notation, or if the notation panics, as it may on a malformed value from a student's code.
func (c Codec) writeWithNotation(v value.Value, t *signature.Type) *yamlnode.Node {
	notation := c.notationFor(t)
	if notation == nil {
		return nil
	}
	defer func() { _ = recover() }()
	return kitbridge.ToYAML(notation.Write(kitbridge.Wrap(v)))
}

// writeList writes a slice or an array as a list. Where it can, it writes
// a slice of bytes as text and a slice of pairs as a mapping instead.
func (c Codec) writeList(v value.Value, t *signature.Type) *yamlnode.Node {
	if text := writeBytesAsText(v, t); text != nil {
		return text
	}
	list := &yamlnode.Node{Kind: yamlnode.List}
	for _, item := range v.Items {
		list.Items = append(list.Items, c.writePart(item, t.Elem))
	}
	if isSliceOfPairs(t) && c.notationFor(t.Elem) == nil {
		return pairsAsMapping(list)
	}
	return list
}

// pairsAsMapping shortens a list such as [{Symbol: a, Weight: 1}] to {a: 1}. It returns
// the list unchanged if a key would appear twice, or if a pair or its key is a name and not a value.
func pairsAsMapping(list *yamlnode.Node) *yamlnode.Node {
	mapping := &yamlnode.Node{Kind: yamlnode.Mapping}
	seen := map[string]bool{}
	for _, pair := range list.Items {
		if len(pair.Items) == 0 {
			return list
		}
		key := pair.Items[0]
		if key.Ref != "" || seen[key.Text] {
			return list
		}
		seen[key.Text] = true
		mapping.Add(key, pair.Items[1])
	}
	return mapping
}

// writeAtom returns a scalar that [ReadAtom] reads as the value of t with this canonical text.
// It prefers the forms that people write: a named type's constant, a duration, a date or a character.
func writeAtom(text string, t *signature.Type) *yamlnode.Node {
	for _, c := range t.Constants {
		if t.Named() && c.Text == text {
			return yamlnode.Bare(c.Name)
		}
	}
	switch t.Kind {
	case signature.String:
		// Quotes keep the text from being taken for a constant or a number.
		_, looksLikeConstant := constantValue(t, text)
		looksLikeNumber := text != "" && '0' <= text[0] && text[0] <= '9'
		return &yamlnode.Node{Text: text, Quoted: looksLikeConstant || looksLikeNumber}
	case signature.Time:
		return yamlnode.Text(strings.TrimSuffix(text, "T00:00:00Z"))
	}
	number, _ := strconv.ParseInt(text, 10, 64)
	switch {
	case t.IsDuration():
		return yamlnode.Text(time.Duration(number).String())
	case showsAsCharacter(number, t):
		return &yamlnode.Node{Text: string(rune(number)), Quoted: true}
	}
	return yamlnode.Text(text)
}

// showsAsCharacter reports whether the number code, of the type t, is written as a character. That is
// true of a printable rune, and of a printable ASCII byte if the course's cases write bytes as text.
func showsAsCharacter(code int64, t *signature.Type) bool {
	if !t.Char || !isPrintable(rune(code)) {
		return false
	}
	return t.Kind == signature.Int || code < utf8.RuneSelf && t.BytesAsText.Load()
}

// isPrintable reports whether r is a valid character that is either visible or white space.
func isPrintable(r rune) bool {
	return r != utf8.RuneError && (unicode.IsGraphic(r) || unicode.IsSpace(r))
}

// writeBytesAsText returns the list v as text in quotes. It returns nil unless t is a slice of
// bytes, the course's cases write bytes as text, and the bytes are printable UTF-8.
func writeBytesAsText(v value.Value, t *signature.Type) *yamlnode.Node {
	isByteSlice := t.Kind == signature.Slice && t.Elem.Kind == signature.Uint && t.Elem.Char
	if !isByteSlice || !t.Elem.BytesAsText.Load() {
		return nil
	}
	text := make([]byte, len(v.Items))
	for i, item := range v.Items {
		b, err := strconv.ParseUint(item.Text, 10, 8)
		if err != nil || item.Kind != value.Atom {
			return nil
		}
		text[i] = byte(b)
	}
	if bytes.ContainsFunc(text, func(r rune) bool { return !isPrintable(r) }) {
		return nil
	}
	return &yamlnode.Node{Text: string(text), Quoted: true}
}

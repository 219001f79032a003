package casevalue

import (
	"strconv"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
)

// Conform checks that v, which may be forged, is a value of t. It returns v with
// maps sorted, and structs cut down to the fields that t has. It reuses v's parts.
func Conform(v value.Value, t *signature.Type) (value.Value, bool) {
	switch {
	case !t.HasLiteral():
		return v, v.Kind == value.Nil || v.IsUnread()
	case v.IsUnread() && !t.Visible():
		return value.Fields(nil), true
	}
	switch t.Kind {
	case signature.Adapted:
		if v.Kind == value.Nil {
			return v, t.Elem.Kind == signature.Pointer
		}
		return Conform(v, t.Elem)
	case signature.Pointer:
		if v.Kind == value.Nil {
			return v, true
		}
		return Conform(v, t.Elem)
	case signature.Struct:
		return conformRecord(v, t)
	case signature.Slice, signature.Array, signature.Map:
		return conformList(v, t)
	case signature.Float:
		if v.Text == "-0" {
			v.Text = "0" // they are equal, so they must sort alike
		}
	}
	return v, v.Kind == value.Atom && spells(v.Text, t) || v.Kind == value.Nil && t.Kind == signature.BigInt
}

func spells(text string, t *signature.Type) bool {
	var err error
	switch t.Kind {
	case signature.Bool:
		return text == "true" || text == "false"
	case signature.BigInt:
		digits := strings.TrimPrefix(text, "-")
		return digits != "" && strings.Trim(digits, "0123456789") == "" && (digits[0] != '0' || text == "0")
	case signature.Time:
		_, err = time.Parse(time.RFC3339, text)
	case signature.Int:
		_, err = strconv.ParseInt(text, 10, t.Size)
	case signature.Uint:
		_, err = strconv.ParseUint(text, 10, t.Size)
	case signature.Float:
		_, err = strconv.ParseFloat(text, t.Size)
	}
	return err == nil
}

func hasJust(record value.Value, fields []signature.Field) bool {
	rest := record.Text
	for _, field := range fields {
		var name string
		if name, rest, _ = strings.Cut(rest, " "); name != field.Name {
			return false
		}
	}
	return rest == "" && len(record.Items) == len(fields)
}

func conformRecord(v value.Value, t *signature.Type) (value.Value, bool) {
	ok := v.Kind == value.Record
	if !hasJust(v, t.Fields) {
		cut := value.Fields(names(t.Fields))
		for _, field := range t.Fields {
			item, found := v.Field(field.Name)
			cut.Items, ok = append(cut.Items, item), ok && found
		}
		v = cut
	}
	for i := 0; ok && i < len(t.Fields); i++ {
		v.Items[i], ok = Conform(v.Items[i], t.Fields[i].Type)
	}
	return v, ok
}

func conformList(v value.Value, t *signature.Type) (value.Value, bool) {
	ok := v.Kind == value.List && (t.Kind != signature.Array || len(v.Items) == t.Size)
	for i := 0; ok && i < len(v.Items); i++ {
		item := &v.Items[i]
		if t.Kind == signature.Map {
			if item.Kind != value.List || len(item.Items) != 2 || item.Items[0].Kind != value.Atom || !spells(item.Items[0].Text, t.Key) {
				return v, false
			}
			item = &item.Items[1]
		}
		*item, ok = Conform(*item, t.Elem)
	}
	if ok && t.Kind == signature.Map {
		return sortEntries(v.Items), true
	}
	return v, ok
}

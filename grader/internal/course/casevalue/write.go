package casevalue

import (
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// Write undoes Read. v must conform to t.
func (c Codec) Write(v value.Value, t *signature.Type) *yamlnode.Node {
	n := c.write(v, t)
	// On its own, a string is clearer in quotes.
	n.Quoted = n.Quoted || t.Kind == signature.String
	return n
}

// WriteResults writes a function's results as a case would give them.
func (c Codec) WriteResults(results []value.Value, f *signature.Func) *yamlnode.Node {
	list := &yamlnode.Node{Kind: yamlnode.List}
	for i, result := range results {
		list.Items = append(list.Items, c.Write(result, f.Results[i].Type))
	}
	if len(results) == 1 {
		return list.Items[0]
	}
	return list
}

// longestAtom fits a line, since a report cannot break a text or a number.
const longestAtom = 52

// WriteCall shows a call, with long arguments cut to share about width characters.
func (c Codec) WriteCall(f *signature.Func, args []value.Value, width int) string {
	shown := make([]string, len(args))
	for i, arg := range args {
		share := width / len(args)
		if arg.Kind == value.Atom {
			share = min(share, longestAtom)
		}
		shown[i] = c.Write(arg, f.Params[i].Type).Brief(share)
	}
	if _, method, ok := strings.Cut(f.Name, "."); ok {
		return shown[0] + "." + method + "(" + strings.Join(shown[1:], ", ") + ")"
	}
	return f.Name + "(" + strings.Join(shown, ", ") + ")"
}

func (c Codec) write(v value.Value, t *signature.Type) *yamlnode.Node {
	if v.Kind == value.Nil {
		return yamlnode.Text("null")
	}
	if notation := c.notation(t); notation != nil {
		return kitbridge.Literal(notation.Write(kitbridge.Seal(v)))
	}
	if t.Kind == signature.Pointer || t.Kind == signature.Adapted {
		// Write quotes a string, which could otherwise be taken for null.
		return c.Write(v, t.Elem)
	}
	if v.Kind == value.Atom {
		// Text that looks like a number is quoted, so that it is not taken for one.
		return &yamlnode.Node{Text: v.Text, Quoted: t.Kind == signature.String && strings.IndexAny(v.Text, "0123456789") == 0}
	}
	n := &yamlnode.Node{Kind: yamlnode.Mapping}
	for i, item := range v.Items {
		switch t.Kind {
		case signature.Struct:
			n.Keys, n.Items = append(n.Keys, yamlnode.Text(v.Keys[i])), append(n.Items, c.write(item, t.Fields[i].Type))
		case signature.Map:
			n.Keys, n.Items = append(n.Keys, c.write(item.Items[0], t.Key)), append(n.Items, c.write(item.Items[1], t.Elem))
		default:
			n.Items = append(n.Items, c.write(item, t.Elem))
		}
	}
	if t.Kind == signature.Slice || t.Kind == signature.Array {
		n.Kind = yamlnode.List
	}
	if isPairs(t) && c.notation(t.Elem) == nil {
		return asMapping(n)
	}
	return n
}

// asMapping shortens a list of pairs, unless a key would appear twice.
func asMapping(list *yamlnode.Node) *yamlnode.Node {
	mapping := &yamlnode.Node{Kind: yamlnode.Mapping}
	seen := map[string]bool{}
	for _, pair := range list.Items {
		key := pair.Items[0]
		if seen[key.Text] {
			return list
		}
		seen[key.Text] = true
		mapping.Keys, mapping.Items = append(mapping.Keys, key), append(mapping.Items, pair.Items[1])
	}
	return mapping
}

// Conform checks that v, which may be forged, has the shape of a t. It returns v
// with maps sorted, and structs cut down to the fields that t has.
func Conform(v value.Value, t *signature.Type) (value.Value, bool) {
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
		record := value.Value{Kind: value.Record, Keys: names(t.Fields)}
		for _, field := range t.Fields {
			item, found := v.Field(field.Name)
			item, ok := Conform(item, field.Type)
			if !found || !ok {
				return v, false
			}
			record.Items = append(record.Items, item)
		}
		return record, v.Kind == value.Record
	case signature.Slice, signature.Array, signature.Map:
		return conformList(v, t)
	case signature.Float:
		if v.Text == "-0" {
			v.Text = "0" // they are equal, so they must sort alike
		}
	}
	return v, v.Kind == value.Atom || v.Kind == value.Nil && t.Kind == signature.BigInt
}

func conformList(v value.Value, t *signature.Type) (value.Value, bool) {
	items := make([]value.Value, len(v.Items))
	for i, item := range v.Items {
		ok := false
		if t.Kind != signature.Map {
			items[i], ok = Conform(item, t.Elem)
		} else if len(item.Items) == 2 && item.Items[0].Kind == value.Atom {
			items[i], ok = Conform(item.Items[1], t.Elem)
			items[i] = value.Items(item.Items[0], items[i])
		}
		if !ok {
			return v, false
		}
	}
	if t.Kind == signature.Map {
		return sortEntries(items), v.Kind == value.List
	}
	return value.Items(items...), v.Kind == value.List && (t.Kind == signature.Slice || len(items) == t.Size)
}

package casevalue

import (
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// Write undoes Read. v must conform to t.
func (c Codec) Write(v value.Value, t *signature.Type) *yamlnode.Node {
	n := c.write(v, t)
	// On its own, a string is clearer in quotes.
	n.Quoted = n.Quoted || t.Kind == signature.String && n.Ref == ""
	return n
}

// WriteResults writes a function's results as a case would give them.
func (c Codec) WriteResults(results []value.Value, f *signature.Func) *yamlnode.Node {
	list := &yamlnode.Node{Kind: yamlnode.List}
	for i, result := range results {
		if result.Kind != value.Nil && !f.Results[i].Type.Visible() {
			result = value.Unread
		}
		list.Items = append(list.Items, c.Write(result, f.Results[i].Type))
	}
	if len(results) == 1 {
		return list.Items[0]
	}
	return list
}

// Draw pictures v, if its type's notation can.
func (c Codec) Draw(v value.Value, t *signature.Type) (picture kit.Picture, ok bool) {
	notation := c.notation(t)
	if notation == nil || notation.Draw == nil || v.Kind == value.Nil || v.Kind == value.Ref {
		return picture, false
	}
	defer func() { _ = recover() }()
	return notation.Draw(kitbridge.Wrap(v)), true
}

func (c Codec) write(v value.Value, t *signature.Type) *yamlnode.Node {
	if v.Kind == value.Nil {
		return yamlnode.Text("null")
	}
	if v.IsUnread() {
		return yamlnode.Text(something)
	} else if v.Kind == value.Ref {
		return &yamlnode.Node{Text: "$" + v.Text, Ref: t.String()}
	}
	if n := c.notated(v, t); n != nil {
		return n
	}
	if t.Kind == signature.Pointer || t.Kind == signature.Adapted {
		// Write quotes a string, which could otherwise be taken for null.
		return c.Write(v, t.Elem)
	}
	if v.Kind == value.Atom {
		return writeAtom(v.Text, t)
	}
	if n := writeText(v, t); n != nil {
		return n
	}
	n := &yamlnode.Node{Kind: yamlnode.Mapping}
	for i, item := range v.Items {
		switch t.Kind {
		case signature.Struct:
			n.Keys, n.Items = append(n.Keys, yamlnode.Text(t.Fields[i].Name)), append(n.Items, c.write(item, t.Fields[i].Type))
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

// notated returns nil if t has no notation, or one that did not foresee this value.
func (c Codec) notated(v value.Value, t *signature.Type) *yamlnode.Node {
	notation := c.notation(t)
	if notation == nil {
		return nil
	}
	defer func() { _ = recover() }()
	return kitbridge.ToYAML(notation.Write(kitbridge.Wrap(v)))
}

// asMapping shortens a list of pairs, unless a key would appear twice.
func asMapping(list *yamlnode.Node) *yamlnode.Node {
	mapping := &yamlnode.Node{Kind: yamlnode.Mapping}
	seen := map[string]bool{}
	for _, pair := range list.Items {
		if len(pair.Items) == 0 || pair.Items[0].Ref != "" || seen[pair.Items[0].Text] {
			return list
		}
		key := pair.Items[0]
		seen[key.Text] = true
		mapping.Keys, mapping.Items = append(mapping.Keys, key), append(mapping.Items, pair.Items[1])
	}
	return mapping
}

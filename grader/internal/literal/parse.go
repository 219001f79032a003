package literal

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"gopkg.in/yaml.v3"
)

const (
	maxDepth = 500
	// maxGrowth is how much the aliases of one file may add to it, in values,
	// with 64 bytes of text counted as one.
	maxGrowth = 1_000_000
)

// Parse reads every document in text. It returns as much as it could read,
// and every mistake as an [*Error].
func Parse(text string) (documents []*Node, mistakes []error) {
	r := resolver{anchors: map[*yaml.Node]*resolved{}}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents, r.mistakes
		} else if err != nil {
			return documents, append(r.mistakes, explainSyntax(text, err)...)
		}
		root, err := r.resolve(document.Content[0], 0)
		if err != nil {
			return documents, append(r.mistakes, err)
		}
		if !root.node.Blank() {
			documents = append(documents, root.node)
		}
	}
}

// resolved is a node with the size and height it has once aliases are expanded.
type resolved struct {
	node         *Node
	size, height int
}

type resolver struct {
	anchors  map[*yaml.Node]*resolved // those read to their end
	growth   int
	mistakes []error
}

// resolve fails only on what makes the rest of the file unsafe to read.
func (r *resolver) resolve(y *yaml.Node, depth int) (*resolved, error) {
	if y.Kind == yaml.AliasNode {
		return r.alias(y, depth)
	}
	n := &Node{Text: y.Value, Line: y.Line, Column: y.Column, Flow: y.Style&yaml.FlowStyle != 0}
	if depth > maxDepth {
		return nil, tooDeep(y)
	}
	n.Quoted = y.Style&^(yaml.TaggedStyle|yaml.FlowStyle) != 0
	n.File = y.Kind == yaml.ScalarNode && strings.EqualFold(y.Tag, "!file")
	if y.Style&yaml.TaggedStyle != 0 && !n.File && !strings.HasPrefix(y.Tag, "!!") {
		r.mistakes = append(r.mistakes, n.Errorf("unknown tag %s; write !file PATH, or put text that starts with ! in quotes", y.Tag))
	}
	out := &resolved{node: n, size: 1 + len(y.Value)/64}
	children := make([]*Node, 0, len(y.Content))
	for _, item := range y.Content {
		child, err := r.resolve(item, depth+1)
		if err != nil {
			return nil, err
		}
		out.size, out.height = out.size+child.size, max(out.height, child.height+1)
		if y.Kind == yaml.MappingNode || !child.node.Blank() || item.Anchor != "" {
			children = append(children, child.node)
		}
	}
	switch y.Kind {
	case yaml.SequenceNode:
		n.Kind, n.Items = List, children
	case yaml.MappingNode:
		n.Kind = Mapping
		r.fill(n, children)
	}
	if y.Anchor != "" {
		r.anchors[y] = out
	}
	return out, nil
}

func (r *resolver) alias(y *yaml.Node, depth int) (*resolved, error) {
	target := r.anchors[y.Alias]
	if target == nil {
		return nil, &Error{y.Line, fmt.Sprintf("the alias *%s is inside its own anchor; write the value out", y.Value)}
	}
	if r.growth += target.size; r.growth > maxGrowth {
		return nil, &Error{y.Line, "aliases add more than 1,000,000 values to this file; use fewer, or a generated case"}
	}
	if depth+target.height > maxDepth {
		return nil, tooDeep(y)
	}
	return target, nil
}

func tooDeep(y *yaml.Node) error {
	return &Error{y.Line, fmt.Sprintf("values are nested more than %d deep; use a generated case for so deep an input", maxDepth)}
}

// fill adds keys and values to a mapping. Its own keys win over merged ones.
func (r *resolver) fill(n *Node, children []*Node) {
	lines := make(map[string]int, len(children)/2)
	var merged []*Node
	for i := 0; i < len(children); i += 2 {
		key, item := children[i], children[i+1]
		switch first, twice := lines[key.Text]; {
		case key.Kind != Scalar:
			r.mistakes = append(r.mistakes, key.Errorf("a key must be plain text, not %s; put it in quotes", key.Describe()))
		case key.Text == "<<" && !key.Quoted && item.Kind == List:
			merged = append(merged, item.Items...)
		case key.Text == "<<" && !key.Quoted:
			merged = append(merged, item)
		case twice:
			r.mistakes = append(r.mistakes, key.Errorf("the key %q is given twice, first on line %d; remove one", key.Text, first))
		default:
			lines[key.Text] = key.Line
			n.Keys, n.Items = append(n.Keys, key), append(n.Items, item)
		}
	}
	for _, source := range merged {
		if source.Kind != Mapping {
			r.mistakes = append(r.mistakes, n.Errorf("<< merges a mapping, such as *name, not %s", source.Describe()))
		}
		for i, key := range source.Keys {
			if _, own := lines[key.Text]; !own {
				lines[key.Text] = key.Line
				inherited := *key
				inherited.Merged = true
				n.Keys, n.Items = append(n.Keys, &inherited), append(n.Items, source.Items[i])
			}
		}
	}
}

package yamlnode

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

const (
	maxDepth = 500
	// maxGrowth is how much the aliases and merges of one file may add to it, in
	// values, with 16 bytes of text counted as one.
	maxGrowth = 1_000_000
)

// plainTags say nothing that a Go type does not, so they are passed over.
var plainTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map", "!!merge"}

// Parse reads every document in text. It returns as much as it could read,
// and every mistake as an [*Error].
func Parse(text string) (documents []*Node, mistakes []error) {
	lines := strings.SplitAfter(text, "\n")
	mistakes = blankInvisibles(lines)
	documents, found, err := parseLines(lines)
	if err != nil {
		if broken := dropBrokenItems(lines); len(broken) > 0 {
			mistakes = append(mistakes, broken...)
			if len(broken) >= maxBroken {
				return documents, append(mistakes, found...)
			}
			documents, found, err = parseLines(lines)
		}
	}
	if err != nil {
		found = append(found, explainSyntax("", lines, 1, err)...)
	}
	return documents, append(mistakes, found...)
}

// parseLines stops at an error of syntax, which it returns as the library gave it.
func parseLines(lines []string) (documents []*Node, mistakes []error, syntax error) {
	r := resolver{lines: lines, anchors: map[*yaml.Node]*resolved{}}
	decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines, "")))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents, r.mistakes, nil
		} else if err != nil {
			return documents, r.mistakes, err
		}
		root, err := r.resolve(document.Content[0], 0)
		if err != nil {
			return documents, append(r.mistakes, err), nil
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
	lines    []string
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
	if y.Style&yaml.TaggedStyle != 0 && !n.File && !slices.Contains(plainTags, y.Tag) {
		n.Faulty = true
		r.mistakes = append(r.mistakes, n.Errorf("unknown tag %s; write !file PATH, or put text that starts with ! in quotes", y.Tag))
	}
	out := &resolved{node: n, size: 1 + len(y.Value)/16}
	children := make([]*Node, 0, len(y.Content))
	for _, item := range y.Content {
		child, err := r.resolve(item, depth+1)
		if err != nil {
			return nil, err
		}
		out.size, out.height = out.size+child.size, max(out.height, child.height+1)
		if y.Kind == yaml.MappingNode || !child.node.Blank() || item.Anchor != "" || item.Alias != nil {
			children = append(children, child.node)
		} else if r.loneBang(item, n) {
			r.mistakes = append(r.mistakes, child.node.Errorf(`YAML reads a lone ! as nothing; write "!"`))
		}
	}
	switch y.Kind {
	case yaml.SequenceNode:
		n.Kind, n.Items = List, children
	case yaml.MappingNode:
		n.Kind = Mapping
		r.fill(n, children)
		if r.growth > maxGrowth {
			return nil, tooMany(y)
		}
	}
	if y.Anchor != "" {
		r.anchors[y] = out
	}
	return out, nil
}

// loneBang tells "- !" from an empty item, which the library does not.
func (r *resolver) loneBang(blank *yaml.Node, list *Node) bool {
	if blank.Style != 0 || blank.Line > len(r.lines) {
		return false
	}
	line := r.lines[blank.Line-1]
	return list.Flow || blank.Column <= len(line) && line[blank.Column-1] == '!'
}

func (r *resolver) alias(y *yaml.Node, depth int) (*resolved, error) {
	target := r.anchors[y.Alias]
	if target == nil {
		return nil, &Error{Line: y.Line, Message: fmt.Sprintf("the alias *%s is inside its own anchor; write the value out", y.Value)}
	}
	r.growth += target.size
	if r.growth > maxGrowth {
		return nil, tooMany(y)
	}
	if depth+target.height > maxDepth {
		return nil, tooDeep(y)
	}
	n := *target.node
	n.Anchor, n.Line, n.Column = target.node, y.Line, y.Column
	return &resolved{&n, target.size, target.height}, nil
}

func tooMany(y *yaml.Node) error {
	return &Error{Line: y.Line, Message: "aliases add more than 1,000,000 values to this file; use fewer, or a generated case"}
}

func tooDeep(y *yaml.Node) error {
	return &Error{Line: y.Line, Message: fmt.Sprintf("values are nested more than %d deep; use a generated case for so deep an input", maxDepth)}
}

// fill adds keys and values to a mapping. Its own keys win over merged ones.
func (r *resolver) fill(n *Node, children []*Node) {
	lines := make(map[string]int, len(children)/2)
	var merged []*Node
	for i := 0; i < len(children); i += 2 {
		key, item := children[i], children[i+1]
		switch first, twice := lines[key.Text]; {
		case key.Kind != Scalar || key.Blank() && !key.Faulty:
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
			r.mistakes = append(r.mistakes, source.Errorf("<< merges a mapping, not %s; write <<: *name, with &name on a mapping", source.Describe()))
		}
		r.growth += len(source.Keys)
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

package yamlnode

import (
	"errors"
	"io"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

const (
	// maxDepth is how deeply values may be nested, once aliases are expanded.
	maxDepth = 500
	// maxExpansion is how many values the aliases and merges of one file may add to the file.
	maxExpansion = 1_000_000
	// bytesPerValue is how many bytes of text count as one value towards maxExpansion.
	bytesPerValue = 16
)

// ignoredTags are the standard tags that say nothing that a value's Go type does not say.
var ignoredTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map", "!!merge"}

// Parse reads every document in text, and leaves out the empty documents. It returns as much as
// it could read, and every mistake as an [*Error]. An item of a top-level list that is not valid
// YAML is reported and left out, so that the other items can still be checked.
func Parse(text string) (documents []*Node, mistakes []error) {
	lines := strings.SplitAfter(text, "\n")
	mistakes = removeControlCharacters(lines)
	documents, nodeMistakes, syntaxErr := parseLines(lines)
	if syntaxErr != nil {
		itemMistakes := blankBrokenItems(lines)
		mistakes = append(mistakes, itemMistakes...)
		if len(itemMistakes) >= maxSyntaxErrors {
			return documents, append(mistakes, nodeMistakes...)
		}
		if len(itemMistakes) > 0 {
			documents, nodeMistakes, syntaxErr = parseLines(lines)
		}
	}
	mistakes = append(mistakes, nodeMistakes...)
	if syntaxErr != nil {
		mistakes = append(mistakes, fragment{lines: lines, firstLine: 1}.explain(syntaxErr)...)
	}
	return documents, mistakes
}

// parseLines returns the non-empty documents in lines, and the mistakes in their nodes. It stops at the first syntax
// error, which it returns exactly as the YAML library gave it. It also stops at a cycle of aliases or at too much
// nesting or expansion, which it returns as the last of the mistakes.
func parseLines(lines []string) (documents []*Node, mistakes []error, syntaxErr error) {
	c := converter{lines: lines, anchors: map[*yaml.Node]*sizedNode{}}
	decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines, "")))
	for {
		// Decode only into a yaml.Node. Decoding into a struct or a map makes the
		// library panic on a mapping that has both a << merge and a list as a key.
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			return documents, c.mistakes, nil
		}
		if err != nil {
			return documents, c.mistakes, err
		}
		root, err := c.convert(document.Content[0], 0)
		if err != nil {
			return documents, append(c.mistakes, err), nil
		}
		if !root.node.Blank() {
			documents = append(documents, root.node)
		}
	}
}

// A sizedNode is a node with the measurements that it would have if its aliases were written out.
type sizedNode struct {
	node   *Node
	size   int // the number of values, including the node itself
	height int // the number of levels below the node
}

// A converter turns the YAML library's nodes for one file into [Node] values.
type converter struct {
	lines     []string                  // the lines of the file
	anchors   map[*yaml.Node]*sizedNode // the anchored nodes that have been converted completely
	expansion int                       // how many values aliases and merges have added so far
	mistakes  []error                   // the mistakes that did not stop the conversion
}

// convert converts source, which is nested depth levels deep. It records ordinary mistakes in c and
// continues. It returns an error only for what makes the rest of the file unsafe to read: a cycle
// of aliases, too much nesting or too much expansion.
func (c *converter) convert(source *yaml.Node, depth int) (*sizedNode, error) {
	if source.Kind == yaml.AliasNode {
		return c.convertAlias(source, depth)
	}
	if depth > maxDepth {
		return nil, depthError(source)
	}
	n := c.newNode(source)
	result := &sizedNode{node: n, size: 1 + len(source.Value)/bytesPerValue}
	children := make([]*Node, 0, len(source.Content))
	for _, item := range source.Content {
		child, err := c.convert(item, depth+1)
		if err != nil {
			return nil, err
		}
		result.size += child.size
		result.height = max(result.height, child.height+1)

		isEmptyItem := source.Kind != yaml.MappingNode && child.node.Blank() && item.Anchor == "" && item.Alias == nil
		if !isEmptyItem {
			children = append(children, child.node)
		} else if c.isLoneExclamationMark(item, n) {
			c.errorf(child.node, `YAML reads a lone ! as nothing; write "!"`)
		}
	}
	switch source.Kind {
	case yaml.SequenceNode:
		n.Kind = List
		n.Items = children
	case yaml.MappingNode:
		n.Kind = Mapping
		c.fillMapping(n, children)
		if c.expansion > maxExpansion {
			return nil, expansionError(source)
		}
	}
	if source.Anchor != "" {
		c.anchors[source] = result
	}
	return result, nil
}

// newNode returns a scalar with the text, style and position of source.
// If source has an unknown tag, newNode records the mistake and marks the node as Faulty.
func (c *converter) newNode(source *yaml.Node) *Node {
	n := &Node{
		Text:   source.Value,
		Quoted: source.Style&^(yaml.TaggedStyle|yaml.FlowStyle) != 0,
		File:   source.Kind == yaml.ScalarNode && strings.EqualFold(source.Tag, "!file"),
		Flow:   source.Style&yaml.FlowStyle != 0,
		Line:   source.Line,
		Column: source.Column,
	}
	if source.Style&yaml.TaggedStyle != 0 && !n.File && !slices.Contains(ignoredTags, source.Tag) {
		n.Faulty = true
		c.errorf(n, "unknown tag %s; write !file PATH, or put text that starts with ! in quotes", source.Tag)
	}
	return n
}

// errorf records a mistake about n.
func (c *converter) errorf(n *Node, format string, args ...any) {
	c.mistakes = append(c.mistakes, n.Errorf(format, args...))
}

// isLoneExclamationMark reports whether an item of list that seems empty was written as "!".
// The library gives the same node for both, so this looks at the text.
func (c *converter) isLoneExclamationMark(item *yaml.Node, list *Node) bool {
	if item.Style != 0 || item.Line > len(c.lines) {
		return false
	}
	if list.Flow {
		return true // A list in brackets cannot have an item that is really empty.
	}
	line := c.lines[item.Line-1]
	return item.Column <= len(line) && line[item.Column-1] == '!'
}

// convertAlias returns a shallow copy of the node that alias refers to, at the position of the alias.
// It returns an error if the alias is inside that node, or if the copy would break a limit.
func (c *converter) convertAlias(alias *yaml.Node, depth int) (*sizedNode, error) {
	target := c.anchors[alias.Alias]
	if target == nil {
		return nil, errorAt(alias.Line, "the alias *%s is inside its own anchor; write the value out", alias.Value)
	}
	c.expansion += target.size
	if c.expansion > maxExpansion {
		return nil, expansionError(alias)
	}
	if depth+target.height > maxDepth {
		return nil, depthError(alias)
	}
	n := *target.node
	n.Anchor = target.node
	n.Line, n.Column = alias.Line, alias.Column
	return &sizedNode{node: &n, size: target.size, height: target.height}, nil
}

// expansionError returns the error for a node that takes its file past maxExpansion.
func expansionError(at *yaml.Node) error {
	return errorAt(at.Line, "aliases add more than 1,000,000 values to this file; use fewer, or a generated case")
}

// depthError returns the error for a node that is nested deeper than maxDepth.
func depthError(at *yaml.Node) error {
	return errorAt(at.Line, "values are nested more than %d deep; use a generated case for so deep an input", maxDepth)
}

// fillMapping adds entries to mapping from children, in which keys and values alternate.
// The mapping's own entries come first, and then the entries that it inherits through <<.
// A key that is repeated or is not text is recorded as a mistake and left out.
func (c *converter) fillMapping(mapping *Node, children []*Node) {
	keyLines := make(map[string]int, len(children)/2)
	var parents []*Node
	for i := 0; i < len(children); i += 2 {
		key, item := children[i], children[i+1]
		isMerge := key.Text == "<<" && !key.Quoted
		firstLine, repeated := keyLines[key.Text]
		switch {
		case key.Kind != Scalar, key.Blank() && !key.Faulty:
			c.errorf(key, "a key must be plain text, not %s; put it in quotes", key.Describe())
		case isMerge && item.Kind == List:
			parents = append(parents, item.Items...)
		case isMerge:
			parents = append(parents, item)
		case repeated:
			c.errorf(key, "the key %q is given twice, first on line %d; remove one", key.Text, firstLine)
		default:
			keyLines[key.Text] = key.Line
			mapping.Add(key, item)
		}
	}
	for _, parent := range parents {
		c.inherit(mapping, parent, keyLines)
	}
}

// inherit adds to mapping the entries of parent whose keys it lacks, and marks those keys as Merged.
// keyLines holds the line of each key that mapping has, and gains the added keys.
func (c *converter) inherit(mapping, parent *Node, keyLines map[string]int) {
	if parent.Kind != Mapping {
		c.errorf(parent, "<< merges a mapping, not %s; write <<: *name, with &name on a mapping", parent.Describe())
	}
	c.expansion += len(parent.Keys)
	for i, key := range parent.Keys {
		if _, present := keyLines[key.Text]; present {
			continue
		}
		keyLines[key.Text] = key.Line
		inherited := *key
		inherited.Merged = true
		mapping.Add(&inherited, parent.Items[i])
	}
}

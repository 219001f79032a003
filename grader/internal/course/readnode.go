package course

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// The methods in this file read one YAML node as a setting. Each accepts a nil
// node, which stands for a key that is absent, and records a problem for a wrong node.

// maxAmount is the largest number of points or seconds, and the largest tolerance or exponent.
const maxAmount = 1_000_000

// A mapping is a YAML mapping whose keys have been checked against the keys that it may have.
type mapping struct {
	node *yamlnode.Node
	// values holds the value of each known key that has a value, by the key
	// in lower case. It is nil if the node is absent or is not a mapping.
	values map[string]*yamlnode.Node
	// malformed is true if the node is not a mapping or has an unknown key.
	malformed bool
}

// exists reports whether the node is present and is a mapping.
func (m mapping) exists() bool { return m.values != nil }

// get returns the value of a lower-case key, or nil if the key is absent.
func (m mapping) get(key string) *yamlnode.Node { return m.values[key] }

// has reports whether the mapping gives a value for a lower-case key.
func (m mapping) has(key string) bool { return m.values[key] != nil }

// isMissing reports whether the absence of a required key should be reported. It is false in a
// malformed mapping, where the unknown key that was already reported may be this key misspelled.
func (m mapping) isMissing(key string) bool { return !m.malformed && !m.has(key) }

// readMapping reads n as a mapping whose keys, in any letter case, must be among knownKeys. A key with nothing
// after it counts as absent. what is the name of the mapping in messages, such as "a case".
func (f *yamlFile) readMapping(n *yamlnode.Node, what string, knownKeys []string) mapping {
	if n == nil {
		return mapping{}
	}
	if n.Kind != yamlnode.Mapping {
		f.errorf(n, "%s is a mapping with the keys %s, not %s; write each as key: value",
			what, strings.Join(knownKeys, ", "), n.Describe())
		return mapping{node: n, malformed: true}
	}
	m := mapping{node: n, values: map[string]*yamlnode.Node{}}
	seen := map[string]bool{}
	for i, key := range n.Keys {
		switch name := strings.ToLower(key.Text); {
		case !slices.Contains(knownKeys, name):
			f.errorf(key, "%s", suggest.Unknown("key", key.Text, knownKeys))
			m.malformed = true
		case !seen[name]:
			seen[name] = true
			if !n.Items[i].Blank() {
				m.values[name] = n.Items[i]
			}
		case !key.Merged:
			f.errorf(key, "the key %s is given twice; remove one", name)
		}
	}
	return m
}

// readScalar returns the canonical text of n as a value of the scalar type t, with any !file expanded.
// It returns "" if n is absent or wrong.
func (f *yamlFile) readScalar(n *yamlnode.Node, t signature.Type) string {
	if n == nil {
		return ""
	}
	v, err := casevalue.ReadAtom(f.expandIncludes(n), &t)
	f.report(err)
	if err != nil || n.Faulty {
		return ""
	}
	return v.Text
}

// readString returns the text of n without the space around it, or "" if n is absent or is not text.
func (f *yamlFile) readString(n *yamlnode.Node) string {
	return strings.TrimSpace(f.readScalar(n, signature.Type{Kind: signature.String}))
}

// isEmpty reports whether n is absent or is text that has only white space. When
// [yamlFile.readString] returns "", this tells an empty value from a value whose mistake was just reported.
func isEmpty(n *yamlnode.Node) bool {
	return n == nil || n.Kind == yamlnode.Scalar && strings.TrimSpace(n.Text) == ""
}

// readBool returns the bool in n, or false if n is absent or wrong.
func (f *yamlFile) readBool(n *yamlnode.Node) bool {
	return f.readScalar(n, signature.Type{Kind: signature.Bool}) == "true"
}

// readInt returns the integer in n, which must be from low to high. It returns fallback if n is absent or wrong.
func (f *yamlFile) readInt(n *yamlnode.Node, low, high, fallback int) int {
	text := f.readScalar(n, signature.Type{Kind: signature.BigInt})
	if text == "" {
		return fallback
	}
	i, err := strconv.Atoi(text)
	if err != nil || i < low || i > high {
		f.errorf(n, "%s is out of range; give a number from %d to %d", n.Describe(), low, high)
		return fallback
	}
	return i
}

// readAmount returns the number in n, which must be from 0 to maxAmount. It returns fallback if n is absent or wrong.
func (f *yamlFile) readAmount(n *yamlnode.Node, fallback float64) float64 {
	text := f.readScalar(n, signature.Type{Kind: signature.Float, Size: 64})
	if text == "" {
		return fallback
	}
	amount, _ := strconv.ParseFloat(text, 64)
	if amount < 0 || amount > maxAmount || math.IsNaN(amount) {
		f.errorf(n, "%s is out of range; give a number from 0 to %d", n.Describe(), maxAmount)
		return fallback
	}
	return amount
}

// readList returns the items of n, or nil if n is absent or is not a list. what is the name of the list in messages.
func (f *yamlFile) readList(n *yamlnode.Node, what string) []*yamlnode.Node {
	if n == nil {
		return nil
	}
	if n.Kind != yamlnode.List {
		f.errorf(n, "%s is a list, not %s; start each item with a dash", what, n.Describe())
		return nil
	}
	return n.Items
}

// readStrings is like [yamlFile.readList], but reads each item with [yamlFile.readString].
func (f *yamlFile) readStrings(n *yamlnode.Node, what string) (texts []string) {
	for _, item := range f.readList(n, what) {
		texts = append(texts, f.readString(item))
	}
	return texts
}

// readChoice returns the index in choices of the name in n, or -1 if n is absent or wrong.
// noun is what the message about an unknown name calls a choice, such as "judge".
func (f *yamlFile) readChoice(n *yamlnode.Node, noun string, choices []string) int {
	return f.readChoiceFunc(n, choices, func(name string) string { return suggest.Unknown(noun, name, choices) })
}

// readChoiceFunc is like [yamlFile.readChoice], but calls unknown to get the message about an unknown name.
func (f *yamlFile) readChoiceFunc(n *yamlnode.Node, choices []string, unknown func(name string) string) int {
	if n == nil {
		return -1
	}
	name := f.readString(n)
	i := slices.Index(choices, name)
	alreadyReported := name == "" && !isEmpty(n)
	if i < 0 && !alreadyReported {
		f.errorf(n, "%s", unknown(name))
	}
	return i
}

// namesOf calls the function name on each item, and returns the results in order.
func namesOf[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return names
}

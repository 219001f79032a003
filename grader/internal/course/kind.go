package course

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A Format says how the cases of one kind of check are written, for every kind but function calls.
type Format struct {
	// Keys lists the keys that such a case may have besides name, points, hint and symptom.
	// A case is of this format if it has the first of them.
	Keys []string
	// Read turns the values of those keys into the case's Spec. An absent key has no value. Any
	// !file has been replaced by its text. Errors should come from [yamlnode.Node.Errorf].
	Read func(values map[string]*yamlnode.Node) (Spec, error)
}

// A Spec is what a [Format] has read from a case. Only that format's kind of check knows its type.
type Spec any

// keysOfEveryFormat are the keys that a case may have whatever its format.
var keysOfEveryFormat = []string{"name", "points", "hint", "symptom"}

// hasKey reports whether a YAML mapping has a key, in any letter case.
func hasKey(n *yamlnode.Node, key string) bool {
	return slices.ContainsFunc(n.Keys, func(k *yamlnode.Node) bool { return strings.EqualFold(k.Text, key) })
}

// formatOf returns the first of formats whose first key appears in the case n. It returns nil if there is none,
// which means that the case calls functions.
func formatOf(n *yamlnode.Node, formats []*Format) *Format {
	for _, format := range formats {
		if hasKey(n, format.Keys[0]) {
			return format
		}
	}
	return nil
}

// readFormattedCase reads the case n, whose keys must be those of the given format or the keysOfEveryFormat. It
// never returns nil: it records any mistake as a problem, and the case's Spec may then be incomplete.
func (d *document) readFormattedCase(n *yamlnode.Node, format *Format) *Case {
	m := d.readMapping(n, "a case", slices.Concat(keysOfEveryFormat, format.Keys))
	c := d.readCommonKeys(m)
	c.Format = format
	values := map[string]*yamlnode.Node{}
	for _, key := range format.Keys {
		if m.has(key) {
			values[key] = d.expandIncludes(m.get(key))
		}
	}
	var err error
	c.Spec, err = format.Read(values)
	d.report(err)
	return c
}

// CallCases returns those of the exercise's cases that call functions.
func (e *Exercise) CallCases() []*Case {
	return slices.DeleteFunc(slices.Clone(e.Cases), func(c *Case) bool { return c.Format != nil })
}

// Label returns a copy of verdict with the fields that identify c in a report filled in: Name, File, Line, Hidden,
// Headline (never true for a hidden case) and, if c calls a function, Call. The outcome is left as it is.
func (c *Case) Label(verdict report.Case) report.Case {
	verdict.Name = c.Name
	verdict.Hidden = c.Hidden
	verdict.Headline = c.Headline && !c.Hidden
	verdict.File = c.File
	verdict.Line = c.Line
	if c.Func != nil {
		verdict.Call = c.Func.Name
	}
	return verdict
}

package author

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// writeAnswers adds each answer to the case file that its call came from. It edits every file
// in memory first, and saves none of them if an answer cannot be inserted.
func writeAnswers(source course.Source, answers []answer) error {
	byFile := map[string][]answer{}
	for _, a := range answers {
		byFile[a.File] = append(byFile[a.File], a)
	}
	var editors []*yamlEditor
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		editor, err := openYAML(source, name)
		if err != nil {
			return err
		}
		if err := insertAnswers(editor, byFile[name]); err != nil {
			return err
		}
		editors = append(editors, editor)
	}
	for _, editor := range editors {
		if err := editor.save(source.Dir); err != nil {
			return err
		}
	}
	return nil
}

// A keyPosition says where a new key goes among the keys of a YAML mapping.
type keyPosition int

const (
	asLastKey keyPosition = iota
	asFirstKey
)

// insertAnswers inserts each answer as the last key of its call. Where a call ends in the text is
// only a guess, so insertAnswers parses the result. If anything but the answers has changed, it
// inserts them as the first keys instead. If that fails too, it returns an error.
func insertAnswers(editor *yamlEditor, answers []answer) error {
	for _, position := range []keyPosition{asLastKey, asFirstKey} {
		for _, a := range answers {
			insertAnswer(editor, a, position)
		}
		if onlyAddsAnswers(editor, len(answers)) {
			return nil
		}
		editor.discardInsertions()
	}
	first := answers[0]
	return fmt.Errorf("%s:%d: cannot add to this file without changing its meaning; "+
		"add the answers yourself, starting with %s: %s", editor.name, first.Line, first.key, first.value)
}

// insertAnswer inserts one answer into the mapping of its call, at the given position. If the
// mapping already has the answer's key with a blank value, the answer goes after that key instead.
func insertAnswer(editor *yamlEditor, a answer, position keyPosition) {
	mapping := a.mapping
	// A key that was merged in with "<<" is written somewhere else in the file.
	keys := slices.DeleteFunc(slices.Clone(mapping.Keys), func(key *yamlnode.Node) bool { return key.Merged })
	if i := indexOfKey(keys, a.key); i >= 0 {
		start := editor.offsetOf(keys[i])
		colon := start + strings.IndexByte(editor.original[start:], ':')
		editor.insert(colon+1, " "+a.value.String())
		return
	}
	entry := a.key + ": " + a.value.String()
	indent := strings.Repeat(" ", keys[0].Column-1)
	switch {
	case mapping.Flow && position == asLastKey:
		editor.appendToFlow(mapping, entry)
	case mapping.Flow:
		editor.insert(editor.offsetOf(keys[0]), entry+", ")
	case position == asLastKey:
		editor.insertLineAfter(editor.lastLineOfValue(keys[len(keys)-1]), indent+entry)
	default:
		editor.insert(editor.offsetOf(keys[0]), entry+editor.newline+indent)
	}
}

// onlyAddsAnswers reports whether the edited text is valid YAML that has count more answers than
// the original text, and otherwise has the same content.
func onlyAddsAnswers(editor *yamlEditor, count int) bool {
	original, _ := parseYAML(editor.original)
	edited, valid := parseYAML(editor.edited())
	before := summarize(original)
	after := summarize(edited)
	return valid && after.content.String() == before.content.String() && after.answers == before.answers+count
}

// A caseFileSummary is the form in which two versions of a case file are compared.
type caseFileSummary struct {
	content strings.Builder // every key and value except the answers, without layout or comments
	answers int             // the number of answers that are neither blank nor merged in with "<<"
}

// The depths of the mappings that can hold an answer. A document is at depth 0.
const (
	caseDepth   = 2 // an item of the list under "cases"
	growthDepth = 3 // the "growth" of an item of the list under "rules"
	callDepth   = 4 // an item of the list under a case's "calls"
)

// summarize returns the summary of a case file's documents.
func summarize(documents []*yamlnode.Node) *caseFileSummary {
	summary := new(caseFileSummary)
	for _, document := range documents {
		summary.add(document, 0)
	}
	return summary
}

// add adds node, which is at the given depth, and everything inside node to the summary.
func (s *caseFileSummary) add(node *yamlnode.Node, depth int) {
	fmt.Fprintf(&s.content, "(%q", node.Text)
	for i, item := range node.Items {
		if node.Kind == yamlnode.Mapping {
			key := node.Keys[i]
			if isAnswerKey(key, depth) {
				if !key.Merged && !item.Blank() {
					s.answers++
				}
				continue
			}
			fmt.Fprintf(&s.content, "%q", key.Text)
		}
		s.add(item, depth+1)
	}
	s.content.WriteByte(')')
}

// isAnswerKey reports whether a key of a mapping at the given depth holds an expected answer.
func isAnswerKey(key *yamlnode.Node, depth int) bool {
	if depth == growthDepth {
		return strings.EqualFold(key.Text, maxWorkKey)
	}
	if depth != caseDepth && depth != callDepth {
		return false
	}
	return slices.Contains([]string{wantKey, errorKey, afterKey}, strings.ToLower(key.Text))
}

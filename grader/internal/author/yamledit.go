package author

import (
	"cmp"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A yamlEditor inserts text into one YAML file. Everything else in the file stays byte for
// byte as it was, including its comments, its encoding and its line endings.
//
// Lines are numbered from 1. Every line number and offset refers to the original text.
type yamlEditor struct {
	name       string          // the path of the file, from the top of the course
	original   string          // the decoded text of the file
	format     textfile.Format // the encoding in which to save the file
	lineStarts []int           // the offset of each line, followed by the length of the text
	newline    string          // the line ending that the file uses
	insertions []insertion
}

// An insertion is text to be added at a byte offset.
type insertion struct {
	offset int
	text   string
}

// lineEnding matches the end of a line, as any operating system or editor writes it.
var lineEnding = regexp.MustCompile(`\r*\n|\r`)

// openYAML reads the named file of a course, and returns an editor for the file.
func openYAML(source course.Source, name string) (*yamlEditor, error) {
	data, err := fs.ReadFile(source.FS, name)
	if err != nil {
		return nil, err
	}
	text, format := textfile.Decode(data)
	lineStarts := []int{0}
	for _, match := range lineEnding.FindAllStringIndex(text, -1) {
		lineStarts = append(lineStarts, match[1])
	}
	if lineStarts[len(lineStarts)-1] != len(text) {
		lineStarts = append(lineStarts, len(text))
	}
	newline := cmp.Or(lineEnding.FindString(text), "\n")
	return &yamlEditor{name: name, original: text, format: format, lineStarts: lineStarts, newline: newline}, nil
}

// lineCount returns the number of lines in the original text.
func (e *yamlEditor) lineCount() int { return len(e.lineStarts) - 1 }

// line returns line n of the original text, counting from 1, without its line ending.
func (e *yamlEditor) line(n int) string {
	return strings.TrimRight(e.original[e.lineStarts[n-1]:e.lineStarts[n]], "\r\n")
}

// endOfLine returns the offset of the line ending of line n.
func (e *yamlEditor) endOfLine(n int) int { return e.lineStarts[n-1] + len(e.line(n)) }

// offsetOf returns the byte offset at which node starts. A node's column counts characters, not bytes.
func (e *yamlEditor) offsetOf(node *yamlnode.Node) int {
	column := 1
	for i := range e.line(node.Line) {
		if column == node.Column {
			return e.lineStarts[node.Line-1] + i
		}
		column++
	}
	return e.endOfLine(node.Line)
}

// insert adds text at a byte offset, after any text that was inserted there earlier.
func (e *yamlEditor) insert(offset int, text string) {
	e.insertions = append(e.insertions, insertion{offset, text})
}

// insertLineAfter adds text as a new line below line n.
func (e *yamlEditor) insertLineAfter(n int, text string) { e.insert(e.endOfLine(n), e.newline+text) }

// discardInsertions undoes every insertion.
func (e *yamlEditor) discardInsertions() { e.insertions = nil }

// flowToken matches the next token inside YAML brackets: a quoted string, a comment,
// a word or any single character.
var flowToken = regexp.MustCompile(`(?s)\A(?:"(?:\\.|[^"\\])*"|'[^']*'|#[^\r\n]*|[^\s\[\]{},]+|.)`)

// appendToFlow adds item at the end of a list or mapping that is written in brackets, which
// YAML calls flow style. It adds a comma if one is needed. It changes nothing if it cannot
// find the closing bracket.
func (e *yamlEditor) appendToFlow(collection *yamlnode.Node, item string) {
	depth := 0
	contentEnd := 0 // the end of the latest token that was neither white space nor a comment
	for offset := e.offsetOf(collection); offset < len(e.original); {
		token := flowToken.FindString(e.original[offset:])
		switch token[0] {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
			if depth == 0 {
				e.insert(contentEnd, separatorAfter(e.original[contentEnd-1])+item)
				return
			}
		}
		offset += len(token)
		if !strings.ContainsAny(token[:1], "# \t\r\n") {
			contentEnd = offset
		}
	}
}

// separatorAfter returns the text that must come between a character inside brackets and a new item.
func separatorAfter(previous byte) string {
	switch previous {
	case '[', '{':
		return ""
	case ',':
		return " "
	}
	return ", "
}

// lastLineOfValue returns the number of the last line of key's value, judging by indentation.
// Blank lines after the value are not part of the value, and neither are comments that are
// indented no further than key.
func (e *yamlEditor) lastLineOfValue(key *yamlnode.Node) int {
	last := key.Line
	for n := key.Line + 1; n <= e.lineCount(); n++ {
		text := strings.TrimLeft(e.line(n), " ")
		if text == "" {
			continue
		}
		column := len(e.line(n)) - len(text) + 1
		isUnindentedItem := column == key.Column && strings.HasPrefix(text, "- ")
		isClosingBracket := text[0] == ']' || text[0] == '}'
		switch {
		case column > key.Column, isUnindentedItem, isClosingBracket:
			last = n
		case text[0] != '#':
			return last
		}
	}
	return last
}

// edited returns the text of the file with every insertion applied.
func (e *yamlEditor) edited() string {
	byOffset := func(a, b insertion) int { return a.offset - b.offset }
	var out strings.Builder
	copied := 0
	for _, next := range slices.SortedStableFunc(slices.Values(e.insertions), byOffset) {
		out.WriteString(e.original[copied:next.offset])
		out.WriteString(next.text)
		copied = next.offset
	}
	out.WriteString(e.original[copied:])
	return out.String()
}

// save writes the edited text, in the file's original encoding, to the course in courseDir.
func (e *yamlEditor) save(courseDir string) error {
	data, err := e.format.Encode(e.edited())
	if err != nil {
		return fmt.Errorf("%s: the file's encoding cannot hold the text to be added; save the file as UTF-8", e.name)
	}
	return textfile.Write(filepath.Join(courseDir, e.name), data)
}

// parseYAML returns the documents in text, and reports whether text is free of YAML mistakes.
func parseYAML(text string) (documents []*yamlnode.Node, valid bool) {
	documents, mistakes := yamlnode.Parse(textfile.Clean([]byte(text)))
	return documents, len(mistakes) == 0
}

// indexOfKey returns the index of the key with the given name in any letter case, or -1.
func indexOfKey(keys []*yamlnode.Node, name string) int {
	return slices.IndexFunc(keys, func(key *yamlnode.Node) bool { return strings.EqualFold(key.Text, name) })
}

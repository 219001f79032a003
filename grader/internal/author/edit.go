// Package author edits a course's files for its instructor.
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

// A draft is a YAML file that text is being added to. All else in it stays byte
// for byte: its comments, its encoding and its line ends.
type draft struct {
	name       string
	text       string
	format     textfile.Format
	starts     []int // of each line, then the end of the text
	newline    string
	insertions []insertion
}

type insertion struct {
	at   int
	text string
}

var lineEnd = regexp.MustCompile(`\r*\n|\r`)

func openDraft(source course.Source, name string) (*draft, error) {
	data, err := fs.ReadFile(source.FS, name)
	d := &draft{name: name, starts: []int{0}}
	d.text, d.format = textfile.Decode(data)
	for _, end := range lineEnd.FindAllStringIndex(d.text, -1) {
		d.starts = append(d.starts, end[1])
	}
	if d.starts[len(d.starts)-1] != len(d.text) {
		d.starts = append(d.starts, len(d.text))
	}
	d.newline = cmp.Or(lineEnd.FindString(d.text), "\n")
	return d, err
}

// line returns line n, from 1, without its end.
func (d *draft) line(n int) string {
	return strings.TrimRight(d.text[d.starts[n-1]:d.starts[n]], "\r\n")
}

func (d *draft) offset(n *yamlnode.Node) int {
	column := 1
	for i := range d.line(n.Line) {
		if column == n.Column {
			return d.starts[n.Line-1] + i
		}
		column++
	}
	return d.starts[n.Line-1] + len(d.line(n.Line))
}

func (d *draft) insert(at int, text string) { d.insertions = append(d.insertions, insertion{at, text}) }

// insertLine adds a line below line n.
func (d *draft) insertLine(n int, text string) {
	d.insert(d.starts[n-1]+len(d.line(n)), d.newline+text)
}

// appendFlow adds an item at the end of a list or mapping in brackets.
func (d *draft) appendFlow(n *yamlnode.Node, item string) {
	depth, last := 0, 0
	for at := d.offset(n); at < len(d.text); {
		token := flowToken.FindString(d.text[at:])
		switch token[0] {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
			if depth == 0 {
				separator := map[byte]string{'[': "", '{': "", ',': " "}
				if before, ok := separator[d.text[last-1]]; ok {
					d.insert(last, before+item)
				} else {
					d.insert(last, ", "+item)
				}
				return
			}
		}
		at += len(token)
		if !strings.ContainsAny(token[:1], "# \t\r\n") {
			last = at
		}
	}
}

// flowToken is a quoted text, a comment, a word or any one character.
var flowToken = regexp.MustCompile(`(?s)\A(?:"(?:\\.|[^"\\])*"|'[^']*'|#[^\r\n]*|[^\s\[\]{},]+|.)`)

// lastLine returns the last line of a value that starts under a key.
func (d *draft) lastLine(key *yamlnode.Node) int {
	last := key.Line
	for n := key.Line + 1; n < len(d.starts); n++ {
		text := strings.TrimLeft(d.line(n), " ")
		column := len(d.line(n)) - len(text) + 1
		switch {
		case text == "":
		case column > key.Column, column == key.Column && strings.HasPrefix(text, "- "), strings.ContainsAny(text[:1], "]}"):
			last = n
		case text[0] != '#':
			return last
		}
	}
	return last
}

func (d *draft) String() string {
	var out strings.Builder
	done := 0
	for _, in := range slices.SortedStableFunc(slices.Values(d.insertions), func(a, b insertion) int { return a.at - b.at }) {
		out.WriteString(d.text[done:in.at] + in.text)
		done = in.at
	}
	return out.String() + d.text[done:]
}

func (d *draft) save(dir string) error {
	data, err := d.format.Encode(d.String())
	if err != nil {
		return fmt.Errorf("%s: its encoding cannot hold what is to be added; save it as UTF-8", d.name)
	}
	return textfile.Write(filepath.Join(dir, d.name), data)
}

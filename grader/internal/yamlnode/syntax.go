package yamlnode

import (
	"errors"
	"io"
	"regexp"
	"sort"
	"strings"

	"gopkg.in/yaml.v3"
)

// libraryPrefix matches the text that the YAML library puts before each error message.
var libraryPrefix = regexp.MustCompile(`^yaml: (line \d+: )?`)

// A fragment is a run of lines from a file, which can be parsed without the rest of the file.
type fragment struct {
	prefix    string // YAML that is parsed before the lines, in place of the start of the file
	lines     []string
	firstLine int // the line number of lines[0] in the file
}

// syntaxError parses the prefix and the first count lines, and returns the library's error, or nil.
func (f fragment) syntaxError(count int) error {
	decoder := yaml.NewDecoder(strings.NewReader(f.prefix + strings.Join(f.lines[:count], "")))
	for {
		err := decoder.Decode(new(yaml.Node))
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// explain turns syntaxErr, which the library gave for the whole fragment, into one
// or more mistakes that have the right line number and say how to fix the line.
func (f fragment) explain(syntaxErr error) []error {
	// The library's own line number is often that of the enclosing block, or is missing.
	// So search for the first line at which the text fails in the same way as the whole.
	at := sort.Search(len(f.lines)-1, func(i int) bool {
		err := f.syntaxError(i + 1)
		return err != nil && err.Error() == syntaxErr.Error()
	})
	if isIndentedWithTab(f.lines[at]) {
		return f.tabMistakes(at)
	}
	// A no-break space after "key:" makes the line plain text, which only fails on the next line.
	for i := max(0, at-1); i <= at; i++ {
		if hasMisplacedNoBreakSpace(f.lines[i]) {
			const message = "a no-break space, as pasted from a web page; type a plain space in its place"
			return []error{errorAt(f.firstLine+i, message)}
		}
	}
	problem := libraryPrefix.ReplaceAllString(syntaxErr.Error(), "")
	return []error{errorAt(f.firstLine+at, "this is not valid YAML (%s); %s", problem, fixFor(problem))}
}

// tabMistakes returns a mistake for the line with the index first, and for each
// later line that is indented with a tab and is not blank.
func (f fragment) tabMistakes(first int) (mistakes []error) {
	const message = "a tab in the indentation; YAML indents with spaces only, so replace it"
	for i := first; i < len(f.lines) && len(mistakes) < maxSyntaxErrors; i++ {
		if isIndentedWithTab(f.lines[i]) && (i == first || strings.TrimSpace(f.lines[i]) != "") {
			mistakes = append(mistakes, errorAt(f.firstLine+i, message))
		}
	}
	return mistakes
}

// isIndentedWithTab reports whether there is a tab among the spaces and dashes that start line.
func isIndentedWithTab(line string) bool {
	text := strings.TrimLeft(line, " \t-")
	return strings.Contains(line[:len(line)-len(text)], "\t")
}

// hasMisplacedNoBreakSpace reports whether line has a no-break space (U+00A0) where
// YAML needs a plain space: after a colon, or in the indentation.
func hasMisplacedNoBreakSpace(line string) bool {
	return strings.Contains(line, ":\u00a0") || strings.HasPrefix(strings.TrimLeft(line, " -"), "\u00a0")
}

// fixFor returns advice on fixing the problem that an error message of the YAML library describes.
// The library has no error types for syntax errors, so its wording is all that tells them apart.
func fixFor(problem string) string {
	switch {
	case strings.Contains(problem, "unknown anchor"):
		return "define it with & above this line, or put text that starts with * in quotes"
	case strings.Contains(problem, "max depth"):
		return "values may be nested 500 deep at most"
	case strings.Contains(problem, "mapping values"):
		return "check the indentation, and put text that holds a colon in quotes"
	case strings.Contains(problem, "expected ','"):
		return "close each bracket, and put text that holds , : ? or brackets in quotes"
	case strings.Contains(problem, "node content"):
		return "close each bracket, remove any doubled comma, and put text that starts with punctuation in quotes"
	case strings.Contains(problem, "end of stream"), strings.Contains(problem, "escape"):
		return `close each quote, and inside double quotes write \ as \\`
	}
	return "line it up with its neighbours, and put text that starts with punctuation in quotes"
}

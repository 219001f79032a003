package literal

import (
	"errors"
	"io"
	"regexp"
	"sort"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"
)

// explainSyntax turns an error of the YAML library into mistakes with a mend.
func explainSyntax(text string, err error) []error {
	lines := strings.SplitAfter(text, "\n")
	problem := problemOf(err)
	var mistakes []error
	for i, line := range lines {
		indent := line[:len(line)-len(strings.TrimLeft(line, " \t-"))]
		if strings.Contains(indent, "\t") && strings.TrimSpace(line) != "" {
			mistakes = append(mistakes, &Error{i + 1, "a tab in the indentation; YAML indents with spaces only, so replace it"})
		} else if strings.ContainsFunc(line, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }) {
			return []error{&Error{i + 1, `a control character; save the file as plain text, or write it in quotes as "\x01"`}}
		}
	}
	if len(mistakes) > 0 {
		return mistakes
	}
	return []error{&Error{locate(lines, err), "this is not valid YAML (" + problem + "); " + mend(problem)}}
}

func problemOf(err error) string {
	return regexp.MustCompile(`^yaml: (line \d+: )?`).ReplaceAllString(err.Error(), "")
}

// locate finds the line at which the file starts to fail as the whole does. The
// library's own number is often that of the enclosing block, or missing.
func locate(lines []string, whole error) int {
	return 1 + sort.Search(len(lines)-1, func(i int) bool {
		decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines[:i+1], "")))
		for {
			if err := decoder.Decode(new(yaml.Node)); err != nil {
				return !errors.Is(err, io.EOF) && err.Error() == whole.Error()
			}
		}
	})
}

func mend(problem string) string {
	switch {
	case strings.Contains(problem, "unknown anchor"):
		return "define it with & above this line, or put text that starts with * in quotes"
	case strings.Contains(problem, "max depth"):
		return "values may be nested 500 deep at most"
	case strings.Contains(problem, "mapping values"):
		return "check the indentation, and put text that holds a colon in quotes"
	case strings.Contains(problem, "expected ','"):
		return "close each bracket, and put text that holds , : ? or brackets in quotes"
	case strings.Contains(problem, "end of stream"), strings.Contains(problem, "escape"):
		return `close each quote, and inside double quotes write \ as \\`
	}
	return "line it up with its neighbours, and put text that starts with punctuation in quotes"
}

package course

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const (
	// maxQuotedWidth is how many characters of a line are shown below a problem's message.
	maxQuotedWidth = 160
	// maxShownProblems is how many problems the message of a [Problems] error lists.
	maxShownProblems = 200
)

// A Problem is a mistake on one line of a course's files.
type Problem struct {
	Place
	Message string // what is wrong, then a semicolon, then how to fix it
	Text    string // the text of the line, cut if it is very long
}

// Problems is an error that holds all the mistakes that were found in a course.
type Problems []Problem

// Error lists the first 200 problems, each with its file, line number and line, and ends with how many there are.
func (p Problems) Error() string {
	var out strings.Builder
	for _, problem := range p[:min(len(p), maxShownProblems)] {
		fmt.Fprintf(&out, "%s:%d: %s\n", problem.File, max(1, problem.Line), problem.Message)
		if problem.Text != "" {
			fmt.Fprintf(&out, "%6d | %.*s\n", problem.Line, maxQuotedWidth, strings.Map(printable, problem.Text))
		}
	}
	if len(p) > maxShownProblems {
		fmt.Fprintf(&out, "… and %d more\n", len(p)-maxShownProblems)
	}
	if len(p) == 1 {
		return out.String() + "the course has 1 mistake"
	}
	return out.String() + fmt.Sprintf("the course has %d mistakes", len(p))
}

// printable returns r if it is a tab or a graphic character, and otherwise the replacement character U+FFFD.
func printable(r rune) rune {
	if r != '\t' && !unicode.IsGraphic(r) {
		return unicode.ReplacementChar
	}
	return r
}

// asError sorts p in place by file, line and message, and returns it. It returns nil if p is empty.
func (p Problems) asError() error {
	if len(p) == 0 {
		return nil
	}
	slices.SortFunc(p, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Message, b.Message))
	})
	return p
}

package course

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// shownWidth is how many characters of a line a message quotes.
const shownWidth = 160

// A Problem is a mistake in a course, with its mend.
type Problem struct {
	Place
	Message string
	Text    string // the line itself
}

// Problems is the error of a faulty course: all that is wrong with it.
type Problems []Problem

func (p Problems) Error() string {
	const most = 200
	var out strings.Builder
	for _, problem := range p[:min(len(p), most)] {
		fmt.Fprintf(&out, "%s:%d: %s\n", problem.File, max(1, problem.Line), problem.Message)
		if problem.Text != "" {
			fmt.Fprintf(&out, "%6d | %.*s\n", problem.Line, shownWidth, strings.Map(visible, problem.Text))
		}
	}
	if len(p) > most {
		fmt.Fprintf(&out, "… and %d more\n", len(p)-most)
	}
	if len(p) == 1 {
		return out.String() + "the course has 1 mistake"
	}
	return out.String() + fmt.Sprintf("the course has %d mistakes", len(p))
}

func visible(r rune) rune {
	if r != '\t' && !unicode.IsGraphic(r) {
		return unicode.ReplacementChar
	}
	return r
}

// err returns p in order as an error.
func (p Problems) err() error {
	if len(p) == 0 {
		return nil
	}
	slices.SortFunc(p, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Message, b.Message))
	})
	return p
}

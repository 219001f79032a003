package class

import (
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report/plain"
)

// indentedList returns heading, followed by each item on an indented line of its own.
func indentedList(heading string, items []string) string {
	return strings.Join(append([]string{heading}, items...), "\n  ")
}

// shortList returns the first few items on one line, separated by commas, and says how many more there are.
func shortList(items []string) string {
	const maxShown = 8
	if len(items) > maxShown {
		items = append(slices.Clone(items[:maxShown]), fmt.Sprintf("and %d more", len(items)-maxShown))
	}
	return plain.EscapeLine(strings.Join(items, ", "))
}

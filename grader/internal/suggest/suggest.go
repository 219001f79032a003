// Package suggest writes the "did you mean" message for a name that was mistyped.
package suggest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxNameLength is the length in bytes of the longest name that is compared with the known names.
const maxNameLength = 100

// Unknown returns an error message for a name that is not among the known names. kind says
// what was being named, such as "key" or "function". The message suggests the known name that
// was probably meant, or lists all the known names if none is similar.
func Unknown(kind, name string, known []string) string {
	message := fmt.Sprintf("unknown %s %.60q", kind, name)
	if len(known) == 0 {
		return message + "; there are none here, so remove it"
	}
	if intended := correction(name, known); intended != "" {
		return fmt.Sprintf("%s; did you mean %s?", message, intended)
	}
	return message + "; use one of " + strings.Join(known, ", ")
}

// UnknownAmongMany is like [Unknown], for when there are too many known names to list.
// The message gives the nearest known name, however different that name is.
func UnknownAmongMany(kind, name string, known []string) string {
	if len(known) == 0 {
		return Unknown(kind, name, nil)
	}
	return fmt.Sprintf("unknown %s %.60q; the nearest is %q", kind, name, nearest(name, known, math.MaxInt))
}

// IsTypo reports whether name is so similar to a known name that [Unknown] would suggest that name.
func IsTypo(name string, known []string) bool { return correction(name, known) != "" }

// correction returns the known name that was probably meant by name, or "" if none is similar.
// A longer name may have more wrong letters.
func correction(name string, known []string) string { return nearest(name, known, len(name)/3+1) }

// nearest returns the first of the known names with the smallest [distance] from name, ignoring
// letter case. It returns "" if every distance is over maxDistance, or if name is too long to compare.
func nearest(name string, known []string, maxDistance int) string {
	if len(name) > maxNameLength {
		return ""
	}
	best := ""
	for _, candidate := range known {
		if d := distance(strings.ToLower(name), strings.ToLower(candidate)); d <= maxDistance {
			best = candidate
			maxDistance = d - 1
		}
	}
	return best
}

// distance returns the edit distance from typed to candidate, with two exceptions. Typing only a
// part of candidate, of four bytes or more, counts as two edits at most. Swapping two letters counts as one.
func distance(typed, candidate string) int {
	edits := levenshtein.ComputeDistance(typed, candidate)
	if len(typed) > 3 && strings.Contains(candidate, typed) {
		edits = min(edits, 2)
	}
	if edits == 2 && slices.Equal(sortedRunes(typed), sortedRunes(candidate)) {
		return 1
	}
	return edits
}

// sortedRunes returns the runes of text in increasing order.
func sortedRunes(text string) []rune { return slices.Sorted(slices.Values([]rune(text))) }

// Package suggest helps with a name that was mistyped.
package suggest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Unknown words the mistake: what kind of name it was, and the nearest of the
// right ones, or all of them if none is near.
func Unknown(kind, name string, known []string) string {
	message := fmt.Sprintf("unknown %s %.60q", kind, name)
	if len(known) == 0 {
		return message + "; there are none here, so remove it"
	}
	if nearest := near(name, known); nearest != "" {
		return fmt.Sprintf("%s; did you mean %s?", message, nearest)
	}
	return message + "; use one of " + strings.Join(known, ", ")
}

// IsTypo reports whether name looks like a slip for one of the known.
func IsTypo(name string, known []string) bool { return near(name, known) != "" }

func near(name string, known []string) string { return nearest(name, known, len(name)/3+2) }

// UnknownAmongMany is like Unknown, for more names than can be listed.
func UnknownAmongMany(kind, name string, known []string) string {
	if len(known) == 0 {
		return Unknown(kind, name, nil)
	}
	return fmt.Sprintf("unknown %s %.60q; the nearest is %q", kind, name, nearest(name, known, math.MaxInt))
}

func nearest(name string, known []string, least int) (nearest string) {
	for _, candidate := range known {
		if len(name) > 100 {
			break
		}
		typed, right := strings.ToLower(name), strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(typed, right)
		if len(typed) > 3 && strings.Contains(right, typed) {
			distance = min(distance, 2)
		}
		if distance == 2 && slices.Equal(slices.Sorted(slices.Values([]rune(typed))), slices.Sorted(slices.Values([]rune(right)))) {
			distance = 1 // two letters changed places
		}
		if distance < least {
			nearest, least = candidate, distance
		}
	}
	return nearest
}

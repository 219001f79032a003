// Package suggest helps with a name that was mistyped.
package suggest

import (
	"fmt"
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
	nearest, least := "", len(name)/3+2
	for _, candidate := range known {
		if len(name) > 100 {
			break
		}
		typed, right := strings.ToLower(name), strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(typed, right)
		if len(typed) > 3 && strings.Contains(right, typed) {
			distance = min(distance, 2)
		}
		if distance < least {
			nearest, least = candidate, distance
		}
	}
	if nearest != "" {
		return fmt.Sprintf("%s; did you mean %s?", message, nearest)
	}
	return message + "; use one of " + strings.Join(known, ", ")
}

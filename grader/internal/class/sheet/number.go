package sheet

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	// numberPattern matches a sign, a whole part that may be in groups of three digits, and a
	// decimal part. Each of the three is optional.
	numberPattern = regexp.MustCompile(`^([+-]?)(\d{1,3}(?:[ .,']\d{3})+?|\d*)(?:[.,](\d+))?$`)
	// groupMarks removes the characters that may stand between groups of three digits.
	groupMarks = strings.NewReplacer(".", "", ",", "", " ", "", "'", "")
)

// ParseNumber parses a decimal number such as 7.5, 7,5 or 1.234,50, and reports whether text is one.
// The last point or comma is always the decimal mark, so 1,234 is a little more than one. Digits
// may be grouped in thousands only before a decimal mark. Exponents and NaN are not accepted.
func ParseNumber(text string) (float64, bool) {
	const unicodeMinus = "−"
	text = strings.Replace(text, unicodeMinus, "-", 1)
	if !numberPattern.MatchString(text) {
		return 0, false
	}
	if mark := strings.LastIndexAny(text, ".,"); mark >= 0 {
		text = groupMarks.Replace(text[:mark]) + "." + text[mark+1:]
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil
}

// atoi returns the integer that text spells, or 0 for the empty text of an optional group in a pattern.
func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

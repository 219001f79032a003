package sheet

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// unicodeMinus is the minus sign that some programs write in place of a hyphen.
const unicodeMinus = "−"

var (
	// numberPattern matches a sign, a whole part that may be in groups of three digits, and a
	// decimal part. Each of the three is optional.
	numberPattern = regexp.MustCompile(`^([+-]?)(\d{1,3}(?:[ .,']\d{3})+?|\d*)(?:[.,](\d+))?$`)
	// scientificPattern matches a number in a spreadsheet's scientific format, such as -2.5E+00.
	scientificPattern = regexp.MustCompile(`^[+-]?\d(?:[.,]\d+)?E[+-]\d\d$`)
	// groupMarks removes the characters that may stand between groups of three digits.
	groupMarks = strings.NewReplacer(".", "", ",", "", " ", "", "'", "")
)

// ParseNumber parses a decimal number such as 7.5, 7,5 or 1.234,50, and reports whether text is one.
// The last point or comma is always the decimal mark, so 1,234 is a little more than one. Digits
// may be grouped in thousands only before a decimal mark. Full-width digits are accepted.
// An exponent is accepted only as a spreadsheet writes it, and NaN never is.
func ParseNumber(text string) (float64, bool) {
	text = strings.Replace(width.Fold.String(text), unicodeMinus, "-", 1)
	if !numberPattern.MatchString(text) && !scientificPattern.MatchString(text) {
		return 0, false
	}
	if mark := strings.LastIndexAny(text, ".,"); mark >= 0 {
		text = groupMarks.Replace(text[:mark]) + "." + text[mark+1:]
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil
}

// oneGroupMark matches a number such as 1,250 or 20.000, whose only mark could be a decimal mark or a thousands mark.
var oneGroupMark = regexp.MustCompile(`^[+−-]?[1-9]\d{0,2}[.,]\d{3}$`)

// ParseThousands returns the other meaning of an ambiguous number: 1250 for "1,250", which [ParseNumber]
// reads as 1.25. It reports false if text is not a number that has two meanings.
func ParseThousands(text string) (float64, bool) {
	text = width.Fold.String(text)
	if !oneGroupMark.MatchString(text) {
		return 0, false
	}
	return ParseNumber(groupMarks.Replace(text))
}

// atoi returns the integer that text spells, or 0 for the empty text of an optional group in a pattern.
func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

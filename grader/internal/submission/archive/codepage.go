package archive

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// A codePage is an encoding from before Unicode in which a zip's file names may be written.
//
// A zip does not say which code page it uses. So each code page gives the decoded names a
// cost, which says in bits how unlikely they are, and the code page with the lowest cost wins.
type codePage struct {
	name     string
	encoding encoding.Encoding
	cost     costFunc
}

// A costFunc returns how unlikely the non-ASCII character r is in a name, in bits. encoded
// holds the bytes of r in the code page, and besideLatin says whether r is next to an ASCII letter.
type costFunc func(r rune, encoded string, besideLatin bool) float64

// The costs that all code pages share.
const (
	asciiCost   = 5  // an ASCII character
	rareCost    = 20 // a valid character that names seldom have
	invalidCost = 60 // bytes that are no character in the code page
)

// Only a sample of the names is used to choose a code page, which bounds the time that it takes.
const (
	maxSampledNames     = 2000
	maxSampledNameBytes = 300
)

// codePages lists the code pages that are tried. If two cost the same, the earlier one wins.
var codePages = []codePage{
	{"CP850", charmap.CodePage850, latinCost},
	{"CP437", charmap.CodePage437, latinCost},
	{"Windows-1252", charmap.Windows1252, latinCost},
	{"CP866", charmap.CodePage866, cyrillicCost},
}

// latinCost is the [costFunc] for Western European code pages. It favours a lower-case
// accented letter next to an ASCII letter.
func latinCost(r rune, _ string, besideLatin bool) float64 {
	isAccentedLetter := unicode.Is(unicode.Latin, r) && 0xc0 <= r && r <= 0xff
	switch {
	case !isAccentedLetter:
		return rareCost
	case !besideLatin:
		return 12
	case unicode.IsUpper(r):
		return 10
	}
	return 7
}

// cyrillicCost is the [costFunc] for a Cyrillic code page. It favours a lower-case Cyrillic
// letter that is not next to an ASCII letter.
func cyrillicCost(r rune, _ string, besideLatin bool) float64 {
	switch {
	case besideLatin || !unicode.Is(unicode.Cyrillic, r):
		return rareCost
	case unicode.IsUpper(r):
		return 12.5
	}
	return 5.5
}

// DecodeNames returns names in UTF-8. It decodes all the names that are not already UTF-8
// with the single code page that fits them best, and also returns the name of that code page.
// If every name is UTF-8, it returns names and "".
func DecodeNames(names []string) (decoded []string, codePageName string) {
	legacyNames := slices.DeleteFunc(slices.Clone(names), utf8.ValidString)
	if len(legacyNames) == 0 {
		return names, ""
	}
	page := bestCodePage(legacyNames)
	for _, name := range names {
		if !utf8.ValidString(name) {
			name = page.decode(name)
		}
		decoded = append(decoded, name)
	}
	return decoded, page.name
}

// bestCodePage returns the code page in which names have the lowest total cost.
func bestCodePage(names []string) codePage {
	sample := names[:min(len(names), maxSampledNames)]
	best := codePages[0]
	minCost := math.Inf(1)
	for _, page := range codePages {
		cost := 0.0
		for _, name := range sample {
			cost += page.nameCost(name[:min(len(name), maxSampledNameBytes)])
		}
		if cost < minCost {
			best = page
			minCost = cost
		}
	}
	return best
}

// decode returns name in UTF-8. A name that is invalid in this code page is read as CP437,
// which has a character for every byte, so that two different names never become equal.
func (page codePage) decode(name string) string {
	text, _ := page.encoding.NewDecoder().String(name)
	if strings.ContainsRune(text, utf8.RuneError) {
		text, _ = charmap.CodePage437.NewDecoder().String(name)
	}
	return text
}

// nameCost returns how unlikely name is, in bits, if it is written in this code page.
func (page codePage) nameCost(name string) float64 {
	text, _ := page.encoding.NewDecoder().String(name)
	runes := []rune(" " + text + " ") // The spaces give every character two neighbours.
	encoder := page.encoding.NewEncoder()
	cost := 0.0
	for i := 1; i < len(runes)-1; i++ {
		r := runes[i]
		if r < utf8.RuneSelf {
			cost += asciiCost
			continue
		}
		encoded, err := encoder.String(string(r))
		if err != nil || r == utf8.RuneError {
			cost += invalidCost
			continue
		}
		cost += page.cost(r, encoded, isASCIILetter(runes[i-1]) || isASCIILetter(runes[i+1]))
	}
	return cost
}

// isASCIILetter reports whether r is one of a to z or A to Z.
func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

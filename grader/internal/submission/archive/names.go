package archive

import (
	"archive/zip"
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// unicodePath returns the name in a file's Info-ZIP Unicode Path field, if it has one that is current.
func unicodePath(file *zip.File) string {
	le := binary.LittleEndian
	for extra := file.Extra; len(extra) >= 4; {
		id, size := le.Uint16(extra), min(int(le.Uint16(extra[2:])), len(extra)-4)
		field := extra[4 : 4+size]
		if id == 0x7075 && size > 5 && field[0] == 1 && le.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(file.Name)) && utf8.Valid(field[5:]) {
			return string(field[5:])
		}
		extra = extra[4+size:]
	}
	return ""
}

// A codePage is one in which a zip's names may be written.
type codePage struct {
	name     string
	encoding encoding.Encoding
	// surprise says in bits how unlikely a character outside ASCII is in a name.
	surprise func(r rune, encoded string, besideLatin bool) float64
}

var codePages = []codePage{
	{"CP850", charmap.CodePage850, latin},
	{"CP437", charmap.CodePage437, latin},
	{"Windows-1252", charmap.Windows1252, latin},
	{"CP866", charmap.CodePage866, func(r rune, _ string, besideLatin bool) float64 {
		if besideLatin || !unicode.Is(unicode.Cyrillic, r) {
			return 20
		} else if unicode.IsUpper(r) {
			return 12.5
		}
		return 5.5
	}},
}

func latin(r rune, _ string, besideLatin bool) float64 {
	switch {
	case !unicode.Is(unicode.Latin, r) || r > 0xff || r < 0xc0:
		return 20
	case !besideLatin:
		return 12
	case unicode.IsUpper(r):
		return 10
	}
	return 7
}

// DecodeNames reads those of the names that are not UTF-8 in the code page that fits them all best.
func DecodeNames(names []string) (decoded []string, guess string) {
	legacy := slices.DeleteFunc(slices.Clone(names), utf8.ValidString)
	if len(legacy) == 0 {
		return names, ""
	}
	legacy = legacy[:min(len(legacy), 2000)]
	best, least := codePages[0], math.Inf(1)
	for _, page := range codePages {
		total := 0.0
		for _, name := range legacy {
			total += page.unlikely(name[:min(len(name), 300)])
		}
		if total < least {
			best, least = page, total
		}
	}
	for _, name := range names {
		if !utf8.ValidString(name) {
			name = best.decode(name)
		}
		decoded = append(decoded, name)
	}
	return decoded, best.name
}

// decode never makes two names one: CP437 has a character for every byte.
func (page codePage) decode(name string) string {
	text, _ := page.encoding.NewDecoder().String(name)
	if strings.ContainsRune(text, utf8.RuneError) {
		text, _ = charmap.CodePage437.NewDecoder().String(name)
	}
	return text
}

func (page codePage) unlikely(name string) (bits float64) {
	text, _ := page.encoding.NewDecoder().String(name)
	runes, encoder := []rune(" "+text+" "), page.encoding.NewEncoder()
	isLatin := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	for i := 1; i < len(runes)-1; i++ {
		if runes[i] < utf8.RuneSelf {
			bits += 5
		} else if encoded, err := encoder.String(string(runes[i])); err != nil || runes[i] == utf8.RuneError {
			bits += 60
		} else {
			bits += page.surprise(runes[i], encoded, isLatin(runes[i-1]) || isLatin(runes[i+1]))
		}
	}
	return bits
}

// Package textfile reads text as people really save it, and writes files so
// that a crash never leaves half of one.
package textfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const bom = "\ufeff"

// A Format is how a text was saved.
type Format struct {
	encoding encoding.Encoding // nil for UTF-8
	bom      bool
}

var newlines = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", bom, "")

// Clean returns data as UTF-8 with LF line ends and no byte-order marks.
func Clean(data []byte) string {
	text, _ := Decode(data)
	if !utf8.ValidString(text) {
		text = mendStrays(text)
	}
	if !strings.Contains(text, "\r") && !strings.Contains(text, bom) {
		return text
	}
	return newlines.Replace(text)
}

// Decode returns data as UTF-8 without its byte-order mark, and its format.
// Data that is no kind of Unicode is taken as Windows-1252.
func Decode(data []byte) (string, Format) {
	format := Format{encoding: detect(data)}
	if format.encoding != nil {
		// These decoders replace what they cannot read, and never fail.
		data, _ = format.encoding.NewDecoder().Bytes(data)
	}
	data, format.bom = bytes.CutPrefix(data, []byte(bom))
	return string(data), format
}

// Encode undoes Decode. It fails if the format lacks a character of text.
func (f Format) Encode(text string) ([]byte, error) {
	if f.bom {
		text = bom + text
	}
	if f.encoding == nil {
		return []byte(text), nil
	}
	return f.encoding.NewEncoder().Bytes([]byte(text))
}

func detect(data []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows in the zero halves of ASCII characters.
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	lopsided := func(many, few int) bool { return len(data)%2 == 0 && many > len(sample)/32 && many > 8*few }
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), !starts("\xfe\xff") && lopsided(zeros[1], zeros[0]):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), lopsided(zeros[0], zeros[1]):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data), starts(bom), mostlyUTF8(data):
		return nil
	}
	return charmap.Windows1252
}

// mostlyUTF8 recognises UTF-8 into which a few bytes of a code page were pasted.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		data = data[size:]
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
	}
	return balance > 0
}

func mendStrays(text string) string {
	var out strings.Builder
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(r)) {
			r = charmap.Windows1252.DecodeByte(text[i])
		}
		out.WriteRune(r)
	}
	return out.String()
}

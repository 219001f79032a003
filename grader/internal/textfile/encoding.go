// Package textfile reads text in the encodings and line endings that people's editors
// use, and writes files atomically, so that a crash never leaves half of a file.
package textfile

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The byte-order mark (BOM) as each encoding writes it at the start of a file.
const (
	bomUTF8    = "\ufeff"
	bomUTF16LE = "\xff\xfe"
	bomUTF16BE = "\xfe\xff"
	bomUTF32LE = "\xff\xfe\x00\x00"
	bomUTF32BE = "\x00\x00\xfe\xff"
)

// A Format records how a text was saved: its encoding, and whether it started with a
// byte-order mark. The zero Format is UTF-8 without a mark.
type Format struct {
	encoding encoding.Encoding // nil for UTF-8
	hasBOM   bool
}

// normalizer turns every kind of line ending into LF, and removes byte-order marks.
var normalizer = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", bomUTF8, "")

// Clean returns data as valid UTF-8 with LF line endings and no byte-order marks.
// It accepts every encoding that [Decode] does.
func Clean(data []byte) string {
	text, _ := Decode(data)
	return CleanDecoded(text)
}

// CleanDecoded is like [Clean] for all or a part of a text that [Decode] has returned.
// It does not guess the encoding again, which goes wrong on a few characters.
func CleanDecoded(text string) string {
	if !utf8.ValidString(text) {
		text = fixInvalidBytes(text)
	}
	if !strings.Contains(text, "\r") && !strings.Contains(text, bomUTF8) {
		return text
	}
	return normalizer.Replace(text)
}

// Decode returns data as UTF-8 without its leading byte-order mark, and the format that
// data was in. It recognises UTF-8, UTF-16 and UTF-32, and reads anything else as
// Windows-1252. It keeps line endings, and a few invalid bytes in UTF-8, as they are.
func Decode(data []byte) (string, Format) {
	format := Format{encoding: detectEncoding(data)}
	if format.encoding != nil {
		// These decoders replace what they cannot read, and never fail.
		data, _ = format.encoding.NewDecoder().Bytes(data)
	}
	data, format.hasBOM = bytes.CutPrefix(data, []byte(bomUTF8))
	return string(data), format
}

// Encode returns text in the format f, which reverses [Decode]. It returns an error if
// text has a character that the encoding cannot represent.
func (f Format) Encode(text string) ([]byte, error) {
	if f.hasBOM {
		text = bomUTF8 + text
	}
	if f.encoding == nil {
		return []byte(text), nil
	}
	return f.encoding.NewEncoder().Bytes([]byte(text))
}

// detectEncoding returns the most likely encoding of data, or nil for UTF-8.
func detectEncoding(data []byte) encoding.Encoding {
	startsWith := func(bom string) bool { return bytes.HasPrefix(data, []byte(bom)) }
	switch {
	case startsWith(bomUTF32LE):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case startsWith(bomUTF32BE):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case startsWith(bomUTF16LE):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case startsWith(bomUTF16BE):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	if utf16 := detectUTF16WithoutBOM(data); utf16 != nil {
		return utf16
	}
	if utf8.Valid(data) || startsWith(bomUTF8) || isMostlyUTF8(data) {
		return nil
	}
	return charmap.Windows1252
}

// detectUTF16WithoutBOM returns the kind of UTF-16 that data seems to be in, or nil if it
// is not UTF-16. In UTF-16 one byte of every ASCII character is zero, so the text has many
// zeros, and nearly all of them are at even offsets or nearly all are at odd offsets.
func detectUTF16WithoutBOM(data []byte) encoding.Encoding {
	if len(data)%2 != 0 || startsWithASCIIText(data) && utf8.Valid(data) {
		return nil
	}
	sample := data[:min(len(data), 4096)]
	var evenZeros, oddZeros int
	for i, b := range sample {
		switch {
		case b == 0 && i%2 == 0:
			evenZeros++
		case b == 0:
			oddZeros++
		}
	}
	minZeros := len(sample) / 32
	switch {
	case oddZeros > minZeros && oddZeros > 8*evenZeros:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case evenZeros > minZeros && evenZeros > 8*oddZeros:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// startsWithASCIIText reports whether data starts with eight printable ASCII characters. That tells
// a short text with a stray zero byte from UTF-16.
func startsWithASCIIText(data []byte) bool {
	const length = 8
	return len(data) >= length && !slices.ContainsFunc(data[:length], func(b byte) bool { return b < ' ' || b > '~' })
}

// isMostlyUTF8 reports whether data has more multi-byte UTF-8 characters than invalid
// bytes. That is true of a UTF-8 file into which a little Windows-1252 text was pasted.
func isMostlyUTF8(data []byte) bool {
	var multiByte, invalid int
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		data = data[size:]
		switch {
		case size > 1:
			multiByte++
		case r == utf8.RuneError:
			invalid++
		}
	}
	return multiByte > invalid
}

// fixInvalidBytes returns text with each byte that is not valid UTF-8 replaced by the
// character that the byte stands for in Windows-1252.
func fixInvalidBytes(text string) string {
	var out strings.Builder
	for i, r := range text {
		// A real U+FFFD in the text also decodes as RuneError.
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(r)) {
			r = charmap.Windows1252.DecodeByte(text[i])
		}
		out.WriteRune(r)
	}
	return out.String()
}

// Package support is the given code that the exercises share. Use it freely,
// but do not edit it: the grader always uses its own copy.
package support

import (
	"errors"
	"slices"
	"strings"
)

// A Pair is a symbol and its weight: how often the symbol occurs.
type Pair struct {
	Symbol string
	Weight int
}

// A Code is a symbol and the bits that stand for it, such as "0110".
type Code struct {
	Symbol, Bits string
}

// The errors that the exercises return. You may wrap them with fmt.Errorf and %w.
var (
	// ErrBadBit means that a bit is neither 0 nor 1.
	ErrBadBit = errors.New("bad bit")
	// ErrTruncated means that the bits end in the middle of a code.
	ErrTruncated = errors.New("truncated code")
	// ErrUnknownSymbol means that a symbol has no code.
	ErrUnknownSymbol = errors.New("unknown symbol")
	// ErrEmpty means that there is nothing to build a tree from.
	ErrEmpty = errors.New("no symbols")
)

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Words splits text into symbols at white space. Each line break (LF, CRLF or
// CR) is the symbol "\n". Letter case and punctuation stay as they are.
func Words(text string) []string {
	var symbols []string
	for i, line := range strings.Split(lineBreaks.Replace(text), "\n") {
		if i > 0 {
			symbols = append(symbols, "\n")
		}
		symbols = append(symbols, strings.Fields(line)...)
	}
	return symbols
}

// Text joins symbols into a text, with one space between words and none beside
// a "\n". Words(Text(Words(t))) is Words(t).
func Text(symbols []string) string {
	var text strings.Builder
	for i, symbol := range symbols {
		if i > 0 && symbol != "\n" && symbols[i-1] != "\n" {
			text.WriteByte(' ')
		}
		text.WriteString(symbol)
	}
	return text.String()
}

// Insert returns a new slice that holds x and the items of sorted, lightest
// first. sorted must be lightest first already; x goes after its equals.
// The textbook calls this adjoin-set.
func Insert[T interface{ Weight() int }](x T, sorted []T) []T {
	weight := x.Weight()
	at := slices.IndexFunc(sorted, func(item T) bool { return item.Weight() > weight })
	if at < 0 {
		at = len(sorted)
	}
	return slices.Concat(sorted[:at], []T{x}, sorted[at:])
}

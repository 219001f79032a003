// Package support is code that is given to you, for use in every exercise.
// Do not edit it: the grader always uses its own copy.
package support

import (
	"errors"
	"slices"
	"strings"
)

// A Pair is a symbol and its weight. The weight says how often the symbol occurs.
type Pair struct {
	Symbol string
	Weight int
}

// A Code is a symbol and the bits that stand for it, such as "0110".
type Code struct {
	Symbol, Bits string
}

// These are the errors that the exercises return. You may add your own words
// to an error with fmt.Errorf and %w.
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

// lineBreaks turns every kind of line break into "\n".
var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Words splits text into words and line breaks. For example, "Go,  go\ngo" gives
// the four symbols "Go,", "go", "\n" and "go".
//
// Words are separated by white space, which is dropped. Each line break (LF, CRLF
// or CR) becomes the symbol "\n". Letter case and punctuation stay as they are.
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

// Text joins symbols into a text. For example, the symbols "Go,", "go", "\n" and
// "go" give "Go, go\ngo".
//
// Text puts one space between words, and no space next to a "\n". If the symbols
// came from Words, then calling Words on the result gives the same symbols again.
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

// Insert returns a new slice that holds x and the items of sorted, lightest first.
// The items may be of any type that has a Weight method, such as *leaf.Tree.
//
// sorted must already be lightest first, and Insert does not change it. If some
// items have the same weight as x, x goes after them.
// The textbook calls this function adjoin-set.
func Insert[T interface{ Weight() int }](x T, sorted []T) []T {
	weight := x.Weight()
	at := slices.IndexFunc(sorted, func(item T) bool { return item.Weight() > weight })
	if at < 0 {
		at = len(sorted)
	}
	return slices.Concat(sorted[:at], []T{x}, sorted[at:])
}

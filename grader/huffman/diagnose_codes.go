package huffman

import (
	"math/big"
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// This file diagnoses the functions that list, write or read codes. It works out what
// each mistake would give on the trial's input, and compares that with the trial's outcome.

// reverseBits returns bits in reverse order.
func reverseBits(bits string) string {
	reversed := []byte(bits)
	slices.Reverse(reversed)
	return string(reversed)
}

// invertBits returns bits with each 0 changed to 1, and each 1 changed to 0.
func invertBits(bits string) string { return strings.NewReplacer("0", "1", "1", "0").Replace(bits) }

// changeCodes returns the codes with change applied to the bits of each code. The code of a tree of
// one leaf stays as it is, because that code does not come from a step to the left or the right.
func changeCodes(codes []code, change func(bits string) string) []code {
	if len(codes) == 1 {
		return codes
	}
	return mapSlice(codes, func(c code) code { return code{c.Symbol, change(c.Bits)} })
}

// sortedBySymbol returns a copy of the codes, sorted by symbol.
func sortedBySymbol(codes []code) []code {
	return slices.SortedFunc(slices.Values(codes), func(a, b code) int { return strings.Compare(a.Symbol, b.Symbol) })
}

// codeTableEvidence returns evidence of whether reversing the codes or swapping 0 and 1 fits a trial of
// Encodings.
func codeTableEvidence(t kit.Trial) evidence {
	got := kit.As[[]code](t.Got[0])
	want := kit.As[*tree](t.Args[0]).codes()
	fits := func(change func(string) string) bool {
		changed := changeCodes(want, change)
		if slices.Equal(changed, want) {
			return t.Passed
		}
		return slices.Equal(sortedBySymbol(got), sortedBySymbol(changed))
	}
	return evidence{codesReversed: fits(reverseBits), bitsSwapped: fits(invertBits)}
}

// encoderEvidence returns evidence of which known mistakes fit a trial of a function that encodes a symbol, a
// message or a text.
func encoderEvidence(t kit.Trial) evidence {
	codes, message := encoderInput(t)
	known := map[string]bool{}
	for _, c := range codes {
		known[c.Symbol] = true
	}
	// fits reports whether the outcome is the right one for these codes and this message.
	fits := func(codes []code, message []string) bool {
		if slices.ContainsFunc(message, func(symbol string) bool { return !known[symbol] }) {
			return t.GotError == errNameUnknownSymbol
		}
		return encoderReturned(t, encodeMessage(codes, message))
	}
	knownBits := encodeMessage(codes, message)
	e := evidence{
		codesReversed:  fits(changeCodes(codes, reverseBits), message),
		bitsSwapped:    fits(changeCodes(codes, invertBits), message),
		unknownSkipped: encoderReturned(t, knownBits),
	}
	if t.Func != fnEncodeSymbol {
		e[lastDropped] = fits(codes, withoutLast(message))
		e[lineBreaksLost] = fits(codes, withoutLineBreaks(message))
	}
	if t.Func == fnBitEncode {
		if involvesError(t) {
			e[zerosLost] = t.WantError != "" && t.Passed
		} else {
			e[zerosLost] = lacksLeadingOne(kit.As[*big.Int](t.Got[0]), knownBits)
		}
	}
	return e
}

// encoderReturned reports whether the trial returned these bits and no error.
// For BitEncode, the bits must be packed into a number.
func encoderReturned(t kit.Trial, bits string) bool {
	switch {
	case t.GotError != "":
		return false
	case t.Func == fnBitEncode:
		return packBits(bits).Cmp(kit.As[*big.Int](t.Got[0])) == 0
	}
	return bits == kit.As[string](t.Got[0])
}

// A decoding is the outcome of reading codes from the front of some bits.
type decoding struct {
	symbols []string // the symbols that were read before any error
	rest    string   // the bits that were not read
	errName string   // the name of the error that stopped the reading, or ""
}

// decodeFirst reads one code from the front of bits. If no code is there, it reads nothing, and the result
// names the error: ErrTruncated if bits is empty or only the start of a code, and otherwise ErrBadBit.
func decodeFirst(codes []code, bits string) decoding {
	for _, c := range codes {
		if rest, ok := strings.CutPrefix(bits, c.Bits); ok {
			return decoding{symbols: []string{c.Symbol}, rest: rest}
		}
	}
	if slices.ContainsFunc(codes, func(c code) bool { return strings.HasPrefix(c.Bits, bits) }) {
		return decoding{rest: bits, errName: errNameTruncated}
	}
	return decoding{rest: bits, errName: errNameBadBit}
}

// decodeAll reads codes from bits until no bits are left or there is an error.
func decodeAll(codes []code, bits string) decoding {
	all := decoding{rest: bits}
	for all.rest != "" && all.errName == "" {
		next := decodeFirst(codes, all.rest)
		all = decoding{append(all.symbols, next.symbols...), next.rest, next.errName}
	}
	return all
}

// decoderEvidence returns evidence of which known mistakes fit a trial of a function that decodes a symbol, a
// message or a text.
func decoderEvidence(t kit.Trial) evidence {
	codes := kit.As[*tree](t.Args[0]).codes()
	var bits string
	if t.Func == fnBitDecode {
		bits = unpackBits(kit.As[*big.Int](t.Args[1]))
	} else {
		bits = kit.As[string](t.Args[1])
	}
	decode := decodeAll
	if t.Func == fnDecodeOne {
		decode = decodeFirst
	}
	want := decode(codes, bits)

	e := evidence{
		bitsSwapped:   decoderReturned(t, decode(changeCodes(codes, invertBits), bits)),
		cutOffIgnored: t.Passed,
	}
	if want.errName == errNameTruncated {
		// A student who makes this mistake often has a separate, right check for no bits at all.
		passedOnNoBits := bits == "" && t.Passed
		e[cutOffIgnored] = decoderReturned(t, decoding{symbols: want.symbols, rest: want.rest}) || passedOnNoBits
	}
	if t.Func != fnDecodeOne {
		// A tree of one leaf is often handled by separate code, which need not drop a symbol.
		passedOnOneLeaf := len(codes) == 1 && t.Passed
		dropped := decoding{withoutLast(want.symbols), want.rest, want.errName}
		e[lastDropped] = decoderReturned(t, dropped) || passedOnOneLeaf
		e[lineBreaksLost] = decoderReturned(t, decoding{withoutLineBreaks(want.symbols), want.rest, want.errName})
	}
	return e
}

// decoderReturned reports whether the outcome of the trial is d. If either has an error, only the errors
// are compared. For DecodeOne, a d with no symbol and no error matches any outcome that has no error.
func decoderReturned(t kit.Trial, d decoding) bool {
	if d.errName != "" || t.GotError != "" {
		return d.errName == t.GotError
	}
	switch t.Func {
	case fnDecodeOne:
		if len(d.symbols) == 0 {
			return true
		}
		return kit.As[string](t.Got[0]) == d.symbols[0] && kit.As[string](t.Got[1]) == d.rest
	case fnDecode:
		return slices.Equal(kit.As[[]string](t.Got[0]), d.symbols)
	}
	return kit.As[string](t.Got[0]) == joinWords(d.symbols)
}

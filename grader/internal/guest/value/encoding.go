package value

import "errors"

// ErrMalformed reports bytes that are not the encoding of a [Value] within the limits.
var ErrMalformed = errors.New("malformed value")

// Append adds the encoding of v to b, and returns the extended slice.
//
// The encoding is one byte for the kind, then the text if the kind has text, then the
// items if the kind has items. Text and items each start with their length, as a varint.
func (v Value) Append(b []byte) []byte { return v.appendTo(b) }

// appendTo implements [Value.Append]. It takes a pointer to avoid copying each nested Value.
func (v *Value) appendTo(b []byte) []byte {
	b = append(b, byte(v.Kind))
	if v.Kind == Atom || v.Kind == Ref || v.Kind == Record {
		b = appendLength(b, len(v.Text))
		b = append(b, v.Text...)
	}
	if v.Kind == List || v.Kind == Record {
		b = appendLength(b, len(v.Items))
		for i := range v.Items {
			b = v.Items[i].appendTo(b)
		}
	}
	return b
}

// appendLength adds n to b as a varint: seven bits in each byte, lowest first, with
// the top bit set in every byte but the last.
func appendLength(b []byte, n int) []byte {
	for ; n >= 0x80; n >>= 7 {
		b = append(b, byte(n)|0x80)
	}
	return append(b, byte(n))
}

const (
	// maxEncodedDepth is how deeply an encoded Value may be nested. It leaves room for
	// the lists of the message that carries a converted Go value.
	maxEncodedDepth = maxDepth + 8
	// maxLengthBytes is how many bytes the varint of a length may take.
	maxLengthBytes = 4
)

// Parse decodes the one Value that [Value.Append] wrote as b, or returns [ErrMalformed].
//
// The bytes may come from a student's process, so Parse trusts nothing in them. It refuses
// more items than fit in limit bytes, which keeps the memory for them in proportion to limit.
func Parse(b []byte, limit int) (Value, error) {
	p := parser{rest: string(b), itemsLeft: limit / nodeCost}
	var v Value
	p.readValue(&v, 0)
	if p.failed || p.rest != "" {
		return Value{}, ErrMalformed
	}
	return v, nil
}

// A parser holds the state of one call of [Parse]. On bad input its methods set failed,
// and what they return or store means nothing.
type parser struct {
	rest      string // the input that has not been read
	itemsLeft int    // how many more items the limit allows
	failed    bool
}

// readValue decodes the next Value, which is nested depth levels deep, into v.
func (p *parser) readValue(v *Value, depth int) {
	v.Kind = Kind(p.readByte())
	if p.failed || v.Kind > Ref || depth > maxEncodedDepth {
		p.failed = true
		return
	}
	if v.Kind == Atom || v.Kind == Ref || v.Kind == Record {
		v.Text = p.readText()
	}
	if v.Kind != List && v.Kind != Record {
		return
	}
	count := p.readLength()
	p.itemsLeft -= count
	if p.itemsLeft < 0 {
		p.failed = true
		return
	}
	v.Items = make([]Value, count)
	for i := 0; i < count && !p.failed; i++ {
		p.readValue(&v.Items[i], depth+1)
	}
}

// readByte returns the next byte. It fails at the end of the input.
func (p *parser) readByte() byte {
	if p.rest == "" {
		p.failed = true
		return 0
	}
	b := p.rest[0]
	p.rest = p.rest[1:]
	return b
}

// readLength returns the next varint. It fails and returns 0 if that number is greater than
// the number of bytes left, since each item and each byte of text takes at least one.
func (p *parser) readLength() int {
	n := 0
	for i := range maxLengthBytes {
		b := p.readByte()
		n |= int(b&0x7f) << (7 * i)
		if b < 0x80 && n <= len(p.rest) {
			return n
		}
	}
	p.failed = true
	return 0
}

// readText returns the next text, which is a length followed by that many bytes.
func (p *parser) readText() string {
	n := p.readLength()
	text := p.rest[:n]
	p.rest = p.rest[n:]
	return text
}

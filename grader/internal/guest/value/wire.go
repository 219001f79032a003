package value

import (
	"errors"
)

// ErrMalformed reports bytes that Append did not write.
var ErrMalformed = errors.New("malformed value")

// Append adds the encoding of v to b: the kind, a count, then the parts.
func (v Value) Append(b []byte) []byte { return v.appendTo(b) }

func (v *Value) appendTo(b []byte) []byte {
	b = append(b, byte(v.Kind))
	switch v.Kind {
	case Atom, Ref:
		b = appendText(b, v.Text)
	case List, Record:
		if v.Kind == Record {
			b = appendText(b, v.Text)
		}
		b = appendCount(b, len(v.Items))
		for i := range v.Items {
			b = v.Items[i].appendTo(b)
		}
	}
	return b
}

func appendText(b []byte, s string) []byte { return append(appendCount(b, len(s)), s...) }

func appendCount(b []byte, n int) []byte {
	for ; n >= 0x80; n >>= 7 {
		b = append(b, byte(n)|0x80)
	}
	return append(b, byte(n))
}

// Parse decodes what Append wrote. The bytes may come from a student's process,
// so it trusts nothing and allocates in proportion to limit at most.
func Parse(b []byte, limit int) (Value, error) {
	p := parser{rest: string(b), nodes: limit / nodeCost}
	var v Value
	p.value(&v, 0)
	if p.failed || p.rest != "" {
		return Value{}, ErrMalformed
	}
	return v, nil
}

type parser struct {
	rest   string
	nodes  int
	failed bool
}

func (p *parser) value(v *Value, depth int) {
	v.Kind = Kind(p.byte())
	if v.Kind > Ref || depth > maxDepth+8 {
		p.failed = true
	}
	switch {
	case p.failed, v.Kind == Nil:
	case v.Kind == Atom, v.Kind == Ref:
		v.Text = p.text()
	default:
		if v.Kind == Record {
			v.Text = p.text()
		}
		n := p.count()
		p.nodes -= n
		if p.nodes < 0 {
			p.failed = true
			break
		}
		v.Items = make([]Value, n)
		for i := 0; i < n && !p.failed; i++ {
			p.value(&v.Items[i], depth+1)
		}
	}
}

func (p *parser) byte() byte {
	if p.rest == "" {
		p.failed = true
		return 0
	}
	b := p.rest[0]
	p.rest = p.rest[1:]
	return b
}

// count reads a length, which can never exceed the bytes that are left.
func (p *parser) count() int {
	n := 0
	for shift := 0; shift <= 21; shift += 7 {
		b := p.byte()
		n |= int(b&0x7f) << shift
		if b < 0x80 && n <= len(p.rest) {
			return n
		}
	}
	p.failed = true
	return 0
}

func (p *parser) text() string {
	n := p.count()
	text := p.rest[:n]
	p.rest = p.rest[n:]
	return text
}

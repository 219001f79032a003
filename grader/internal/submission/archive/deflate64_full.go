package archive

import (
	"bufio"
	"errors"
	"io"
)

// An inflater reads Deflate64, which Windows uses for large zips and no Go library reads.
// It is RFC 1951 with a window of 64 KiB, two more distances, and 16 extra bits for length 285.
type inflater struct {
	in         *bufio.Reader
	bits, held uint
	err        error

	out    []byte // the window, and then what has not been read
	unread int    // where that starts

	stored             int // bytes left of a block that is not compressed
	lengths, distances *code
	last               bool
}

const window = 64 << 10

var errInflate = errors.New("its Deflate64 data is damaged")

func newInflater(r io.Reader) *inflater { return &inflater{in: bufio.NewReader(r)} }

func (f *inflater) Read(p []byte) (int, error) {
	if f.unread == len(f.out) && len(f.out) > 2*window {
		f.out, f.unread = f.out[:copy(f.out, f.out[len(f.out)-window:])], window
	}
	for f.err == nil && len(f.out)-f.unread < min(len(p), window) {
		f.step()
	}
	n := copy(p, f.out[f.unread:])
	if f.unread += n; f.unread < len(f.out) {
		return n, nil
	}
	return n, f.err
}

func (f *inflater) take(n int) int {
	for f.held < uint(n) {
		b, err := f.in.ReadByte()
		if err != nil {
			f.err = errInflate
		}
		f.bits, f.held = f.bits|uint(b)<<f.held, f.held+8
	}
	value := f.bits & (1<<n - 1)
	f.bits, f.held = f.bits>>n, f.held-uint(n)
	return int(value)
}

func (f *inflater) step() {
	switch {
	case f.stored > 0:
		f.out, f.stored = append(f.out, byte(f.take(8))), f.stored-1
	case f.lengths != nil:
		f.token()
	case f.last:
		f.err = io.EOF
	default:
		f.block()
	}
}

func (f *inflater) block() {
	f.last = f.take(1) == 1
	switch f.take(2) {
	case 0:
		f.take(int(f.held))
		if f.stored = f.take(16); f.stored != f.take(16)^0xffff {
			f.err = errInflate
		}
	case 1:
		var widths []int
		for _, run := range [][2]int{{144, 8}, {112, 9}, {24, 7}, {8, 8}, {32, 5}} {
			for range run[0] {
				widths = append(widths, run[1])
			}
		}
		f.lengths, f.distances = newCode(widths[:288]), newCode(widths[288:])
	case 2:
		f.codes()
	default:
		f.err = errInflate
	}
}

// codes reads a block's own two codes, whose widths are written in a third.
func (f *inflater) codes() {
	lengths, distances, given := f.take(5)+257, f.take(5)+1, f.take(4)+4
	third := make([]int, 19)
	for _, symbol := range []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:given] {
		third[symbol] = f.take(3)
	}
	var widths []int
	for c := newCode(third); len(widths) < lengths+distances; {
		width, times := f.symbol(c), 1
		switch {
		case width == 16 && len(widths) > 0:
			width, times = widths[len(widths)-1], 3+f.take(2)
		case width == 17:
			width, times = 0, 3+f.take(3)
		case width == 18:
			width, times = 0, 11+f.take(7)
		case width == 16:
			width, f.err = 0, errInflate
		}
		for range times {
			widths = append(widths, width)
		}
	}
	f.lengths, f.distances = newCode(widths[:lengths]), newCode(widths[lengths:lengths+distances])
}

func (f *inflater) token() {
	// From the 2×group'th symbol on, each group covers twice the range of the one before.
	ranged := func(symbol, group int) int {
		if symbol < 2*group {
			return symbol
		}
		extra := symbol/group - 1
		return (group+symbol%group)<<extra + f.take(extra)
	}
	var length int
	switch symbol := f.symbol(f.lengths); {
	case symbol < 256:
		f.out = append(f.out, byte(symbol))
		return
	case symbol == 256:
		f.lengths = nil
		return
	case symbol < 285:
		length = 3 + ranged(symbol-257, 4)
	case symbol == 285:
		length = 3 + f.take(16)
	}
	distance := 1 + ranged(f.symbol(f.distances), 2)
	if length == 0 || distance > len(f.out) {
		f.err = errInflate
		return
	}
	for range length {
		f.out = append(f.out, f.out[len(f.out)-distance])
	}
}

// A code is a canonical Huffman code: the symbols of each width, in order.
type code [16][]int

func newCode(widths []int) *code {
	c := new(code)
	for symbol, width := range widths {
		c[width] = append(c[width], symbol)
	}
	return c
}

func (f *inflater) symbol(c *code) int {
	at := 0 // among the codes of this width
	for _, symbols := range c[1:] {
		if at = at<<1 | f.take(1); at < len(symbols) {
			return symbols[at]
		}
		at -= len(symbols)
	}
	f.err = errInflate
	return 0
}

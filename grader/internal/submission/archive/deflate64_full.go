package archive

import (
	"bufio"
	"errors"
	"io"
	"slices"
)

// windowSize is how many bytes back a Deflate64 match can reach.
const windowSize = 64 << 10

// The types of block, as a block's header numbers them.
const (
	blockStored       = 0 // not compressed
	blockFixedCodes   = 1 // compressed with the Huffman codes that RFC 1951 defines
	blockDynamicCodes = 2 // compressed with Huffman codes that the block itself defines
)

// The special symbols of the literal code. A symbol below endOfBlock is a literal byte,
// and a symbol above it starts a match by giving the match's length.
const (
	endOfBlock      = 256
	longMatchSymbol = 285 // The length follows in 16 bits.
)

// minMatchLength is the length of the shortest match.
const minMatchLength = 3

var errBadDeflate64 = errors.New("its Deflate64 data is damaged")

// A deflate64Reader decompresses Deflate64, which Windows uses for large zips and no Go
// library reads. Deflate64 is Deflate (RFC 1951) with a window of 64 KiB, two more distance
// symbols, and 16 extra bits after length symbol 285.
//
// The methods that decode do not return errors. They set err, and go on with harmless values.
type deflate64Reader struct {
	input     *bufio.Reader
	bitBuffer uint // bits taken from input and not yet used, with the next bit lowest
	bitCount  uint // how many bits bitBuffer holds
	err       error

	output     []byte // the bytes that a match may copy, followed by those that Read has not returned
	readOffset int    // the index in output of the first byte that Read has not returned

	// The state of the current block.
	storedBytesLeft int          // above zero only inside a stored block
	literalCode     *huffmanCode // for literals and match lengths; nil except inside a compressed block
	distanceCode    *huffmanCode // for match distances
	isFinalBlock    bool
}

// newDeflate64Reader returns a reader of the decompressed content of r.
func newDeflate64Reader(r io.Reader) *deflate64Reader {
	return &deflate64Reader{input: bufio.NewReader(r)}
}

// Read implements [io.Reader].
func (d *deflate64Reader) Read(p []byte) (int, error) {
	if d.readOffset == len(d.output) && len(d.output) > 2*windowSize {
		// Drop the bytes that no match can reach any more.
		copy(d.output, d.output[len(d.output)-windowSize:])
		d.output = d.output[:windowSize]
		d.readOffset = windowSize
	}
	for d.err == nil && len(d.output)-d.readOffset < min(len(p), windowSize) {
		d.decodeNext()
	}
	n := copy(p, d.output[d.readOffset:])
	d.readOffset += n
	if d.readOffset < len(d.output) {
		return n, nil
	}
	return n, d.err
}

// decodeNext decodes the next block header, byte or match. It sets err to [io.EOF] after the final block.
func (d *deflate64Reader) decodeNext() {
	switch {
	case d.storedBytesLeft > 0:
		d.output = append(d.output, byte(d.readBits(8)))
		d.storedBytesLeft--
	case d.literalCode != nil:
		d.decodeLiteralOrMatch()
	case d.isFinalBlock:
		d.err = io.EOF
	default:
		d.readBlockHeader()
	}
}

// readBlockHeader starts the next block.
func (d *deflate64Reader) readBlockHeader() {
	d.isFinalBlock = d.readBits(1) == 1
	switch d.readBits(2) {
	case blockStored:
		d.readBits(int(d.bitCount)) // Skip to the start of the next byte.
		d.storedBytesLeft = d.readBits(16)
		complement := d.readBits(16)
		if d.storedBytesLeft != complement^0xffff {
			d.err = errBadDeflate64
		}
	case blockFixedCodes:
		d.useFixedCodes()
	case blockDynamicCodes:
		d.readDynamicCodes()
	default:
		d.err = errBadDeflate64
	}
}

// useFixedCodes sets the block's two codes to those of RFC 1951, section 3.2.6.
func (d *deflate64Reader) useFixedCodes() {
	repeat := func(codeLength, count int) []int { return slices.Repeat([]int{codeLength}, count) }
	d.literalCode = newHuffmanCode(slices.Concat(repeat(8, 144), repeat(9, 112), repeat(7, 24), repeat(8, 8)))
	d.distanceCode = newHuffmanCode(repeat(5, 32))
}

// codeLengthOrder is the order in which a block's header lists the symbols of the code-length code.
var codeLengthOrder = []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

// readDynamicCodes reads the block's two codes from its header (RFC 1951, section 3.2.7). They
// are given as code lengths, which are themselves compressed with a third code, the code-length code.
func (d *deflate64Reader) readDynamicCodes() {
	literalCount := d.readBits(5) + 257
	distanceCount := d.readBits(5) + 1
	codeLengthCount := d.readBits(4) + 4

	headerLengths := make([]int, len(codeLengthOrder))
	for _, symbol := range codeLengthOrder[:codeLengthCount] {
		headerLengths[symbol] = d.readBits(3)
	}
	lengths := d.readCodeLengths(newHuffmanCode(headerLengths), literalCount+distanceCount)
	d.literalCode = newHuffmanCode(lengths[:literalCount])
	d.distanceCode = newHuffmanCode(lengths[literalCount:])
}

// readCodeLengths reads and returns count code lengths, which are written in codeLengthCode.
func (d *deflate64Reader) readCodeLengths(codeLengthCode *huffmanCode, count int) []int {
	// A symbol below 16 is a code length. These symbols stand for runs of lengths.
	const (
		repeatPrevious = 16
		shortZeroRun   = 17
		longZeroRun    = 18
	)
	var lengths []int
	for len(lengths) < count {
		length := 0
		times := 1
		switch symbol := d.readSymbol(codeLengthCode); {
		case symbol == repeatPrevious && len(lengths) == 0:
			d.err = errBadDeflate64
		case symbol == repeatPrevious:
			length = lengths[len(lengths)-1]
			times = 3 + d.readBits(2)
		case symbol == shortZeroRun:
			times = 3 + d.readBits(3)
		case symbol == longZeroRun:
			times = 11 + d.readBits(7)
		default:
			length = symbol
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	return lengths[:count]
}

// decodeLiteralOrMatch decodes the next item of a compressed block: one literal byte, a match
// that repeats earlier output, or the end of the block.
func (d *deflate64Reader) decodeLiteralOrMatch() {
	length := 0 // It stays zero if the symbol is invalid.
	switch symbol := d.readSymbol(d.literalCode); {
	case symbol < endOfBlock:
		d.output = append(d.output, byte(symbol))
		return
	case symbol == endOfBlock:
		d.literalCode = nil
		return
	case symbol < longMatchSymbol:
		length = minMatchLength + d.readRangeValue(symbol-endOfBlock-1, 4)
	case symbol == longMatchSymbol:
		length = minMatchLength + d.readBits(16)
	}
	distance := 1 + d.readRangeValue(d.readSymbol(d.distanceCode), 2)
	if length == 0 || distance > len(d.output) {
		d.err = errBadDeflate64
		return
	}
	for range length {
		d.output = append(d.output, d.output[len(d.output)-distance])
	}
}

// readRangeValue reads the extra bits after a length or distance symbol, and returns the value
// that they give together, counting from zero. The first 2×groupSize symbols stand for themselves.
// After those, each group of groupSize symbols has one more extra bit than the group before.
func (d *deflate64Reader) readRangeValue(symbol, groupSize int) int {
	if symbol < 2*groupSize {
		return symbol
	}
	extraBits := symbol/groupSize - 1
	rangeStart := (groupSize + symbol%groupSize) << extraBits
	return rangeStart + d.readBits(extraBits)
}

// readBits reads an n-bit number, lowest bit first. It sets err if the input ends.
func (d *deflate64Reader) readBits(n int) int {
	for d.bitCount < uint(n) {
		b, err := d.input.ReadByte()
		if err != nil {
			d.err = errBadDeflate64
		}
		d.bitBuffer |= uint(b) << d.bitCount
		d.bitCount += 8
	}
	value := d.bitBuffer & (1<<n - 1)
	d.bitBuffer >>= n
	d.bitCount -= uint(n)
	return int(value)
}

// readSymbol reads one symbol of code. It sets err and returns 0 if the bits match no symbol.
func (d *deflate64Reader) readSymbol(code *huffmanCode) int {
	index := 0 // the position of the bits read so far among the codes of their length
	for _, symbols := range code[1:] {
		index = index<<1 | d.readBits(1)
		if index < len(symbols) {
			return symbols[index]
		}
		index -= len(symbols)
	}
	d.err = errBadDeflate64
	return 0
}

// A huffmanCode is a canonical Huffman code. Element n lists, in increasing order, the
// symbols whose codes are n bits long. Element 0 lists the symbols that are not used.
type huffmanCode [16][]int

// newHuffmanCode returns the code in which each symbol i is codeLengths[i] bits long.
func newHuffmanCode(codeLengths []int) *huffmanCode {
	code := new(huffmanCode)
	for symbol, length := range codeLengths {
		code[length] = append(code[length], symbol)
	}
	return code
}

package archive

import (
	"compress/bzip2"
	"io"
)

// The numbers by which a zip names these compression methods.
const (
	methodDeflate64 = 9
	methodBzip2     = 12
)

func init() {
	extraDecompressors[methodDeflate64] = func(r io.Reader) io.ReadCloser { return io.NopCloser(newDeflate64Reader(r)) }
	extraDecompressors[methodBzip2] = func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) }
}

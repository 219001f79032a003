package archive

import (
	"bytes"
	"compress/flate"
	"io"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

// No input may make the reader panic. Deflate data without a match of 258 bytes is also
// valid Deflate64, so the reader must decompress any short text that compress/flate wrote.
func FuzzDeflate64(f *testing.F) {
	f.Add([]byte("to be or not to be, that is the question"))
	f.Add(bytes.Repeat([]byte("abc"), 80))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = io.CopyN(io.Discard, newDeflate64Reader(bytes.NewReader(data)), 1<<20)
		data = data[:min(len(data), 250)]
		for _, level := range []int{flate.NoCompression, flate.HuffmanOnly, flate.BestCompression} {
			var packed bytes.Buffer
			w, _ := flate.NewWriter(&packed, level)
			_, _ = w.Write(data)
			require.NoError(t, w.Close())
			require.NoError(t, iotest.TestReader(newDeflate64Reader(&packed), data))
		}
	})
}

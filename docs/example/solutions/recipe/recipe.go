// Package recipe hides the baker's notes in a recipe.
package recipe

import "io"

// Public returns a reader of src's text without its notes. A note runs from a
// '[' to the next ']', both included, or else to the end of the text. Notes do
// not nest, and a ']' outside a note is ordinary text.
//
// src may deliver any number of bytes at a time, and may return its last bytes
// together with an error. The reader delivers all the text that came before an
// error, and then that same error. It works with a buffer of any size, and
// returns 0 with a nil error only if src does.
func Public(src io.Reader) io.Reader {
	return &filter{src: src}
}

type filter struct {
	src    io.Reader
	inNote bool
}

func (f *filter) Read(p []byte) (int, error) {
	for {
		n, err := f.src.Read(p)
		kept := p[:0]
		for _, b := range p[:n] {
			if f.inNote || b == '[' {
				f.inNote = b != ']'
			} else {
				kept = append(kept, b)
			}
		}
		// Read on if all that came was part of a note.
		if len(kept) > 0 || n == 0 || err != nil {
			return len(kept), err
		}
	}
}

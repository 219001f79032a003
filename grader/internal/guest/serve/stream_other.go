//go:build !linux

package serve

import (
	"io"
	"os"
)

// openStream returns the quickest way that this system has to read and write f.
func openStream(f *os.File) io.ReadWriter { return f }

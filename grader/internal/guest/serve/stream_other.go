//go:build !linux

package serve

import (
	"io"
	"os"
)

func open(f *os.File) io.ReadWriter { return f }

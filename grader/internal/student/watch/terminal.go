package watch

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// A terminal shows one screen at a time and reads single keys. If the output is
// not a terminal, screens follow one another.
type terminal struct {
	out     io.Writer
	clears  bool
	raw     bool
	keys    chan byte
	restore func()
}

func openTerminal(out io.Writer) *terminal {
	t := &terminal{out: out, clears: term.IsTerminal(int(os.Stdout.Fd())), keys: make(chan byte), restore: func() {}}
	if before, err := term.MakeRaw(int(os.Stdin.Fd())); err == nil {
		t.raw, t.restore = true, func() { _ = term.Restore(int(os.Stdin.Fd()), before) }
	}
	go func() {
		for key := make([]byte, 1); ; t.keys <- key[0] {
			if _, err := io.ReadFull(os.Stdin, key); err != nil {
				return
			}
		}
	}()
	return t
}

func (t *terminal) show(screen string) error {
	if t.raw && t.clears {
		screen = strings.ReplaceAll(screen, "\n", "\r\n")
	}
	separator := "\n"
	if t.clears {
		separator = "\x1b[H\x1b[2J"
	}
	_, err := io.WriteString(t.out, separator+screen)
	return err
}

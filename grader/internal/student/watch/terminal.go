package watch

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// clearScreen is the escape sequence that moves the cursor to the top left and erases the screen.
const clearScreen = "\x1b[H\x1b[2J"

// A terminal shows one screen at a time and reads single keys. If the output is not a
// real terminal, the screens follow one another.
type terminal struct {
	out      io.Writer
	canClear bool        // standard output is a real terminal
	raw      bool        // standard input is a real terminal, and is in raw mode
	keys     <-chan byte // delivers each byte of standard input
	restore  func()      // leaves raw mode; it may be called more than once
}

// openTerminal returns a terminal that writes to out, which must lead to standard output.
// It puts standard input in raw mode if it can, so that a key arrives without Enter.
// The caller must call the terminal's restore function.
func openTerminal(out io.Writer) *terminal {
	t := &terminal{out: out, canClear: term.IsTerminal(int(os.Stdout.Fd())), restore: func() {}}
	stdin := int(os.Stdin.Fd())
	if previous, err := term.MakeRaw(stdin); err == nil {
		t.raw = true
		t.restore = func() { _ = term.Restore(stdin, previous) }
	}
	t.keys = readKeys(os.Stdin)
	return t
}

// readKeys returns a channel that delivers each byte of in. The channel stays open when
// in ends, so that watching goes on without a keyboard.
func readKeys(in io.Reader) <-chan byte {
	keys := make(chan byte)
	go func() {
		buffer := make([]byte, 1)
		for {
			if _, err := io.ReadFull(in, buffer); err != nil {
				return
			}
			keys <- buffer[0]
		}
	}()
	return keys
}

// show replaces the previous screen with screen. If the output cannot be cleared, show
// writes an empty line and then screen.
func (t *terminal) show(screen string) error {
	separator := "\n"
	if t.canClear {
		separator = clearScreen
		if t.raw {
			// In raw mode, a line feed does not return the cursor to the start of the line.
			screen = strings.ReplaceAll(screen, "\n", "\r\n")
		}
	}
	_, err := io.WriteString(t.out, separator+screen)
	return err
}

// Package console writes a command's messages and progress to the user's terminal.
package console

import (
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/fatih/color"
	"golang.org/x/term"

	"example.com/huffgrade/grader/internal/report/plain"
)

// A Console is the pair of output streams that a command writes to.
type Console struct {
	Out           io.Writer // receives results
	Err           io.Writer // receives progress, warnings and errors
	Color         bool      // text that is written to Out may use colors
	ErrIsTerminal bool      // Err is a terminal, so text on it can be redrawn and erased
}

// Standard returns a console for this process's standard output and standard error.
// colorMode is the value of the --color flag: "auto", "always" or "never".
func Standard(colorMode string) Console {
	return Console{
		Out:           color.Output,
		Err:           color.Error,
		Color:         colorMode == "always" || colorMode == "auto" && stdoutAcceptsColor(),
		ErrIsTerminal: term.IsTerminal(int(os.Stderr.Fd())),
	}
}

// stdoutAcceptsColor reports whether standard output is a terminal that can show colors,
// and the user has not turned them off with NO_COLOR.
func stdoutAcceptsColor() bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(os.Stdout.Fd()))
}

// TerminalSize returns the size of the terminal on standard output. If there is no terminal, it returns the
// values of the environment variables COLUMNS and LINES, with 0 for one that is not a positive number.
func TerminalSize() (columns, rows int) {
	columns, rows, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil {
		columns, _ = strconv.Atoi(os.Getenv("COLUMNS"))
		rows, _ = strconv.Atoi(os.Getenv("LINES"))
	}
	return max(0, columns), max(0, rows)
}

// Printf formats a message, escapes its control characters, and writes it to Out with a line break.
func (c Console) Printf(format string, args ...any) {
	_, _ = fmt.Fprintln(c.Out, plain.Escape(fmt.Sprintf(format, args...)))
}

// Logf is like Printf, but writes to Err. It is for progress, warnings and errors.
func (c Console) Logf(format string, args ...any) {
	_, _ = fmt.Fprintln(c.Err, plain.Escape(fmt.Sprintf(format, args...)))
}

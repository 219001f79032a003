// Package console is how a command talks to the person who ran it.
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

// A Console is a command's two streams of output.
type Console struct {
	Out, Err io.Writer
	Color    bool // for Out
	Terminal bool // Err is one, so it can show a progress bar
}

// Standard returns the process's own streams. colors is auto, always or never.
func Standard(colors string) Console {
	suits := os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(os.Stdout.Fd()))
	return Console{
		Out: color.Output, Err: color.Error,
		Color: colors == "always" || colors == "auto" && suits, Terminal: term.IsTerminal(int(os.Stderr.Fd())),
	}
}

// Size returns that of the terminal, or else what COLUMNS and LINES say, or else zeros.
func Size() (columns, rows int) {
	columns, rows, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil {
		columns, _ = strconv.Atoi(os.Getenv("COLUMNS"))
		rows, _ = strconv.Atoi(os.Getenv("LINES"))
	}
	return max(0, columns), max(0, rows)
}

// Printf writes a line of results.
func (c Console) Printf(format string, args ...any) {
	_, _ = fmt.Fprintln(c.Out, plain.Escape(fmt.Sprintf(format, args...)))
}

// Logf writes a line of progress or trouble.
func (c Console) Logf(format string, args ...any) {
	_, _ = fmt.Fprintln(c.Err, plain.Escape(fmt.Sprintf(format, args...)))
}

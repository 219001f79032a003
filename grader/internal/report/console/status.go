package console

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"time"

	"example.com/huffgrade/grader/internal/report/plain"
)

// ShowActivity tells the user, on Err, that Go's standard library is being compiled, and adds
// a dot every second until done is called. It writes nothing if done is called within a second.
func (c Console) ShowActivity() (done func()) {
	stop := make(chan struct{})
	var printer sync.WaitGroup
	printer.Go(func() { c.printActivity(stop) })
	return func() {
		close(stop)
		printer.Wait()
	}
}

// printActivity writes the message and the dots of [Console.ShowActivity] until stop is closed.
func (c Console) printActivity(stop <-chan struct{}) {
	if !waitOneSecond(stop) {
		return
	}
	_, _ = io.WriteString(c.Err, "Compiling Go's standard library, which happens only once ")
	for waitOneSecond(stop) {
		_, _ = io.WriteString(c.Err, ".")
	}
	_, _ = io.WriteString(c.Err, " done\r\n")
}

// waitOneSecond returns true after a second, or false as soon as stop is closed.
func waitOneSecond(stop <-chan struct{}) bool {
	select {
	case <-time.After(time.Second):
		return true
	case <-stop:
		return false
	}
}

// statusDelay is how long a delayed status waits before it appears. The rest of a check
// takes less time than this, unless the student's code runs into a limit.
const statusDelay = 400 * time.Millisecond

// DelayedStatus returns two functions that manage a temporary message on Err.
//
// show writes text after a short delay, unless done has been called by then. done erases
// the text from a terminal, or follows it with a blank line if it cannot be erased. The
// caller must call done before it writes anything else.
func (c Console) DelayedStatus() (show func(text string), done func()) {
	status := &delayedStatus{console: c}
	return status.show, status.finish
}

// A delayedStatus is the state that the two functions of [Console.DelayedStatus] share.
type delayedStatus struct {
	console Console

	mu       sync.Mutex // guards the fields below, and writes to the console
	shown    string     // the text that has been written, if any
	finished bool
}

// show writes text after statusDelay, unless the status is finished by then. It does not block.
func (s *delayedStatus) show(text string) {
	time.AfterFunc(statusDelay, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if !s.finished {
			s.shown = text
			_, _ = io.WriteString(s.console.Err, text)
		}
	})
}

// finish cancels any text that has not appeared yet. It erases the text that has, or follows that text with a
// blank line if it cannot be erased.
func (s *delayedStatus) finish() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.finished = true
	if s.shown != "" {
		columns, rows := TerminalSize()
		s.console.erase(s.shown, columns, rows)
	}
}

// colorCode matches an ANSI escape sequence that sets a color or a style, and takes no columns.
var colorCode = regexp.MustCompile(`\x1b\[[\d;]*m`)

// erase removes text, which was the last thing written to Err, from a terminal of the given size.
// If Err is not a terminal, or the text has scrolled off its top, erase writes a line break instead.
func (c Console) erase(text string, columns, rows int) {
	height := 0
	for line := range strings.Lines(colorCode.ReplaceAllString(text, "")) {
		width := plain.Width(strings.TrimSuffix(line, "\n"))
		height += 1 + max(0, width-1)/max(1, columns)
	}
	if !c.ErrIsTerminal || height == 0 || height >= rows {
		_, _ = io.WriteString(c.Err, "\n")
		return
	}
	// Move the cursor up, and clear the screen from there down.
	_, _ = fmt.Fprintf(c.Err, "\x1b[%dA\x1b[J", height)
}

package worker

import (
	"bytes"
	"io"
	"strings"

	"example.com/huffgrade/grader/internal/guest/call"
)

const (
	crashBytes = 32 << 10 // of the runtime's last words
	// A call that never ends and has printed this much is reported as a flood.
	chattyBytes = 64 << 10
)

// A printing is what was printed during one call.
type printing struct {
	head    []byte
	total   int
	crash   []byte // from the first thing that looked like the runtime's report
	crashAt int
}

// output follows a worker's standard error.
type output struct {
	ended   chan printing // one for each call that ends; closed at the end of the stream
	flooded chan struct{}
	last    printing // what followed the last call; set before ended is closed
}

func watchOutput(r io.Reader, token string, limit int) *output {
	o := &output{ended: make(chan printing), flooded: make(chan struct{}, 1)}
	go func() {
		defer close(o.ended)
		buffer, held := make([]byte, 16<<10), 0
		for {
			n, err := r.Read(buffer[held:])
			rest := buffer[:held+n]
			for {
				before, after, found := bytes.Cut(rest, []byte(token))
				if !found {
					break
				}
				o.last.add(before)
				o.ended <- o.last
				o.last, rest = printing{}, after
			}
			// The start of a token may be waiting for its end.
			held = 0
			if i := bytes.LastIndexByte(rest, token[0]); err == nil && i >= 0 && strings.HasPrefix(token, string(rest[i:])) {
				held = len(rest) - i
			}
			o.last.add(rest[:len(rest)-held])
			copy(buffer, rest[len(rest)-held:])
			if o.last.size() > limit && len(o.flooded) == 0 {
				o.flooded <- struct{}{}
			}
			if err != nil {
				return
			}
		}
	}()
	return o
}

// drain waits for the end of the stream, and returns the current call's part.
func (o *output) drain() printing {
	first, ok := <-o.ended
	for range o.ended {
		continue // lets the reader finish
	}
	if !ok {
		return o.last
	}
	return first
}

var crashMarks = []string{"panic: ", "fatal error: ", "runtime: goroutine stack", "runtime: out of memory", "runtime: program exceeds", "SIGQUIT: ", "SIGSEGV: "}

func (p *printing) add(b []byte) {
	p.head = append(p.head, b[:min(len(b), call.MaxShownOutput-len(p.head))]...)
	from := 0
	if p.crash == nil {
		from = len(b)
		for _, mark := range crashMarks {
			if i := bytes.Index(b, []byte(mark)); i >= 0 {
				from = min(from, i)
			}
		}
		p.crashAt = p.total + from
	}
	p.crash = append(p.crash, b[from:min(len(b), from+crashBytes-len(p.crash))]...)
	p.total += len(b)
}

// size leaves out a crash report, which is long when there are many goroutines.
func (p *printing) size() int {
	if bytes.Contains(p.crash, []byte("\ngoroutine ")) {
		return p.crashAt
	}
	return p.total
}

// addTo completes an outcome with what was printed on the way to it.
func (p printing) addTo(outcome call.Outcome, limit int) call.Outcome {
	endless := outcome.Fault == call.Steps || outcome.Fault == call.Clock
	if p.total > limit || endless && p.total > chattyBytes {
		outcome.Fault = call.Output
	}
	outcome.Printed = string(p.head)
	if p.total > len(p.head) {
		outcome.Printed += "\n… and more"
	}
	return outcome
}

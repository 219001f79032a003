package worker

import (
	"bytes"
	"io"
	"strings"

	"example.com/huffgrade/grader/internal/guest/call"
)

const (
	// maxCrashBytes is how much of the runtime's crash report is kept.
	maxCrashBytes = 32 << 10
	// floodBytes is how much a call that never ends must have printed for its fault
	// to be reported as too much output.
	floodBytes = 64 << 10
)

// A callOutput is what a worker printed during one call.
type callOutput struct {
	head  []byte // the first bytes, which a report can show
	total int    // how many bytes there were in all
	// crash starts at the first text that looks like the runtime's crash report, and
	// crashOffset is how many bytes came before that text.
	crash       []byte
	crashOffset int
}

// An outputReader reads a worker's standard error, and splits it into the output of each call.
type outputReader struct {
	completed chan callOutput // gets one value for each call that ends, and is closed when the stream ends
	overLimit chan struct{}   // gets a value when a call has printed too much
	current   callOutput      // the output since the last call ended; safe to read once completed is closed
}

// readOutput starts reading r, in which token ends the output of each call. One call may print limit bytes.
func readOutput(r io.Reader, token string, limit int) *outputReader {
	o := &outputReader{completed: make(chan callOutput), overLimit: make(chan struct{}, 1)}
	go o.run(r, token, limit)
	return o
}

// run reads r until it ends.
func (o *outputReader) run(r io.Reader, token string, limit int) {
	defer close(o.completed)
	buffer := make([]byte, 16<<10)
	pending := 0 // the bytes at the start of buffer, which may be the start of a token
	for {
		n, err := r.Read(buffer[pending:])
		rest := o.completeCalls(buffer[:pending+n], token)
		pending = 0
		i := bytes.LastIndexByte(rest, token[0])
		if err == nil && i >= 0 && strings.HasPrefix(token, string(rest[i:])) {
			pending = len(rest) - i
		}
		o.current.add(rest[:len(rest)-pending])
		copy(buffer, rest[len(rest)-pending:])
		if o.current.sizeWithoutCrash() > limit && len(o.overLimit) == 0 {
			o.overLimit <- struct{}{}
		}
		if err != nil {
			return
		}
	}
}

// completeCalls sends a call's output for each token in data, and returns what follows the last token.
func (o *outputReader) completeCalls(data []byte, token string) []byte {
	for {
		before, after, found := bytes.Cut(data, []byte(token))
		if !found {
			return data
		}
		o.current.add(before)
		o.completed <- o.current
		o.current = callOutput{}
		data = after
	}
}

// drain waits for the stream to end, and returns the output of the call that was in progress.
func (o *outputReader) drain() callOutput {
	first, ended := <-o.completed
	for range o.completed {
		continue // Emptying the channel lets run finish.
	}
	if !ended {
		return o.current
	}
	return first
}

// crashPrefixes are the ways in which the runtime's crash reports begin.
var crashPrefixes = []string{
	"panic: ", "fatal error: ", "SIGQUIT: ", "SIGSEGV: ",
	"runtime: goroutine stack", "runtime: out of memory", "runtime: program exceeds", "runtime: failed to create",
}

// add records more of the call's output.
func (o *callOutput) add(data []byte) {
	o.head = append(o.head, data[:min(len(data), call.MaxShownOutput-len(o.head))]...)
	crashStart := 0
	if o.crash == nil {
		crashStart = len(data)
		for _, prefix := range crashPrefixes {
			if i := bytes.Index(data, []byte(prefix)); i >= 0 {
				crashStart = min(crashStart, i)
			}
		}
		o.crashOffset = o.total + crashStart
	}
	o.crash = append(o.crash, data[crashStart:min(len(data), crashStart+maxCrashBytes-len(o.crash))]...)
	o.total += len(data)
}

// sizeWithoutCrash returns how many bytes were printed before any crash report. Such a
// report is long when there are many goroutines, and is not the student's output.
func (o *callOutput) sizeWithoutCrash() int {
	if bytes.Contains(o.crash, []byte("\ngoroutine ")) {
		return o.crashOffset
	}
	return o.total
}

// addTo returns outcome with the start of this output. It changes the fault to [call.Output]
// if there were more than limit bytes, or if the call printed a lot and never ended.
func (o callOutput) addTo(outcome call.Outcome, limit int) call.Outcome {
	neverEnded := outcome.Fault == call.Steps || outcome.Fault == call.Clock
	if o.total > limit || neverEnded && o.total > floodBytes {
		outcome.Fault = call.Output
	}
	outcome.Printed = string(o.head)
	if o.total > len(o.head) {
		outcome.Printed += "\n… and more"
	}
	return outcome
}

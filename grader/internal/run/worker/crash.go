package worker

import (
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/run/sandbox"
)

// readCrash takes the runtime's report out of p, and returns what it says.
func (p *printing) readCrash() call.Outcome {
	text := string(p.crash)
	p.head, p.total, p.crash = p.head[:min(len(p.head), p.crashAt)], p.crashAt, nil
	summary, trace, _ := strings.Cut(text, "\n\n")
	line, _, _ := strings.Cut(summary, "\n")
	_, detail, _ := strings.Cut(line, ": ")
	outcome := call.Outcome{Fault: call.Panic, Detail: detail[:min(len(detail), 300)]}
	switch {
	case strings.HasPrefix(summary, "panic: "):
	case strings.Contains(summary, "stack overflow"):
		outcome.Fault = call.Stack
	case strings.Contains(summary, "out of memory"), strings.Contains(summary, "cannot allocate"), strings.Contains(summary, "thread"):
		outcome.Fault = call.Memory
	case strings.Contains(summary, "SIGSEGV"):
		// The collector itself crashes so when the kernel refuses it memory.
		outcome.Fault = call.Memory
	case strings.Contains(summary, sandbox.SleepLimitMessage):
		outcome.Fault = call.Clock
	case strings.Contains(summary, "deadlock"):
		outcome.Fault = call.Deadlock
	}
	// Each call is a line with its function, then an indented one with its place.
	lines := strings.Split(trace, "\n")
	for i := 1; i < len(lines); i++ {
		place, indented := strings.CutPrefix(lines[i], "\t")
		place, _, _ = strings.Cut(place, " +0x")
		place, _, _ = strings.Cut(place, " fp=")
		if colon := strings.LastIndexByte(place, ':'); indented && colon > 0 {
			number, _ := strconv.Atoi(place[colon+1:])
			outcome.Stack = append(outcome.Stack, call.Frame{Func: lines[i-1], File: place[:colon], Line: number})
		}
	}
	return outcome
}

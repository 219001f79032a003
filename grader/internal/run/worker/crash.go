package worker

import (
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/run/sandbox"
)

// takeCrash removes the Go runtime's crash report from the output, and returns the
// fault and the stack that the report describes.
func (o *callOutput) takeCrash() call.Outcome {
	summary, trace, _ := strings.Cut(string(o.crash), "\n\n")
	o.head = o.head[:min(len(o.head), o.crashOffset)]
	o.total = o.crashOffset
	o.crash = nil

	const maxDetail = 300
	firstLine, _, _ := strings.Cut(summary, "\n")
	_, detail, _ := strings.Cut(firstLine, ": ")
	detail = detail[:min(len(detail), maxDetail)]
	return call.Outcome{Fault: faultOfCrash(summary), Detail: detail, Stack: parseStack(trace)}
}

// faultOfCrash classifies a crash by the first paragraph of the runtime's report.
func faultOfCrash(summary string) call.Fault {
	mentions := func(text string) bool { return strings.Contains(summary, text) }
	switch {
	case strings.HasPrefix(summary, "panic: "):
		return call.Panic
	case mentions("stack overflow"):
		return call.Stack
	case mentions("failed to create new OS thread"):
		// The worker is within its own limit on threads, so something else has used up the machine's.
		return call.Killed
	case mentions("out of memory"), mentions("cannot allocate"):
		return call.Memory
	case mentions("SIGSEGV"):
		// The garbage collector itself crashes in this way when the kernel refuses it memory.
		return call.Memory
	case mentions("thread exhaustion"):
		return call.Threads
	case mentions(sandbox.SleepLimitMessage):
		return call.Clock
	case mentions("deadlock"):
		return call.Deadlock
	}
	return call.Panic
}

// parseStack reads the frames of a stack trace. Each frame is a line with its function,
// followed by an indented line with its file and line number.
func parseStack(trace string) (stack []call.Frame) {
	lines := strings.Split(trace, "\n")
	for i := 1; i < len(lines); i++ {
		location, indented := strings.CutPrefix(lines[i], "\t")
		location, _, _ = strings.Cut(location, " +0x")
		location, _, _ = strings.Cut(location, " fp=")
		if colon := strings.LastIndexByte(location, ':'); indented && colon > 0 {
			line, _ := strconv.Atoi(location[colon+1:])
			stack = append(stack, call.Frame{Func: lines[i-1], File: location[:colon], Line: line})
		}
	}
	return stack
}

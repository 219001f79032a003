// Package trace sends the grader an event for each line that a student's code runs, with
// the values of the variables. Only the worker for a replay contains this package.
//
// Package instrument adds calls of this package to a private copy of the student's source.
// It writes the names as text, so a name that it uses must be changed in both packages.
//
// The functions share these parameters:
//
//   - frame identifies one call of a student's function, and comes from [Enter].
//     Nothing is sent for frame 0.
//   - names lists the variables that are in scope, separated by spaces.
//   - values holds the value of each of those variables, in the same order.
package trace

import (
	"runtime"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/display"
	"example.com/huffgrade/grader/internal/guest/meter"
	"example.com/huffgrade/grader/internal/guest/serve"
	"example.com/huffgrade/grader/internal/guest/value"
)

// maxBytes is about how many bytes of values the events of one worker may hold in all.
const maxBytes = 1 << 20

var (
	formatter  = display.NewFormatter()
	lastFrame  int // the frame that Enter gave out most recently
	eventsSent int
	bytesSent  int
	// sending is true while an event is being made. Formatting a value can run the
	// student's code, which must not send events of its own.
	sending bool
)

// Enter reports the start of a call of the function declared at a line of file, and returns
// a new frame for that call. It returns 0 if the call is not to be traced.
func Enter(file, function string, line int, names string, values ...any) (frame int) {
	exercisePath, _ := serve.Tracing()
	if exercisePath == "" || sending {
		return 0
	}
	lastFrame++
	frame = lastFrame
	record(call.Event{Kind: call.Entered, Frame: frame, File: file, Func: function, Line: line, Names: names}, values)
	return frame
}

// Statement reports that the statement at line is about to run. It always returns 0, so
// that a call of it can be part of a condition.
func Statement(frame, line int, names string, values ...any) int {
	record(call.Event{Kind: call.Reached, Frame: frame, Line: line, Names: names}, values)
	return 0
}

// Loop reports that the loop at line is about to begin.
func Loop(frame, line int, names string, values ...any) {
	record(call.Event{Kind: call.Looping, Frame: frame, Line: line, Names: names}, values)
}

// Iteration reports that the loop from line to lastLine is about to test its condition, or
// to run its body if it has no condition. It always returns 0, so that a call of it can be
// part of the condition.
func Iteration(frame, line, lastLine int, names string, values ...any) int {
	record(call.Event{Kind: call.Iterated, Frame: frame, Line: line, Until: lastLine, Names: names}, values)
	return 0
}

// EndBlock reports the values of the variables at the end of a block, before some of them
// go out of scope.
func EndBlock(frame int, names string, values ...any) {
	record(call.Event{Kind: call.LeftBlock, Frame: frame, Names: names}, values)
}

// Leave reports that a call has returned the given results, or is being unwound by a panic
// or by runtime.Goexit. It must be called directly by a deferred function.
func Leave(frame int, results ...any) {
	if frame == 0 {
		return
	}
	// Look at what is running the deferred function. To recover and panic again instead
	// would change what the student's own recover sees.
	pc, _, _, _ := runtime.Caller(2)
	caller := runtime.FuncForPC(pc).Name()
	if caller == "runtime.gopanic" || caller == "runtime.Goexit" {
		record(call.Event{Kind: call.Unwound, Frame: frame}, nil)
		return
	}
	record(call.Event{Kind: call.Returned, Frame: frame}, results)
}

// record formats values, adds them to the event, and sends the event. It ends the call
// once the limit on events or on bytes is reached.
func record(event call.Event, values []any) {
	if event.Frame == 0 || sending {
		return
	}
	sending = true
	exercisePath, adapters := serve.Tracing()
	for _, v := range values {
		event.Values = append(event.Values, formatter.Format(v, exercisePath, adapters))
	}
	send(event)
	eventsSent++
	bytesSent += value.Size(event.Values...)
	if eventsSent >= call.MaxEvents || bytesSent > maxBytes {
		// This does not return, so sending stays true and the unwinding sends nothing more.
		meter.StopCall(call.Steps)
	}
	sending = false
}

// send writes one event to the grader at once.
func send(e call.Event) {
	serve.SendEvent(e)
}

// Package trace is what a copy of a student's code calls to tell of each line that it
// runs. Only the worker of a replay has it.
package trace

import (
	"runtime"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/meter"
	"example.com/huffgrade/grader/internal/guest/serve"
	"example.com/huffgrade/grader/internal/guest/value"
)

const mostBytes = 1 << 20

var (
	frames, events, sent int
	busy                 bool // showing a value can run the student's code
)

// Enter returns the frame that the others take, which is 0 if the call is not traced.
func Enter(file, name string, line int, names string, values ...any) (frame int) {
	if exercise, _ := serve.Tracing(); exercise == "" || busy {
		return 0
	}
	frames++
	frame = frames
	send(call.Event{Kind: call.Entered, Frame: frame, File: file, Func: name, Line: line, Names: names}, values)
	return frame
}

// At comes before a statement. It returns 0, so that it can stand in a condition.
func At(frame, line int, names string, values ...any) int {
	return send(call.Event{Kind: call.Reached, Frame: frame, Line: line, Names: names}, values)
}

// Loop is At for a loop.
func Loop(frame, line int, names string, values ...any) int {
	return send(call.Event{Kind: call.Looping, Frame: frame, Line: line, Names: names}, values)
}

// Turn comes at the head of a loop.
func Turn(frame, line, until int, names string, values ...any) int {
	return send(call.Event{Kind: call.Iterated, Frame: frame, Line: line, Until: until, Names: names}, values)
}

// See comes before variables go out of scope.
func See(frame int, names string, values ...any) {
	send(call.Event{Kind: call.LeftBlock, Frame: frame, Names: names}, values)
}

// Leave must be called by a deferred function.
func Leave(frame int, results ...any) {
	if frame == 0 {
		return
	}
	kind := call.Returned
	// To recover and panic again would change what the student's own recover sees.
	pc, _, _, _ := runtime.Caller(2)
	if name := runtime.FuncForPC(pc).Name(); name == "runtime.gopanic" || name == "runtime.Goexit" {
		kind, results = call.Unwound, nil
	}
	send(call.Event{Kind: kind, Frame: frame}, results)
}

func send(e call.Event, values []any) int {
	if e.Frame == 0 || busy {
		return 0
	}
	busy = true
	for _, v := range values {
		e.Values = append(e.Values, show(v))
	}
	serve.Tell(call.Reply{Event: e.Value()})
	if events, sent = events+1, sent+value.Size(e.Values...); events >= call.MaxEvents || sent > mostBytes {
		meter.Stop(call.Steps)
	}
	busy = false
	return 0
}

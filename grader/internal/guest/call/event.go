package call

import "example.com/huffgrade/grader/internal/guest/value"

// An EventKind says what point traced code has reached.
type EventKind int

// The kinds of Event.
const (
	Entered   EventKind = iota + 1 // A function has been called.
	Reached                        // A statement is about to run.
	Looping                        // A loop is about to start.
	Iterated                       // A loop is at the start of an iteration.
	LeftBlock                      // A block is ending, so its variables are about to go out of scope.
	Returned                       // A function is returning, and Values are its results.
	Unwound                        // A function is ending because of a panic.
)

// MaxEvents is how many events one call may send.
const MaxEvents = 4000

// An Event is one point in the run of a traced call.
type Event struct {
	Kind EventKind
	// Frame numbers the function call in which the event happened.
	Frame int
	// File and Func are set only for Entered.
	File, Func string
	Line       int
	// Until is the last line of the loop, for Iterated.
	Until int
	// Names lists the variables in scope, separated by spaces. Each is written as
	// name#number, where the number tells apart variables of the same name.
	Names string
	// Values holds one list of pieces for each variable. A piece is text, a field's label
	// as a Ref, or a list of a type's name and what that type's adapter read.
	Values []value.Value
}

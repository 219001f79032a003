package call

import "example.com/huffgrade/grader/internal/guest/value"

// An EventKind is what traced code has come to.
type EventKind int

// The kinds of Event.
const (
	Entered   EventKind = iota + 1 // a function
	Reached                        // a statement
	Looping                        // a loop, before its first turn
	Iterated                       // the head of a loop
	LeftBlock                      // the end of a block
	Returned                       // Values are the results
	Unwound                        // by a panic
)

// MaxEvents is how many a call may send.
const MaxEvents = 4000

// An Event is a point in the run of a traced call.
type Event struct {
	Kind        EventKind
	Frame       int // which call of a function this is
	File, Func  string
	Line, Until int    // Until is a loop's last line
	Names       string // of the variables, with spaces between
	// Each of Values is a list of pieces: text, a field's label as a Ref, or a type's
	// name and what its adapter read.
	Values []value.Value
}

// Value encodes e.
func (e Event) Value() value.Value {
	return value.Items(number(int(e.Kind)), number(e.Frame), value.Text(e.File), value.Text(e.Func),
		number(e.Line), number(e.Until), value.Text(e.Names), value.Items(e.Values...))
}

// EventOf undoes [Event.Value]. It accepts any value.
func EventOf(v value.Value) Event {
	return Event{EventKind(intAt(v, 0)), intAt(v, 1), at(v, 2).Text, at(v, 3).Text, intAt(v, 4), intAt(v, 5), at(v, 6).Text, at(v, 7).Items}
}

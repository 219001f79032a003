package call

import "example.com/huffgrade/grader/internal/guest/value"

// A Fault is the way in which a call failed to give an answer.
type Fault int

// The faults. A worker reports those up to Memory itself; the grader sees the rest.
const (
	None       Fault = iota
	Panic            // Detail is the panic's value
	Unreadable       // an adapter refused the answer; Detail says why
	TooBig           // the answer is past its limit
	Steps            // the step budget ran out
	Memory
	Stack // the stack overflowed
	Clock
	Deadlock
	Output // too much was printed
	Exit   // the process ended; Detail says how
	Killed // from outside, as when the machine runs out of memory
)

// Fatal reports whether the fault cost the worker its life.
func (f Fault) Fatal() bool { return f >= Steps }

// Overran reports whether the call ran into a limit, which takes a while.
func (f Fault) Overran() bool {
	return f == Steps || f == Memory || f == Stack || f == Clock || f == Output
}

// An Outcome is all that came of one call.
type Outcome struct {
	Results  []value.Value // without a final error, and empty if that is not nil
	Err      *Error
	Fault    Fault
	Detail   string
	Stack    []Frame // where the fault was, innermost first
	Steps    int     // taken in the function's own package
	AllSteps int     // taken in every package
	Printed  string  // filled in by the grader
}

// An Error is an error that a function returned.
type Error struct {
	Text string
	Is   []string // the known errors that it matches
}

// A Frame is a call in progress.
type Frame struct {
	Func string // with its import path
	File string
	Line int
}

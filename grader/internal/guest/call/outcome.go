package call

import "example.com/huffgrade/grader/internal/guest/value"

// A Fault is the way in which a call failed to give an answer.
type Fault int

// The faults. A worker reports those up to Memory, and Output; the grader sees the rest.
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

// Lacks starts the panic of a function that needs something which an exercise has
// not declared as its stub does. The exercise and the mend follow.
const Lacks = "LACKS "

// Fatal reports whether the call had to be stopped, or ended its process.
func (f Fault) Fatal() bool { return f >= Steps }

// HitLimit reports whether the call ran into a limit, which takes a while.
func (f Fault) HitLimit() bool {
	return f == Steps || f == Memory || f == Stack || f == Clock || f == Output
}

// An Outcome is all that came of one call.
type Outcome struct {
	Results        []value.Value // without a final error, and empty if that is not nil
	Err            *Error
	After          []value.Value // the arguments, if they were asked for
	Change         *Change
	Fault          Fault
	Detail         string
	Stack          []Frame // where the fault was, innermost first
	Steps          int
	Bytes          int    // allocated, if that was asked for
	UsedRandomness bool   // it ranged over a map or drew a random number
	Printed        string // filled in by the grader
}

// A Change is one that a call made to a value that it should have left alone.
type Change struct {
	Earlier       bool // the answer of an earlier call, as opposed to an argument
	Before, After string
}

// An Error is an error that a function returned.
type Error struct {
	Text  string
	Is    []string // the known errors that it matches
	Wraps []string // those that it matches because one of Is wraps them
}

// A Frame is a call in progress.
type Frame struct {
	Func string // with its import path
	File string
	Line int
}

package call

import "example.com/huffgrade/grader/internal/guest/value"

// A Fault is the way in which a call failed to give an answer.
type Fault int

// The faults. The worker reports those that it can survive to describe, and the grader
// works out the others from how the process ended.
const (
	None       Fault = iota // The call returned.
	Panic                   // The call panicked, and Detail is the panic's value.
	Unreadable              // An adapter refused the answer, and Detail says why.
	TooBig                  // The answer is larger than its limit.
	Steps                   // The call used up its steps.
	Memory                  // The call used too much memory.
	Stack                   // The stack overflowed.
	Clock                   // The call ran out of time.
	Deadlock                // Every goroutine is blocked.
	Output                  // The call printed too much.
	Exit                    // The process ended, and Detail says how.
	Threads                 // The call needed more threads than a worker may have.
	Killed                  // The system killed the process, or refused it a thread.
	Missing                 // The call reached code that needs the declaration in Outcome.Missing.
)

// Fatal reports whether the call had to be stopped, or ended its process.
func (f Fault) Fatal() bool { return f != None && f != Panic && f != Unreadable && f != TooBig }

// HitLimit reports whether the call ran until it reached a limit, which takes a while.
func (f Fault) HitLimit() bool {
	return f == Steps || f == Memory || f == Stack || f == Clock || f == Output
}

// An Outcome is everything that came of one call.
type Outcome struct {
	// Results leaves out a final error, and is empty if that error is not nil.
	Results []value.Value
	Err     *Error
	// After holds the arguments after the call, if the request asked to read them back.
	After  []value.Value
	Change *Change
	// EncodedAnswer holds Results and After in an outcome that has come from a worker,
	// until [Outcome.Decoded] is called. An answer that has been seen before need never be decoded.
	EncodedAnswer string

	Fault   Fault
	Detail  string
	Missing *Requirement
	Stack   []Frame // Stack is where the fault happened, innermost call first.
	Overrun Overrun
	// CostliestLines holds the lines at which the call did most of its work, starting with the line
	// that is most to blame. It is set if the call used up its budget, and for [CountGrowth].
	CostliestLines []Frame

	Steps int
	Bytes int // Bytes is how much the call allocated. Only [CountAllocs] sets it.
	// UsedRandomness means that the call ranged over a map or drew a random number.
	UsedRandomness bool
	// Printed is the start of what the call printed. The grader fills it in.
	Printed string
	// Confined means that the grader ran the call in a sandbox.
	Confined bool
	// Slept means that the grader saw the call asleep or waiting, and using no processor.
	Slept bool
}

// An Overrun is what is known about how a call came to use up its budget of steps and allocation.
type Overrun struct {
	// LoopIterations is set if the call was stopped in a loop that could be endless, and that had
	// run for most of the call. It is how many iterations that loop had begun.
	LoopIterations int
	// FillsMemory means that the call was still allocating, and was keeping much of what it allocated.
	FillsMemory bool
}

// A Change is a modification that a call made to a value that it should have left alone.
type Change struct {
	// Earlier means that the value is the result of an earlier call, and not an argument.
	Earlier       bool
	Before, After string
}

// An Error describes an error that a function returned.
type Error struct {
	Text string
	// Is names the course's errors that it matches, according to errors.Is.
	Is []string
	// Wraps names the course's errors that it matches only because one of Is wraps them.
	Wraps []string
}

// A Frame is one call in a stack trace.
type Frame struct {
	Func string // Func starts with the function's import path.
	File string
	Line int
}

// A Requirement is a declaration that an exercise must keep as its stub has it.
type Requirement struct {
	Kind     RequirementKind
	Exercise string
	// Name is the name of the function, type, constant or error variable.
	Name string
	// Want is Go source: a function's declaration, a field with its type, or a constant's value.
	Want string
	// CompilerError is the compiler's first error, if the failure was found in a driver.
	CompilerError string
}

// A RequirementKind says what sort of declaration a [Requirement] is about.
type RequirementKind int

// The kinds of requirement.
const (
	RequiredFunc     RequirementKind = iota // a function, a method or a variable that cases call
	RequiredField                           // a field of the struct type called Name
	RequiredConstant                        // the value of a constant
	RequiredError                           // an error variable
	RequiredByDriver                        // something that a driver uses, which could not be identified
)

// Package meter is what the private copy of a student's code calls: to count its
// work, to keep its prints cheap, and to make its chances repeat.
//
// A worker has one processor, which keeps the counts exact without atomics.
package meter

import (
	"runtime"
	"runtime/metrics"
	"slices"
	"unsafe"

	"example.com/huffgrade/grader/internal/guest/call"
)

// What one step of the budget allows, so that any endless loop ends about as
// soon as an empty one.
const (
	itemsPerStep  = 8 // copied
	stepsPerPrint = 16
)

// Stop ends the call, and never returns.
var Stop func(call.Fault)

// A loop does what Step does without the call, which would be most of an empty turn.
var (
	Steps int // so far
	Next  int // the step at which to call Check
)

var (
	budget, nextJoint  int
	cheap              int    // what a growth rule counts, less Steps
	allocated, allowed uint64 // bytes by the time the call began, and since then
	interruption       func()
)

// Start begins a call that may take so many steps and allocate so many bytes.
func Start(mostSteps, mostBytes int) {
	Steps, cheap, budget, Next = 0, 0, mostSteps, 256
	nextJoint, interruption, due = 0, nil, overdue{}
	prints, written, excused, depth = 0, 0, 0, 0
	allocated, _ = memory()
	allowed = uint64(mostBytes)
}

// Interrupt has the next step, in whichever goroutine, call f.
func Interrupt(f func()) { interruption, Next = f, 0 }

// Step is called at each function entry and goto.
func Step() {
	Steps++
	if Steps >= Next {
		Check()
	}
}

// Charge takes steps from the budget that no growth rule counts.
func Charge(n int) { Steps, cheap = Steps+n, cheap-n }

// Copied charges for so many items.
func Copied(n int) int {
	Steps, cheap = Steps+n/itemsPerStep, cheap+n-n/itemsPerStep
	return n
}

// Spread charges for the slice or string that append is about to copy.
func Spread[S any](items S) S {
	// No one constraint admits both, and both have their length in this place.
	Copied((*[2]int)(unsafe.Pointer(&items))[1])
	return items
}

// Check comes at steps that depend on the count alone, so a call always ends at the same line.
func Check() {
	if runtime.GOARCH == "wasm" {
		runtime.Gosched() // nothing there takes a turn from a goroutine
	}
	if interruption != nil {
		interruption()
	}
	if due.fault != call.None && Steps < due.look {
		return
	}
	total, live := memory()
	bytes := total - allocated
	if due.fault != call.None {
		if due.look = Steps + 256; Steps > due.steps+due.steps/grace || bytes > due.bytes+allowed/grace {
			Stop(due.fault)
		}
		return
	}
	spent := float64(bytes) / float64(allowed)
	// The count of bytes is a little rough, so it joins the steps at few points only.
	if Steps >= nextJoint {
		nextJoint, spent = Steps+Steps/8, spent+float64(Steps)/float64(budget)
	}
	Next = min(Steps+min(max(Steps/8, 256), 1<<16), budget+1)
	switch {
	case Steps <= budget && spent <= 1:
		return
	case bytes > allowed/8 && live > allowed/32:
		due.fault = call.Memory // it keeps what it allocates, so that is where it was heading
	case prints > flood:
		due.fault = call.Output
	default:
		due.fault = call.Steps
	}
	Next, due.steps, due.bytes = 0, Steps, bytes
}

// A call that is over its budget gets a sixteenth more in which to reach the loop
// that is to blame, rather than stop in whatever that loop calls.
const grace = 16

type overdue struct {
	fault       call.Fault
	steps, look int // when it fell due, and when to look at its memory again
	bytes       uint64
}

var due overdue

// Overdue returns the limit that the call has passed, if any.
func Overdue() call.Fault { return due.fault }

// Turn is Check for a loop that began at the given step.
func Turn(began int) {
	if Check(); due.fault != call.None && began <= due.steps/2 {
		endless()
	}
}

// endless is a call of its own so that the stack tells of it.
func endless() { Stop(due.fault) }

var samples = []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}, {Name: "/gc/heap/live:bytes"}}

func memory() (allocated, live uint64) {
	metrics.Read(samples)
	return samples[0].Value.Uint64(), samples[1].Value.Uint64()
}

// Measuring says that a growth rule is being checked, and Excusing lists the
// exercises whose own functions it does not count.
var (
	Measuring bool
	Excusing  []string
)

var excused, depth, mark int

// Aside begins work that no growth rule counts, until Back.
func Aside() {
	if depth == 0 {
		mark = Steps + cheap
	}
	depth++
}

// Back undoes Aside.
func Back() {
	depth--
	if depth == 0 {
		excused += Steps + cheap - mark
	}
}

// Excused calls Aside and reports true if the exercise is being excused.
func Excused(exercise string) bool {
	if !slices.Contains(Excusing, exercise) {
		return false
	}
	Aside()
	return true
}

// Work returns the steps of this call, with each item copied as one.
func Work() int {
	if Measuring {
		return Steps + cheap - excused
	}
	return Steps + cheap
}

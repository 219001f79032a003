// Package meter is what the private copy of a student's code calls: to count its
// work, to keep its prints cheap, and to make its chances repeat.
//
// A worker has one processor, which keeps the counts exact without atomics.
package meter

import (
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
	nextJoint, interruption = 0, nil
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
	if interruption != nil {
		interruption()
	}
	total, live := memory()
	spent := float64(total-allocated) / float64(allowed)
	// The count of bytes is a little rough, so it joins the steps at few points only.
	if Steps >= nextJoint {
		nextJoint, spent = Steps+Steps/8, spent+float64(Steps)/float64(budget)
	}
	Next = min(Steps+min(max(Steps/8, 256), 1<<16), budget+1)
	switch {
	case Steps <= budget && spent <= 1:
	case total-allocated > allowed/8 && live > allowed/32:
		Stop(call.Memory) // it keeps what it allocates, so that is where it was heading
	case prints > flood:
		Stop(call.Output)
	default:
		Stop(call.Steps)
	}
}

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

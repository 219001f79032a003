// Package meter counts the work that a student's code does, keeps its prints cheap, and
// makes its map order and random numbers repeat.
//
// Package instrument adds calls of this package to a private copy of the student's source.
// It writes the names as text, so a name that it uses must be changed in both packages.
// Package serve starts the meter for each call, and reads the totals afterwards.
//
// Work is counted in steps. A step is a function entry, a loop iteration or a goto, and
// other work is charged as the number of steps that take about as long. Two totals are kept:
//
//   - [Steps] is compared with the call's budget, to stop code that never ends.
//   - [GrowthWork] is what a growth rule sees. Such a rule bounds how work grows with the input.
//
// A worker has one processor, which keeps the counts exact without atomics. Workers are
// compiled without inlining, so each function call made on every step has a cost.
package meter

import (
	"slices"
	"unsafe"
)

// itemsPerStep is how many copied items cost one step. It is chosen so that an endless
// loop that copies ends about as soon as an empty loop.
const itemsPerStep = 8

// An instrumented loop uses these two variables directly instead of calling [Step],
// because the call would take most of the time of an empty iteration.
var (
	// Steps is how many steps the current call has taken.
	Steps int
	// NextCheck is the value of Steps at which [CheckLimits] must next be called.
	NextCheck int
)

var (
	// Measuring is true while a growth rule is being checked. [GrowthWork] then leaves out
	// whatever is done between [Pause] and [Resume].
	Measuring bool
	// Excusing lists the exercises whose own functions the growth rule does not count.
	ExemptExercises []string
)

// growth holds what [GrowthWork] needs in addition to [Steps].
var growth growthCount

// A growthCount records how the work that a growth rule counts differs from [Steps].
type growthCount struct {
	offset     int // added to Steps, it gives all the work so far, paused or not
	paused     int // the work done during the pauses that have ended
	pauseDepth int // how many calls of Pause have had no Resume yet
	pauseStart int // all the work done before the outermost pause began
}

// StartCall resets every count for a new call, which may take maxSteps steps and allocate
// maxBytes bytes in all. It cancels any [InterruptNextStep], and leaves the random seed as it is.
func StartCall(maxSteps, maxBytes int) {
	Steps = 0
	NextCheck = minCheckInterval
	growth = growthCount{}
	output = outputCount{}
	exceeded = overrun{}
	onNextStep = nil
	allocated, _ := heapBytes()
	budget = callBudget{maxSteps: maxSteps, maxBytes: uint64(maxBytes), allocatedBefore: allocated}
}

// Step counts one step, and checks the limits if a check is due. Instrumented code calls
// it at each function entry and each goto.
func Step() {
	Steps++
	if Steps >= NextCheck {
		CheckLimits()
	}
}

// Charge adds n to [Steps] without adding to [GrowthWork]. It does not check the limits.
func Charge(n int) {
	Steps += n
	growth.offset -= n
}

// ChargeCopy accounts for n copied items, and returns n. They add one to [Steps] for
// every itemsPerStep items, and one each to [GrowthWork]. It does not check the limits.
func ChargeCopy(n int) int {
	steps := n / itemsPerStep
	Steps += steps
	growth.offset += n - steps
	return n
}

// ChargeAppend calls [ChargeCopy] for the items that append is about to copy, and
// returns them unchanged. S must be a slice or string type.
func ChargeAppend[S any](items S) S {
	// No one constraint admits both slices and strings, but both have their length in the second word.
	ChargeCopy((*[2]int)(unsafe.Pointer(&items))[1])
	return items
}

// Pause begins work that no growth rule counts, which lasts until the matching [Resume].
// Pauses may be nested. The work still counts towards the call's budget.
func Pause() {
	if growth.pauseDepth == 0 {
		growth.pauseStart = Steps + growth.offset
	}
	growth.pauseDepth++
}

// Resume ends the pause that the latest unmatched [Pause] began.
func Resume() {
	growth.pauseDepth--
	if growth.pauseDepth == 0 {
		growth.paused += Steps + growth.offset - growth.pauseStart
	}
}

// PauseIfExempt calls [Pause] if the exercise is listed in [ExemptExercises], and reports whether it did.
func PauseIfExempt(exercise string) bool {
	if !slices.Contains(ExemptExercises, exercise) {
		return false
	}
	Pause()
	return true
}

// GrowthWork returns the work of the current call as a growth rule counts it: one for each step
// and each copied item, and nothing for [Charge]. If [Measuring] is true, it leaves out
// the work done during pauses.
func GrowthWork() int {
	if Measuring {
		return Steps + growth.offset - growth.paused
	}
	return Steps + growth.offset
}

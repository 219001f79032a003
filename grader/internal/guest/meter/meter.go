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
	// Measuring is true while a growth rule is being checked. Debug code is then skipped,
	// and [GrowthWork] counts every kind of copying.
	Measuring bool
	// ExemptExercises lists the exercises whose own functions the growth rule does not count.
	ExemptExercises []string
)

// growth holds what [GrowthWork] needs in addition to [Steps].
var growth growthCount

// A growthCount records how the work that a growth rule counts differs from [Steps].
type growthCount struct {
	offset     int // added to Steps, it gives all the work so far, paused or not
	paused     int // the work done during the pauses that have ended
	pauseDepth int // how many pauses have begun and not ended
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
	profile.reset()
	onNextStep = nil
	allocated, _ := heapBytes()
	budget = callBudget{maxSteps: maxSteps, maxBytes: uint64(maxBytes), allocatedBefore: allocated}
}

// Step counts one step, and checks the limits if a check is due. Instrumented code calls
// it at each function entry.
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

// pause begins work that no growth rule counts, which lasts until the matching [Resume].
// Pauses may be nested. The work still counts towards the call's budget.
func pause() {
	if growth.pauseDepth == 0 {
		growth.pauseStart = Steps + growth.offset
	}
	growth.pauseDepth++
}

// Resume ends the pause that the latest unmatched [PauseIfExempt] began.
func Resume() {
	growth.pauseDepth--
	if growth.pauseDepth == 0 {
		growth.paused += Steps + growth.offset - growth.pauseStart
	}
}

// PauseIfExempt begins a pause if the exercise is listed in [ExemptExercises], and reports whether it did.
func PauseIfExempt(exercise string) bool {
	if !slices.Contains(ExemptExercises, exercise) {
		return false
	}
	pause()
	return true
}

// GrowthWork returns the work of the current call as a growth rule counts it: one for each step
// and each copied item, and nothing for [Charge] or for the work done during pauses.
func GrowthWork() int { return Steps + growth.offset - growth.paused }

// SetMaxThreads stands in for the function of that name in runtime/debug, and changes nothing.
func SetMaxThreads(int) int { return MaxThreads }

// MaxThreads is how many threads of the operating system a worker may have.
const MaxThreads = 32

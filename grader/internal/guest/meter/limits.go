package meter

import (
	"runtime"
	"runtime/metrics"

	"example.com/huffgrade/grader/internal/guest/call"
)

// The limits are checked each time that the steps grow by an eighth, within these bounds.
const (
	minCheckInterval = 256
	maxCheckInterval = 1 << 16
)

// graceDivisor sets the grace period. A call that is over its budget may go on for a
// sixteenth more, so that it can be stopped in the loop that is to blame rather than in
// whatever that loop calls.
const graceDivisor = 16

// StopCall ends the current call with a fault, and never returns. Package serve sets it
// before any student code runs.
var StopCall func(call.Fault)

var (
	budget     callBudget // of the current call
	exceeded   overrun    // zero while the current call is within its budget
	onNextStep func()     // see Interrupt
)

// A callBudget is what one call may use. Steps and allocation share the budget: a call
// that has taken half of maxSteps may allocate only half of maxBytes.
type callBudget struct {
	maxSteps        int
	maxBytes        uint64
	allocatedBefore uint64 // the bytes that the process had allocated when the call began
	nextSharedCheck int    // the step from which steps and bytes are next added together
}

// An overrun describes a call that has exceeded its budget and is in its grace period.
type overrun struct {
	fault     call.Fault // the limit that is blamed
	steps     int        // the steps taken when the overrun was found
	bytes     uint64     // the bytes allocated by the call when the overrun was found
	nextCheck int        // the step at which to check next whether the grace period is over
}

// InterruptNextStep makes the next step call f, in whichever goroutine takes that step. If f
// returns, every later check of the limits calls it again, until [StartCall].
func InterruptNextStep(f func()) {
	onNextStep = f
	NextCheck = 0
}

// ExceededLimit returns the limit that the current call has been found to exceed, or [call.None].
// A call that returns during its grace period has still exceeded that limit.
func ExceededLimit() call.Fault { return exceeded.fault }

// CheckLimits runs any pending [InterruptNextStep] and compares the call with its budget. A call
// that is over the budget begins its grace period, and is ended with [StopCall] after that.
//
// The steps at which checks are due depend on the count alone, so a call always ends at the same line.
func CheckLimits() {
	if runtime.GOARCH == "wasm" {
		runtime.Gosched() // WebAssembly never preempts a goroutine
	}
	if onNextStep != nil {
		onNextStep()
	}
	if exceeded.fault == call.None {
		checkBudget()
	} else if Steps >= exceeded.nextCheck && checkGraceOver() {
		StopCall(exceeded.fault)
	}
}

// CheckLoop is [CheckLimits] for an iteration of a loop that began when [Steps] was loopStart.
// If the call is over its budget and this loop was running for at least the second half of
// those steps, CheckLoop blames the loop and ends the call at once.
func CheckLoop(loopStart int) {
	CheckLimits()
	if exceeded.fault != call.None && loopStart <= exceeded.steps/2 {
		endless()
	}
}

// endless ends the call because of an endless loop. It is a separate function so that it
// appears in the stack trace, where package judge looks for it by this name.
func endless() { StopCall(exceeded.fault) }

// checkBudget sets [NextCheck], and begins the grace period if the call is over its budget.
func checkBudget() {
	allocated, live := heapBytes()
	allocated -= budget.allocatedBefore
	fractionUsed := float64(allocated) / float64(budget.maxBytes)
	// The count of bytes is a little rough, so it is added to the steps at only a few points.
	if Steps >= budget.nextSharedCheck {
		budget.nextSharedCheck = Steps + Steps/8
		fractionUsed += float64(Steps) / float64(budget.maxSteps)
	}
	if Steps <= budget.maxSteps && fractionUsed <= 1 {
		interval := min(max(Steps/8, minCheckInterval), maxCheckInterval)
		NextCheck = min(Steps+interval, budget.maxSteps+1)
		return
	}
	exceeded = overrun{fault: limitToBlame(allocated, live), steps: Steps, bytes: allocated}
	NextCheck = 0 // from now on, every loop iteration asks whether its loop is to blame
}

// limitToBlame returns the fault that best describes a call that is over its budget, given
// the bytes that the call has allocated and the bytes that are live in the heap.
func limitToBlame(allocated, live uint64) call.Fault {
	// A call that keeps what it allocates would have run out of memory in the end.
	fillsMemory := allocated > budget.maxBytes/8 && live > budget.maxBytes/32
	switch {
	case fillsMemory:
		return call.Memory
	case output.prints > manyPrints:
		return call.Output
	default:
		return call.Steps
	}
}

// checkGraceOver reports whether the call has used up its grace period, in steps or in
// bytes. It also sets the step at which to ask again, because reading the heap's size is slow.
func checkGraceOver() bool {
	exceeded.nextCheck = Steps + minCheckInterval
	allocated, _ := heapBytes()
	allocated -= budget.allocatedBefore
	return Steps > exceeded.steps+exceeded.steps/graceDivisor ||
		allocated > exceeded.bytes+budget.maxBytes/graceDivisor
}

// heapSamples is reused by heapBytes, so that measuring allocates nothing.
var heapSamples = []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}, {Name: "/gc/heap/live:bytes"}}

// heapBytes returns about how many bytes the process has ever allocated, and how many
// were still in use at the last garbage collection.
func heapBytes() (allocated, live uint64) {
	metrics.Read(heapSamples)
	return heapSamples[0].Value.Uint64(), heapSamples[1].Value.Uint64()
}

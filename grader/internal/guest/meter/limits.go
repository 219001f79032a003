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
	onNextStep func()     // see InterruptNextStep
)

// A callBudget is what one call may use. Steps and allocation share the budget: a call
// that has taken half of maxSteps may allocate only half of maxBytes.
type callBudget struct {
	maxSteps        int
	maxBytes        uint64
	allocatedBefore uint64 // the bytes that the process had allocated when the call began
	// earlier and later are two recent checks, kept to show whether the call is still allocating.
	earlier, later  progress
	nextSharedCheck int // the step from which steps and bytes are next added together
}

// A progress is how many steps a call had taken, and how many bytes it had allocated, at one check.
type progress struct {
	steps     int
	allocated uint64
}

// An overrun describes a call that has exceeded its budget and is in its grace period.
type overrun struct {
	fault     call.Fault // the limit that is blamed
	steps     int        // the steps taken when the overrun was found
	bytes     uint64     // the bytes allocated by the call when the overrun was found
	evidence  call.Overrun
	nextCheck int // the step at which to check next whether the grace period is over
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

// Evidence returns what is known about how the current call came to exceed its budget.
func Evidence() call.Overrun { return exceeded.evidence }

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
		profile.sampleIfDue()
		checkBudget()
	} else if Steps >= exceeded.nextCheck && checkGraceOver() {
		StopCall(exceeded.fault)
	}
}

// CheckLoop is [CheckLimits] for a loop that could be endless. The loop began when [Steps] was
// start, and iterations counts its passes so far. If the call is over its budget and this loop was running
// for at least the second half of the call's steps, CheckLoop ends the call at once, in this loop.
func CheckLoop(start, iterations int) {
	CheckLimits()
	if exceeded.fault != call.None && start <= exceeded.steps/2 {
		exceeded.evidence.LoopIterations = iterations
		StopCall(exceeded.fault)
	}
}

// checkBudget sets [NextCheck], and begins the grace period if the call is over its budget.
func checkBudget() {
	allocated, _ := heapBytes()
	allocated -= budget.allocatedBefore
	fractionUsed := float64(allocated) / float64(budget.maxBytes)
	// The count of bytes is a little rough, so it is added to the steps at only a few points.
	if Steps >= budget.nextSharedCheck {
		budget.nextSharedCheck = Steps + Steps/8
		fractionUsed += float64(Steps) / float64(budget.maxSteps)
	}
	if Steps <= budget.maxSteps && fractionUsed <= 1 {
		if Steps >= 2*budget.later.steps {
			budget.earlier = budget.later
			budget.later = progress{Steps, allocated}
		}
		interval := min(max(Steps/8, minCheckInterval), maxCheckInterval)
		NextCheck = min(Steps+interval, budget.maxSteps+1)
		return
	}
	exceeded = overrunAfter(allocated)
	NextCheck = 0 // from now on, every loop iteration asks whether its loop is to blame
}

// MemoryLimit is how many bytes a worker may keep in use. Package serve sets it before any student code runs.
var MemoryLimit uint64

// overrunAfter describes a call that has just gone over its budget, given the bytes that it has allocated.
// It blames memory only if the call holds most of the [MemoryLimit], and is still allocating.
func overrunAfter(allocated uint64) overrun {
	found := overrun{fault: call.Steps, steps: Steps, bytes: allocated}
	if output.prints > manyPrints {
		found.fault = call.Output
	}
	stillAllocating := allocated-budget.earlier.allocated > allocated/8
	if !stillAllocating || allocated < budget.maxBytes/8 {
		return found
	}
	runtime.GC() // Without this, the live bytes would depend on when the collector last ran.
	_, live := heapBytes()
	found.evidence.FillsMemory = live > budget.maxBytes/32
	if live > MemoryLimit/4*3 {
		found.fault = call.Memory
	}
	return found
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

package serve

import (
	"math"
	"runtime"
	"runtime/debug"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/meter"
)

// halted is the outcome of a call that is being unwound.
var halted *call.Outcome

// halt stops the call at the student's line. Where it can have left nothing
// behind, the process is spared, unless the student's code takes another step.
func halt(fault call.Fault) {
	outcome := call.Outcome{Fault: fault, Stack: call.Callers()}
	if !request.Quiet || outOfMemory || runtime.NumGoroutine() > 1 {
		stop(outcome)
	}
	halted = &outcome
	meter.Interrupt(func() { stop(outcome) })
	panic(halted)
}

func applyLimits() {
	// The other processors are for other workers.
	runtime.GOMAXPROCS(1)
	debug.SetMaxStack(setup.StackBytes)
	debug.SetGCPercent(300)
	debug.SetMemoryLimit(int64(setup.MemoryBytes))
	runtime.SetFinalizer(new(sentinel), checkMemory)
	meter.Stop = halt
	allowSleep(int64(setup.Patience))
	meter.Start(setup.Steps, math.MaxInt)
}

func begin(r call.Request) {
	if halted != nil && halted.Fault == call.Memory {
		runtime.GC()
	}
	halted = nil
	debug.SetMaxStack(max(r.StackBytes, setup.StackBytes))
	meter.Measuring, meter.Excusing = r.Measure, r.Excused
	meter.Seed(r.Seed)
	allowSleep(int64(r.Patience))
	if r.Weigh {
		weighed = allocated()
	}
	meter.Start(r.Steps, r.Bytes)
}

var weighed uint64 // when the call began

// allocated is exact, and too slow for every call.
func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

type sentinel struct{ _ *int }

var outOfMemory bool

// checkMemory runs after each collection. A timer would do too, but would hide
// deadlocks from the runtime.
func checkMemory(s *sentinel) {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if stats.HeapAlloc+stats.StackInuse > uint64(setup.MemoryBytes) {
		if outOfMemory {
			stop(call.Outcome{Fault: call.Memory})
		}
		// The next step stops the call, and knows the student's line.
		outOfMemory = true
		meter.Interrupt(func() { halt(call.Memory) })
	}
	runtime.SetFinalizer(s, checkMemory)
}

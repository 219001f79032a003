package serve

import (
	"math"
	"runtime"
	"runtime/debug"

	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/meter"
)

var (
	// aborted is the outcome of a call that abort is unwinding, or nil.
	aborted *call.Outcome
	// outOfMemory is set once the live heap has passed its limit.
	outOfMemory bool
	// allocatedAtStart is the total that had been allocated when the call began.
	allocatedAtStart uint64
)

// abort ends the call in progress with an outcome, and never returns. If the call can have
// left nothing behind, abort panics and the process survives. Student code that recovers
// from that panic ends the process at its next step.
func abort(outcome call.Outcome) {
	outcome.Stack = call.Callers()
	outcome = withEvidence(outcome)
	if request.Effects != call.NoEffects || outOfMemory || runtime.NumGoroutine() > 1 {
		exitWith(outcome)
	}
	aborted = &outcome
	meter.InterruptNextStep(func() { exitWith(outcome) })
	panic(aborted)
}

// withEvidence returns the outcome of a call that was stopped, with what the meter knows of its work.
func withEvidence(outcome call.Outcome) call.Outcome {
	outcome.Overrun = meter.Evidence()
	outcome.CostliestLines = meter.CostliestLines()
	return outcome
}

// Missing ends the call in progress because it needs a declaration that is not as in the stub.
// The build puts it in place of a function body that cannot compile without that declaration.
// The arguments are the fields of a [call.Requirement]. Missing never returns; it has a
// result so that the new body can be a panic statement, which needs no return after it.
func Missing(kind int, exercise, name, want, compilerError string) struct{} {
	abort(call.Outcome{Fault: call.Missing, Missing: &call.Requirement{
		Kind: call.RequirementKind(kind), Exercise: exercise, Name: name, Want: want, CompilerError: compilerError,
	}})
	return struct{}{}
}

// applyLimits sets the limits that hold for the whole process, and those on its initialization.
func applyLimits() {
	// The other processors are for other workers.
	runtime.GOMAXPROCS(1)
	debug.SetMaxStack(setup.StackBytes)
	debug.SetMaxThreads(meter.MaxThreads)
	debug.SetGCPercent(300)
	debug.SetMemoryLimit(int64(setup.MemoryBytes))
	runtime.SetFinalizer(new(collectionMarker), checkMemory)
	meter.MemoryLimit = uint64(setup.MemoryBytes)
	meter.StopCall = func(fault call.Fault) { abort(call.Outcome{Fault: fault}) }
	allowSleep(int64(setup.InitTime))
	meter.StartCall(setup.InitSteps, math.MaxInt)
}

// beginCall resets the meter, and sets the limits and the seed for one call.
func beginCall(r call.Request) {
	if aborted != nil && aborted.Overrun.FillsMemory {
		runtime.GC()
	}
	aborted = nil
	debug.SetMaxStack(max(r.Limits.StackBytes, setup.StackBytes))
	meter.Measuring = r.Accounting == call.CountGrowth
	meter.ExemptExercises = r.Exempt
	meter.SetSeed(r.Seed)
	allowSleep(int64(r.Limits.Time))
	if r.Accounting == call.CountAllocs {
		allocatedAtStart = totalAllocated()
	}
	meter.StartCall(r.Limits.Steps, r.Limits.AllocBytes)
}

// totalAllocated returns exactly how many bytes the process has allocated so far.
// It is too slow to use for every call.
func totalAllocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

// A collectionMarker is an unreachable object, so its finalizer runs after each garbage collection.
type collectionMarker struct{ _ *int }

// checkMemory stops the call if the live heap and stacks are over the limit. It runs after each
// garbage collection. A timer would do too, but would hide deadlocks from the runtime.
func checkMemory(marker *collectionMarker) {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if stats.HeapAlloc+stats.StackInuse > uint64(setup.MemoryBytes) {
		if outOfMemory {
			exitWith(call.Outcome{Fault: call.Memory})
		}
		// Stopping at the student's next step lets the outcome name the student's line.
		outOfMemory = true
		meter.InterruptNextStep(func() { abort(call.Outcome{Fault: call.Memory}) })
	}
	runtime.SetFinalizer(marker, checkMemory)
}

package serve

import (
	"runtime"
	"runtime/debug"
	"strings"

	"example.com/huffgrade/grader/internal/guest/call"
)

// A Counter counts the steps of one package.
type Counter struct{ steps int }

var (
	budget   int
	exceeded = call.Steps // what running out of budget means
	counters = map[string]*Counter{}
)

// Count has c count for the named package.
func Count(name string, c *Counter) { counters[name] = c }

// Step is called at each function entry, loop turn and goto of a student's code.
func (c *Counter) Step() {
	c.steps++
	if c.steps > budget {
		outOfSteps()
	}
}

//go:noinline
func outOfSteps() { stop(call.Outcome{Fault: exceeded, Stack: call.Callers()}) }

// resetSteps starts a new budget and returns the counter of the package called.
func resetSteps(r call.Request) *Counter {
	budget = r.Steps
	for _, c := range counters {
		c.steps = 0
	}
	name, _, _ := strings.Cut(r.Func, ".")
	return counters[name]
}

func applyLimits() {
	budget = setup.Steps
	// One processor keeps the counters exact without atomics, and leaves the
	// others to other workers.
	runtime.GOMAXPROCS(1)
	debug.SetMaxStack(setup.StackBytes)
	debug.SetMemoryLimit(int64(setup.MemoryBytes))
	runtime.SetFinalizer(new(sentinel), checkMemory)
}

type sentinel struct{ _ *int }

// checkMemory runs after each collection. A timer would do too, but would hide
// deadlocks from the runtime.
func checkMemory(s *sentinel) {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if stats.HeapAlloc+stats.StackInuse > uint64(setup.MemoryBytes) {
		if exceeded == call.Memory {
			stop(call.Outcome{Fault: call.Memory})
		}
		// The next step stops the call, and knows the student's line.
		budget, exceeded = -1, call.Memory
	}
	runtime.SetFinalizer(s, checkMemory)
}

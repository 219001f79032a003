package calls

import (
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
)

// A function that never ends would use its whole limit on every case. So a function's limits are
// shortened once it has run into them: after one time if it has never returned, and otherwise
// after maxOverruns times. Nothing else ever changes a limit.
const (
	maxOverruns = 3
	// Shortened limits divide the steps and the memory by stepsDivisor, and the time by timeDivisor.
	stepsDivisor = 200
	timeDivisor  = 30
)

// A callHistory is how the calls of one function have ended so far.
type callHistory struct {
	hasReturned  bool
	overruns     int        // how many calls ran into the full limits
	lastOverrun  call.Fault // which limit the last of those ran into
	filledMemory bool       // that call was keeping what it allocated
}

// shortensLimits reports whether the function's next call gets shortened limits.
func (h callHistory) shortensLimits() bool {
	return h.overruns >= maxOverruns || h.overruns > 0 && !h.hasReturned
}

// shortened returns the limits for a function that is expected not to end.
func shortened(l course.Limits) course.Limits {
	l.Steps /= stepsDivisor
	l.Memory /= stepsDivisor
	l.Time /= timeDivisor
	return l
}

// callLimits returns the part of a course's limits that applies to one call.
func callLimits(l course.Limits) call.Limits {
	return call.Limits{Steps: l.Steps, AllocBytes: l.MaxAllocation(), StackBytes: l.Stack, Time: l.Time}
}

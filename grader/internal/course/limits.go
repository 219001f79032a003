package course

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// Limits holds the resource limits on one call of a student's function, on
// one run of the compiler, and on grading one submission. Sizes are in bytes.
type Limits struct {
	Steps         int           // the steps that one call may take
	Time          time.Duration // how long one call may run
	CompileTime   time.Duration // how long one run of the compiler may take
	Deadline      time.Duration // how long all the cases of one submission may take
	Memory        int           // the memory that one call may hold at a time
	Stack         int           // the stack that one call may use
	Output        int           // how much one call may print
	Answer        int           // how large the results of one call may be
	CompileMemory int           // the memory that one run of the compiler may use
}

// defaultLimits apply wherever a course sets no limit of its own.
var defaultLimits = Limits{
	Steps:         60_000_000,
	Time:          3 * time.Second,
	CompileTime:   30 * time.Second,
	Deadline:      180 * time.Second,
	Memory:        256 << 20,
	Stack:         16 << 20,
	Output:        16 << 20,
	Answer:        8 << 20,
	CompileMemory: 512 << 20,
}

var (
	// callLimitKeys are the keys of the limits on one call, which an exercise may set for itself.
	callLimitKeys = []string{"steps", "seconds", "memory_mib", "stack_mib", "output_mib", "answer_mib"}
	// courseLimitKeys are the keys of the limits that the manifest may set.
	courseLimitKeys = append([]string{"compile_seconds", "compile_memory_mib", "deadline_seconds"}, callLimitKeys...)
)

const (
	// MaxScale is the largest factor that [ScaleFor] returns.
	MaxScale = 10
	// maxStackScale is the largest factor by which the stack limit grows.
	maxStackScale = 4
	// BytesPerStep is how many allocated bytes count as one step.
	// It makes an allocation cost about as much as the time that it takes.
	BytesPerStep = 4
	// maxLimitMiB is the largest size limit that a course may set. In bytes, it fits a 32-bit int.
	maxLimitMiB = 2047
)

// LimitsOf returns the limits for the named exercise: the course's
// limits, except where the exercise sets its own limit on a call.
func (c *Course) LimitsOf(exercise string) Limits {
	own := c.Exercise(exercise).limits
	limits := c.Limits
	limits.Steps = cmp.Or(own.Steps, limits.Steps)
	limits.Time = cmp.Or(own.Time, limits.Time)
	limits.Memory = cmp.Or(own.Memory, limits.Memory)
	limits.Stack = cmp.Or(own.Stack, limits.Stack)
	limits.Output = cmp.Or(own.Output, limits.Output)
	limits.Answer = cmp.Or(own.Answer, limits.Answer)
	return limits
}

// WithLimits returns a copy of c in which each exercise has the limits
// on a call that adjust returns for its present limits. It does not change c.
func (c *Course) WithLimits(adjust func(Limits) Limits) *Course {
	adjusted := *c
	adjusted.Exercises = nil
	for _, e := range c.Exercises {
		copied := *e
		copied.limits = adjust(c.LimitsOf(e.Name))
		adjusted.Exercises = append(adjusted.Exercises, &copied)
	}
	return &adjusted
}

// ScaleFor returns the factor, from 1 to [MaxScale], by which the limits grow for a call of f with
// these arguments. Larger arguments get a larger factor, because a slow but correct answer
// needs more on a large input, while an endless loop is found soonest under small limits.
func ScaleFor(f *signature.Func, args []value.Value) int {
	const (
		bytesPerScale = 512 // this much input adds 1 to the factor
		bytesPerItem  = 64
		maxItems      = 512
	)
	size := value.Size(args...)
	for i, arg := range args {
		// An integer may stand for an input with that many items.
		n, err := strconv.Atoi(arg.Text)
		if err == nil && f.Params[i].Type.Kind == signature.Int && !f.Params[i].Type.Char {
			size += bytesPerItem * min(max(n, 0), maxItems)
		}
	}
	return min(MaxScale, 1+size/bytesPerScale)
}

// Scaled returns the limits for a call whose factor from [ScaleFor] is scale. Steps are multiplied
// by scale, the time by (1+scale)/2, and the stack by scale or by 4, whichever is less.
func (l Limits) Scaled(scale int) Limits {
	l.Steps = saturatingMultiply(l.Steps, scale)
	l.Time = l.Time * time.Duration(1+scale) / 2
	l.Stack = saturatingMultiply(l.Stack, min(scale, maxStackScale))
	return l
}

// MaxAllocation returns how many bytes one call may allocate in total, including memory that is freed again.
func (l Limits) MaxAllocation() int { return max(saturatingMultiply(l.Steps, BytesPerStep), l.Memory) }

// saturatingMultiply returns n times factor, or [math.MaxInt] if that is less. The product must fit an int64, so the
// cap matters only where an int has 32 bits.
func saturatingMultiply(n, factor int) int { return int(min(int64(n)*int64(factor), math.MaxInt)) }

// readLimits returns base with the limits that the mapping n sets. n may be nil, and may have only the knownKeys.
func (f *yamlFile) readLimits(n *yamlnode.Node, knownKeys []string, base Limits) Limits {
	m := f.readMapping(n, "limits", knownKeys)
	return Limits{
		Steps:         f.readInt(m.get("steps"), 1000, 2_000_000_000, base.Steps),
		Time:          f.readSeconds(m.get("seconds"), base.Time),
		Deadline:      f.readSeconds(m.get("deadline_seconds"), base.Deadline),
		Memory:        f.readMiB(m.get("memory_mib"), 16, base.Memory),
		Stack:         f.readMiB(m.get("stack_mib"), 1, base.Stack),
		Output:        f.readMiB(m.get("output_mib"), 1, base.Output),
		Answer:        f.readMiB(m.get("answer_mib"), 1, base.Answer),
		CompileTime:   f.readSeconds(m.get("compile_seconds"), base.CompileTime),
		CompileMemory: f.readMiB(m.get("compile_memory_mib"), 256, base.CompileMemory),
	}
}

// readMiB reads a whole number of mebibytes, from minMiB to maxLimitMiB, and
// returns it in bytes. It returns fallbackBytes if n is absent or wrong.
func (f *yamlFile) readMiB(n *yamlnode.Node, minMiB, fallbackBytes int) int {
	return f.readInt(n, minMiB, maxLimitMiB, fallbackBytes>>20) << 20
}

// readSeconds reads a positive number of seconds. It returns fallback if n is absent or is not a number from 0 to
// maxAmount. If n is 0, it records a problem and returns 0.
func (f *yamlFile) readSeconds(n *yamlnode.Node, fallback time.Duration) time.Duration {
	seconds := f.readAmount(n, fallback.Seconds())
	if seconds == 0 && n != nil {
		f.errorf(n, "a time limit cannot be 0; give more than 0 seconds")
	}
	return time.Duration(seconds * float64(time.Second))
}

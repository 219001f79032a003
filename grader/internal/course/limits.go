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

// Limits bound one call, one run of the compiler, or all of a submission's cases.
type Limits struct {
	Steps                         int
	Time, CompileTime, Deadline   time.Duration
	Memory, Stack, Output, Answer int // in bytes
	CompileMemory                 int
}

// LimitsOf returns the course's limits, with any that the exercise sets for itself.
func (c *Course) LimitsOf(exercise string) Limits {
	l, own := c.Limits, c.Exercise(exercise).limits
	l.Steps, l.Time, l.Memory = cmp.Or(own.Steps, l.Steps), cmp.Or(own.Time, l.Time), cmp.Or(own.Memory, l.Memory)
	l.Stack, l.Output, l.Answer = cmp.Or(own.Stack, l.Stack), cmp.Or(own.Output, l.Output), cmp.Or(own.Answer, l.Answer)
	return l
}

// WithLimits returns the course with other limits on each exercise's calls.
func (c *Course) WithLimits(widen func(Limits) Limits) *Course {
	wider := *c
	wider.Exercises = nil
	for _, e := range c.Exercises {
		copied := *e
		copied.limits = widen(c.LimitsOf(e.Name))
		wider.Exercises = append(wider.Exercises, &copied)
	}
	return &wider
}

// MaxScale is the room of the largest inputs.
const MaxScale = 10

// ScaleFor says by how many times the limits grow for a call of f with these arguments.
// A clumsy answer needs more on a large input, and an endless loop is soonest
// found on a small one.
func ScaleFor(f *signature.Func, args []value.Value) int {
	const perBudget, perItem = 512, 64 // bytes
	size := value.Size(args...)
	for i, arg := range args {
		// A whole number may stand for an input of that many items.
		if n, err := strconv.Atoi(arg.Text); err == nil && f.Params[i].Type.Kind == signature.Int && !f.Params[i].Type.Char {
			size += perItem * min(max(n, 0), perBudget)
		}
	}
	return min(MaxScale, 1+size/perBudget)
}

// Scaled returns the limits of a call that has so much room.
func (l Limits) Scaled(room int) Limits {
	l.Steps, l.Time, l.Stack = scaled(l.Steps, room), l.Time*time.Duration(1+room)/2, scaled(l.Stack, min(room, 4))
	return l
}

// BytesPerStep makes allocating about as dear as the time that it takes.
const BytesPerStep = 4

// MaxAllocation is how many bytes a call may allocate in all.
func (l Limits) MaxAllocation() int { return max(scaled(l.Steps, BytesPerStep), l.Memory) }

func scaled(n, times int) int { return int(min(int64(n)*int64(times), math.MaxInt)) }

var defaultLimits = Limits{
	Steps: 60_000_000, Time: 3 * time.Second, CompileTime: 30 * time.Second, Deadline: 180 * time.Second,
	Memory: 256 << 20, Stack: 16 << 20, Output: 16 << 20, Answer: 8 << 20, CompileMemory: 512 << 20,
}

// limits returns l with what n changes.
func (f *file) limits(n *yamlnode.Node, known []string, l Limits) Limits {
	keys, _ := f.fields(n, "limits", known)
	mib := func(key string, least, otherwise int) int { return f.int(keys[key], least, 2047, otherwise>>20) << 20 }
	seconds := func(key string, otherwise time.Duration) time.Duration {
		s := f.amount(keys[key], otherwise.Seconds())
		if s == 0 && keys[key] != nil {
			f.errorf(keys[key], "nothing can run in no time; give more than 0 seconds")
		}
		return time.Duration(s * float64(time.Second))
	}
	return Limits{
		Steps:         f.int(keys["steps"], 1000, 2_000_000_000, l.Steps),
		Time:          seconds("seconds", l.Time),
		Deadline:      seconds("deadline_seconds", l.Deadline),
		Memory:        mib("memory_mib", 16, l.Memory),
		Stack:         mib("stack_mib", 1, l.Stack),
		Output:        mib("output_mib", 1, l.Output),
		Answer:        mib("answer_mib", 1, l.Answer),
		CompileTime:   seconds("compile_seconds", l.CompileTime),
		CompileMemory: mib("compile_memory_mib", 256, l.CompileMemory),
	}
}

package course

import (
	"math"
	"strconv"
	"time"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
)

// Limits bound one call, one run of the compiler, or all of a submission's cases.
type Limits struct {
	Steps                         int
	Time, CompileTime, Deadline   time.Duration
	Memory, Stack, Output, Answer int // in bytes
	CompileMemory                 int
}

// MostRoom is the room of the largest inputs.
const MostRoom = 10

// Room says by how many times the limits grow for a call of f with these arguments.
// A clumsy answer needs more on a large input, and an endless loop is soonest
// found on a small one.
func Room(f *signature.Func, args []value.Value) int {
	const perBudget, perItem = 512, 64 // bytes
	size := value.Size(args...)
	for i, arg := range args {
		// A whole number may stand for an input of that many items.
		if n, err := strconv.Atoi(arg.Text); err == nil && f.Params[i].Type.Kind == signature.Int {
			size += perItem * min(max(n, 0), perBudget)
		}
	}
	return min(MostRoom, 1+size/perBudget)
}

// Times returns the limits of a call that has so much room.
func (l Limits) Times(room int) Limits {
	l.Steps, l.Time, l.Stack = scaled(l.Steps, room), l.Time*time.Duration(1+room)/2, scaled(l.Stack, min(room, 4))
	return l
}

// BytesPerStep makes allocating about as dear as the time that it takes.
const BytesPerStep = 4

// Allocation is how many bytes a call may allocate in all.
func (l Limits) Allocation() int { return max(scaled(l.Steps, BytesPerStep), l.Memory) }

func scaled(n, times int) int { return int(min(int64(n)*int64(times), math.MaxInt)) }

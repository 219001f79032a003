package judge

import (
	"math"
	"slices"
	"strconv"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
)

// An InputSize is about how much work an input could fairly ask for in one pass over it: its
// bytes, plus the value of each argument that is a whole number.
type InputSize float64

// SizeOfInput returns the size of a call's arguments.
func SizeOfInput(args []value.Value) InputSize {
	size := float64(value.Size(args...))
	for _, arg := range args {
		if n, err := strconv.Atoi(arg.Text); err == nil {
			size += math.Abs(float64(n))
		}
	}
	return InputSize(size)
}

// isEndlessLoop reports whether a call was stopped in a loop that had run more often than even
// a quadratic algorithm would need for its input.
func isEndlessLoop(o call.Outcome, size InputSize) bool {
	return InputSize(o.Overrun.LoopIterations) > 100+size*size
}

// maxShallowInput is the size of the largest input on which no recursion that ends could fill the stack.
const maxShallowInput InputSize = 2000

// describeOverrun returns the verdict on a call that ran out of steps or stack, or printed too much,
// and the frame to blame among those of the exercise, which is nil if there is none. It says "endless"
// only if the evidence shows that. It reports false for any other fault.
func describeOverrun(
	c *course.Course, exercise string, o call.Outcome, size InputSize,
) (verdict *report.Case, blamed *frame, ok bool) {
	own := framesIn(exercise, studentFrames(c, o.Stack))
	endless := isEndlessLoop(o, size)
	blamed = firstFrame(own)
	costliest := firstFrame(framesIn(exercise, studentFrames(c, o.CostliestLines)))
	if !endless && costliest != nil {
		blamed = costliest
	}
	switch {
	case o.Fault == call.Stack && size <= maxShallowInput:
		return Failure(report.Memory, "the stack overflowed, so this looks like endless recursion; "+
			"is there a base case, and does each call get closer to it?"), recursiveFrame(own), true
	case o.Fault == call.Stack:
		return Failure(report.Memory, "the stack overflowed, because the recursion went too deep; "+
			"is there a base case, and does each call get closer to it?"), recursiveFrame(own), true
	case endless && (o.Fault == call.Memory || o.Fault == call.Steps && o.Overrun.FillsMemory):
		return Failure(report.Memory, "this looks like an endless loop, and was filling the memory; "+
			"does every turn bring the end closer?"), blamed, true
	case o.Fault == call.Steps && endless:
		return Failure(report.Timeout, "this ran out of steps, so it looks like an endless loop; "+
			"does every turn bring the end closer?"), blamed, true
	case o.Fault == call.Steps && costliest != nil:
		return Failure(report.Timeout, "this ran out of steps, because it did too much work, and more of it on this "+
			"line than on any other; is the same work being done again and again?"), blamed, true
	case o.Fault == call.Steps:
		return Failure(report.Timeout, "this ran out of steps, because it did too much work; "+
			"is the same work being done again and again?"), blamed, true
	case o.Fault == call.Output && endless:
		return Failure(report.Output, "this printed far too much and was stopped; "+
			"is there a print inside an endless loop?"), blamed, true
	case o.Fault == call.Output:
		return Failure(report.Output, "this printed far too much and was stopped; "+
			"is there a print inside a loop that runs very often?"), blamed, true
	}
	return nil, blamed, false
}

// framesIn returns those of the frames that are in an exercise.
func framesIn(exercise string, frames []frame) []frame {
	return slices.DeleteFunc(slices.Clone(frames), func(f frame) bool { return f.exercise != exercise })
}

// firstFrame returns the first of the frames, or nil if there are none.
func firstFrame(frames []frame) *frame {
	if len(frames) == 0 {
		return nil
	}
	return &frames[0]
}

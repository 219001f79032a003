package transcript

import (
	"slices"

	"example.com/huffgrade/grader/internal/report"
)

// A call is one run of a function, and a node of the call tree.
type call struct {
	enter *report.Step // the step at which the function was called
	lines []*line      // the lines that ran, in order
	exit  *report.Step // the return or panic that ended the call; nil if the trace ends first
}

// A line is one run of a line of code, with the calls that the line made.
type line struct {
	*report.Step
	calls []*call
}

// buildCallTree arranges the steps of a trace into calls, and returns the outermost calls.
// It ignores a step that belongs to no call in progress.
func buildCallTree(trace []report.Step) (roots []*call) {
	var stack []*call // the calls in progress, innermost last
	for i := range trace {
		step := &trace[i]
		if step.Event == report.Enter {
			c := &call{enter: step}
			if len(stack) > 0 && len(stack[len(stack)-1].lines) > 0 {
				callSite := stack[len(stack)-1].lastLine()
				callSite.calls = append(callSite.calls, c)
			} else {
				roots = append(roots, c)
			}
			stack = append(stack, c)
			continue
		}
		owner := lastIndexAtDepth(stack, step.Depth)
		if owner < 0 {
			continue
		}
		if step.Event == report.Return || step.Event == report.Unwind {
			stack[owner].exit = step
			stack = slices.Delete(stack, owner, owner+1)
		} else {
			stack[owner].lines = append(stack[owner].lines, &line{Step: step})
		}
	}
	return roots
}

// lastIndexAtDepth returns the index of the last call in stack that has the given depth, or -1.
// For the depth of the current step this is the top of the stack, unless there are goroutines.
func lastIndexAtDepth(stack []*call, depth int) int {
	for i, c := range slices.Backward(stack) {
		if c.enter.Depth == depth {
			return i
		}
	}
	return -1
}

// lastLine returns the last line that the call ran. The call must have run at least one line.
func (c *call) lastLine() *line { return c.lines[len(c.lines)-1] }

// returned reports whether the call returned normally. It is false if a panic ended the
// call, or if the call was still running at the end of the trace.
func (c *call) returned() bool { return c.exit != nil && c.exit.Event == report.Return }

// panicked reports whether a panic ended the call.
func (c *call) panicked() bool { return c.exit != nil && c.exit.Event == report.Unwind }

// isTrivial reports whether the call returned, made no calls, and ran at most one line of source.
func (c *call) isTrivial() bool {
	for _, l := range c.lines {
		if len(l.calls) > 0 || l.Line != c.lines[0].Line {
			return false
		}
	}
	return c.returned()
}

// countLeadingTrivial returns the number of trivial calls at the start of calls.
func countLeadingTrivial(calls []*call) int {
	n := 0
	for n < len(calls) && calls[n].isTrivial() {
		n++
	}
	return n
}

// unfinishedDepth returns how many calls were nested inside c, one within another, when the
// trace ended. It returns 0 if c had already ended by then.
func (c *call) unfinishedDepth() int {
	depth := 0
	for c.exit == nil && len(c.lines) > 0 && len(c.lastLine().calls) > 0 {
		callees := c.lastLine().calls
		c = callees[len(callees)-1]
		depth++
	}
	return depth
}

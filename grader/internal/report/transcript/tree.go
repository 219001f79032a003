package transcript

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/report"
)

// A call is one run of a function.
type call struct {
	enter *report.Step
	lines []*line
	leave *report.Step // nil if the trace ends first
}

// A line is a step within a call, and the calls that it made.
type line struct {
	*report.Step
	calls []*call
}

// callsOf returns the outermost calls of a trace.
func callsOf(trace []report.Step) (top []*call) {
	var open []*call
	for i := range trace {
		step := &trace[i]
		if step.Event == report.Enter {
			c := &call{enter: step}
			if n := len(open); n > 0 && open[n-1].lines != nil {
				last := open[n-1].lines[len(open[n-1].lines)-1]
				last.calls = append(last.calls, c)
			} else {
				top = append(top, c)
			}
			open = append(open, c)
			continue
		}
		// It is the innermost, unless there are goroutines.
		at := len(open) - 1
		for at >= 0 && open[at].enter.Depth != step.Depth {
			at--
		}
		switch {
		case at < 0:
		case step.Event == report.Return, step.Event == report.Unwind:
			open[at].leave = step
			open = slices.Delete(open, at, at+1)
		default:
			open[at].lines = append(open[at].lines, &line{Step: step})
		}
	}
	return top
}

// returned is false for the calls that were running when things went wrong.
func (c *call) returned() bool { return c.leave != nil && c.leave.Event == report.Return }

// trivial reports whether a call has nothing to show but its result.
func (c *call) trivial() bool {
	return c.returned() && !slices.ContainsFunc(c.lines, func(l *line) bool { return l.calls != nil || l.Line != c.lines[0].Line })
}

// turnsOf splits off the turns of the loop whose head is the first of lines.
func turnsOf(lines []*line) (turns [][]*line, rest []*line) {
	head, from := lines[0], 0
	for i, l := range lines {
		if l.Line < head.Line || l.Line > head.Until {
			return append(turns, lines[from:i]), lines[i:]
		}
		if i > 0 && l.Event == report.Turn && l.Line == head.Line && l.Until == head.Until {
			turns, from = append(turns, lines[from:i]), i
		}
	}
	return append(turns, lines[from:]), nil
}

// alike reports whether two steps have the same values, as far as that can be seen.
func alike(a, b report.Vars) bool {
	return slices.EqualFunc(a, b, func(x, y report.Var) bool {
		return x.Name == y.Name && x.Value == y.Value && !strings.Contains(x.Value, "…")
	})
}

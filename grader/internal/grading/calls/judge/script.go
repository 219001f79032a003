package judge

import (
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
)

// A Call is a request and its function.
type Call struct {
	Func *signature.Func
	call.Request
}

// Script returns the calls that make an attempt again, in a fresh process.
func (a Attempt) Script() (calls []Call) {
	for i, s := range a.round {
		calls = append(calls, Call{s.Func, a.round.request(a.of, i, a.luck)})
	}
	return calls
}

// ScriptOf returns the calls of a series.
func ScriptOf(series []*course.Case) (calls []Call) {
	for i, c := range series {
		calls = append(calls, Call{c.Func, Request(c, i, len(series))})
		calls[i].After = c.Func.ReturnsNothing() && i == len(series)-1
	}
	return calls
}

// Simpler reports whether an attempt's run is clearly easier to follow than another's:
// its inputs are smaller, or as small and much less work.
func (a Attempt) Simpler(than Attempt) bool {
	size := func(a Attempt) (bytes int) {
		for _, s := range a.round {
			bytes += value.Size(s.example.Args...)
		}
		return bytes
	}
	// A byte or two of a symbol is no reason to leave a case that has a name.
	const slight = 3
	smaller := size(than) - size(a)
	return smaller > slight || smaller >= -slight && 2*a.work < than.work
}

const callWidth = 200

// Written returns calls as a report shows them, and [course.Course.ReadCalls] reads them.
func Written(c *course.Course, calls []Call) (earlier []string, last string) {
	for _, call := range calls {
		if last != "" {
			earlier = append(earlier, last)
		}
		last = c.WriteCall(call.Func, call.Args, callWidth)
		if call.Let != nil {
			last = strings.ReplaceAll("$"+strings.Join(call.Let, ", $"), "$_", "_") + " = " + last
		}
	}
	return earlier, last
}

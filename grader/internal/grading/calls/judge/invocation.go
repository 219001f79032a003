package judge

import (
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
)

// An Invocation is one call that is to be made. Whoever makes it sets the request's limits.
type Invocation struct {
	Func    *signature.Func
	Request call.Request
	// Scale is the factor by which the limits grow for this input. See [course.ScaleFor].
	Scale int
	// IsRerun means that the call is part of a round that is being repeated with another seed.
	// The round must not see any state that earlier calls left, nor leave any for later ones.
	IsRerun bool
}

// NewInvocation returns the invocation of c, which is call i in a series of n calls.
func NewInvocation(c *course.Case, i, n int) Invocation {
	request := call.Request{Func: c.Func.ID(), Args: c.Args, Position: call.PositionOf(i, n)}
	request.Results.Names = c.Let
	request.Arguments.ReadBack = c.After != nil
	// A result that is only passed on to later calls is not read, so it may be of any size or hold a cycle.
	onlyPassedOn := request.Position.HasNext() && c.ResultsUnchecked && c.UnansweredNode == nil && !c.ResultsReused
	for k, result := range c.Func.Results {
		if !result.Type.Visible() || onlyPassedOn && result.Type.Kind == signature.Pointer {
			request.Results.Opaque = request.Results.Opaque.With(k)
		}
	}
	for k, param := range c.Func.Params {
		_, checked := c.After[k]
		if !param.Type.Visible() || c.After != nil && !checked && param.Type.Kind == signature.Pointer {
			request.Arguments.Opaque = request.Arguments.Opaque.With(k)
		}
	}
	return Invocation{Func: c.Func, Request: request, Scale: 1}
}

// InvocationsOf returns the invocations of a series that a student typed. If the last
// function returns nothing, its arguments are read back, so that there is something to show.
func InvocationsOf(series []*course.Case) (all []Invocation) {
	for i, c := range series {
		in := NewInvocation(c, i, len(series))
		in.Request.Arguments.ReadBack = c.Func.ReturnsNothing() && i == len(series)-1
		all = append(all, in)
	}
	return all
}

// Invocations returns the calls that repeat an attempt in a fresh process.
func (a Attempt) Invocations() (all []Invocation) {
	for i := range a.round {
		in := a.round.invocation(a.subject, i, a.seedVariant)
		in.Request.Args = a.round[i].decoded().example.Args
		in.Request.EncodedArgs = ""
		all = append(all, in)
	}
	return all
}

// SimplerThan reports whether a replay of a is clearly easier to follow than one of
// other: its inputs are smaller, or they are about as small and take much less work.
func (a Attempt) SimplerThan(other Attempt) bool {
	// A difference of a few bytes is no reason to prefer a generated input to a named case.
	const negligibleBytes = 3
	saved := other.inputBytes() - a.inputBytes()
	return saved > negligibleBytes || saved >= -negligibleBytes && 2*a.maxWork < other.maxWork
}

// inputBytes returns the total size of the arguments of an attempt's calls.
func (a Attempt) inputBytes() (bytes int) {
	for _, s := range a.round {
		bytes += value.Size(s.decoded().example.Args...)
	}
	return bytes
}

// FormatCalls returns the text of the last call, and of the calls before it. This is how a
// report shows calls, and how [course.Course.ReadCalls] reads them.
func FormatCalls(c *course.Course, calls []Invocation) (earlier []string, last string) {
	const width = 200
	for _, in := range calls {
		if last != "" {
			earlier = append(earlier, last)
		}
		last = c.WriteCall(in.Func, in.Request.Args, width)
		if names := in.Request.Results.Names; names != nil {
			last = strings.ReplaceAll("$"+strings.Join(names, ", $"), "$_", "_") + " = " + last
		}
	}
	return earlier, last
}

// Package judge runs one case and gives its verdict. It does not know where the
// function runs, so "grader" and "go test" both judge through it.
package judge

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// A Caller calls the student's function. It sets the request's limits.
type Caller func(call.Request) call.Outcome

// A Judge judges the cases of one course.
type Judge struct {
	Course *course.Course
	Call   Caller
	// CallAll, if set, is a quicker way to what Call would give. It may return nil instead.
	CallAll func([]call.Request) []call.Outcome
	// Stateless says that the code has no package-level state, so fewer calls will do.
	Stateless bool
	Pantry    *Pantry
}

// Run gives the verdict on c, without its score.
func (j Judge) Run(c *course.Case) report.Case {
	return j.Verdict(j.Shrink(j.Try(c), false))
}

// Label returns verdict as that of c.
func Label(c *course.Case, verdict report.Case) report.Case {
	verdict.Name, verdict.Call, verdict.Hidden, verdict.Headline = c.Name, c.Func.Name, c.Hidden, c.Headline && !c.Hidden
	verdict.File, verdict.Line = c.File, c.Line
	return verdict
}

// Unwritten is the verdict on any case that reaches the stub of the named function.
func Unwritten(name string) report.Case {
	return report.Case{Status: report.Todo, Detail: report.Detail{Message: name + " is not written yet", Stub: name}}
}

// An Attempt is the call that decides a case: the first that failed, or else the last.
type Attempt struct {
	of      *course.Case
	round   round          // ends with that call
	example course.Example // its own, with a value for each $name
	outcome call.Outcome
	trial   kit.Trial

	flaw    string // what is wrong with the answer, unless it simply differs
	differs bool
	diff    *report.Diff // of something other than the results

	work           int    // of the dearest call, in steps
	remark         string // on a pass
	chance, varies bool   // it drew on the seed; another seed gives another answer
	luck           int    // with which it did so
	shrunk, leaks  bool   // leaks: it needs calls that are no part of its case

	Cut bool // it ran into a shortened limit
}

// Func returns the function of the deciding call.
func (a Attempt) Func() *signature.Func { return a.last().Func }

// Overran reports whether that call ran into a limit.
func (a Attempt) Overran() bool { return a.outcome.Fault.HitLimit() }

// Passed reports whether the case did.
func (a Attempt) Passed() bool { return a.outcome.Fault == call.None && a.flaw == "" && !a.differs }

func (a Attempt) last() step { return a.round[len(a.round)-1] }

// check judges one call, whose $names stand for what is in named.
func (j Judge) check(s step, outcome call.Outcome, named map[string]value.Value) Attempt {
	c, example := s.Case, s.example
	if len(named) > 0 {
		example.Args, example.Want = resolve(example.Args, named), resolve(example.Want, named)
	}
	a := Attempt{example: example, outcome: Conformed(outcome, c.Func)}
	if a.outcome.Fault != call.None {
		return a
	}
	a.trial = kit.Trial{
		Func: c.Func.ID(), Args: kitbridge.WrapAll(example.Args), Params: c.Params,
		Got: kitbridge.WrapAll(a.outcome.Results), GotError: errorName(a.outcome.Err),
		Want: kitbridge.WrapAll(example.Want), WantError: example.Error,
	}
	switch {
	case a.outcome.Err != nil || example.Error != "":
		a.differs = !errorMatches(a.outcome.Err, example.Error) || !strings.Contains(a.outcome.Err.Text, example.ErrorContains)
	case c.ResultsUnchecked:
	case example.Want == nil && c.Judge != nil:
		a.flaw = guard("the judge "+c.Judge.Name+" could not read this answer or its input", func() string {
			if err := c.Judge.Check(a.trial); err != nil {
				return err.Error()
			}
			return ""
		})
	default:
		a.differs = !sameResults(a.outcome.Results, example.Want, c)
	}
	if a.Passed() && c.Bits != nil {
		a.flaw = checkBits(c, j.measure(a))
	}
	if a.Passed() {
		a.flaw, a.diff = j.sideEffects(c, a.outcome, named)
	}
	return a
}

func sameResults(a, b []value.Value, c *course.Case) bool {
	for i, result := range c.Func.Results {
		if !equal(a[i], b[i], result.Type, c.Comparison) {
			return false
		}
	}
	return true
}

// sideEffects judges what a call did besides answering.
func (j Judge) sideEffects(c *course.Case, o call.Outcome, named map[string]value.Value) (flaw string, _ *report.Diff) {
	if change := o.Change; change != nil {
		flaw = "this changed a value that it was given, which must stay as it was"
		if change.Earlier {
			flaw = "this changed the answer of an earlier call, which must stay as it was"
		}
		return flaw, diffOf(yamlnode.Bare(change.After), yamlnode.Bare(change.Before))
	}
	for _, i := range slices.Sorted(maps.Keys(c.After)) {
		param, want := c.Func.Params[i], resolve([]value.Value{c.After[i]}, named)[0]
		if len(o.After) == 0 {
			return "the arguments did not come back", nil
		}
		// The order of a list is likely to be the very point.
		if !equal(o.After[i], want, param.Type, course.Comparison{Tolerance: c.Tolerance, AnyOrder: c.AnyOrder && len(c.Func.Results) == 0}) {
			return "after the call, " + param.Name + " is not as it should be",
				diffOf(j.Course.Codec.Write(o.After[i], param.Type), j.Course.Codec.Write(want, param.Type))
		}
	}
	return "", nil
}

func resolve(values []value.Value, named map[string]value.Value) []value.Value {
	values = slices.Clone(values)
	for i, v := range values {
		if v.Kind == value.Ref && !v.IsUnread() {
			values[i] = named[v.Text]
		} else {
			values[i].Items = resolve(v.Items, named)
		}
	}
	return values
}

func errorName(err *call.Error) string {
	switch {
	case err == nil:
		return ""
	case len(err.Is) == 0:
		return kit.AnyError
	}
	return cmp.Or(err.Is[0], kit.AnyError)
}

// errorMatches refuses an error that is several known ones at once, since that
// tells its caller nothing.
func errorMatches(err *call.Error, want string) bool {
	if err == nil || want == "" {
		return false
	}
	if len(err.Is) == 1 && slices.Contains(err.Wraps, want) {
		return true
	}
	return want == kit.AnyError || len(err.Is) > 0 && !slices.ContainsFunc(err.Is, func(name string) bool { return name != want })
}

func (j Judge) measure(a Attempt) *kit.Bits {
	if j.Course.Kit.Measure == nil || a.outcome.Fault != call.None || a.outcome.Err != nil || a.example.Error != "" {
		return nil
	}
	bits := guard(nil, func() *kit.Bits { return j.Course.Kit.Measure(a.trial) })
	if bits == nil || bits.Used == nil || bits.Optimal == nil || bits.Fixed == nil {
		return nil
	}
	return bits
}

func checkBits(c *course.Case, bits *kit.Bits) (flaw string) {
	switch {
	case bits == nil:
		return fmt.Sprintf("the case asks for %v bits, but no bits are counted for %s", c.Bits, c.Func.Name)
	case c.Bits.Cmp(bits.Used) != 0:
		return fmt.Sprintf("it takes %v bits, and must take %v", bits.Used, c.Bits)
	}
	return ""
}

// Conformed returns o with its values checked against f's types. Values of
// another shape were not sent by the worker's own code.
func Conformed(o call.Outcome, f *signature.Func) call.Outcome {
	conform := func(values []value.Value, fields []signature.Field) bool {
		ok := len(values) == len(fields)
		for i := 0; ok && i < len(fields); i++ {
			if t := fields[i].Type; !values[i].IsUnread() || t.Kind != signature.Pointer || !t.Visible() {
				values[i], ok = casevalue.Conform(values[i], t)
			}
		}
		return ok
	}
	answered := o.Fault == call.None && o.Err == nil
	if !answered {
		o.Results = nil
	}
	if answered && !conform(o.Results, f.Results) || len(o.After) > 0 && !conform(o.After, f.Params) {
		return call.Outcome{Fault: call.Unreadable, Detail: "the answer is not of the type that the stub declares", Printed: o.Printed}
	}
	return o
}

// guard runs a kit's code, which must not end the grading of an answer that its
// author did not foresee.
func guard[T any](otherwise T, f func() T) (result T) {
	defer func() {
		if recover() != nil {
			result = otherwise
		}
	}()
	return f()
}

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

// checkAnswer judges the outcome of one call. named gives the value of each $name in its case.
func (j Judge) checkAnswer(s step, outcome call.Outcome, named map[string]value.Value) Attempt {
	c, example := s.Case, s.decoded().example
	if len(named) > 0 {
		example.Args = resolveNames(example.Args, named)
		example.Want = resolveNames(example.Want, named)
	}
	a := Attempt{example: example, outcome: Conform(j.Course, outcome, c.Func)}
	if a.outcome.Fault != call.None {
		return a
	}
	a.trial = kit.Trial{
		Func:      c.Func.ID(),
		Args:      kitbridge.WrapAll(example.Args),
		Params:    c.Params,
		Got:       kitbridge.WrapAll(a.outcome.Results),
		GotError:  errorName(a.outcome.Err),
		Want:      kitbridge.WrapAll(example.Want),
		WantError: example.Error,
	}
	switch err := a.outcome.Err; {
	case err != nil || example.Error != "":
		a.differs = !errorMatches(err, example.Error) || !strings.Contains(err.Text, example.ErrorContains)
	case c.ResultsUnchecked:
	case example.Want == nil && c.Judge != nil:
		a.flaw = askJudge(c.Judge, a.trial)
	default:
		a.differs = !sameResults(a.outcome.Results, example.Want, c)
	}
	if a.Passed() && c.Bits != nil {
		a.flaw = checkBits(c, j.countBits(a))
	}
	if a.Passed() {
		a.flaw, a.flawDiff = j.checkSideEffects(c, a.outcome, named)
	}
	return a
}

// askJudge returns what one of the kit's judges finds wrong with a trial, or "".
func askJudge(judge *kit.Judge, trial kit.Trial) (flaw string) {
	return callKit("the judge "+judge.Name+" could not read this answer or its input", func() string {
		if err := judge.Check(trial); err != nil {
			return err.Error()
		}
		return ""
	})
}

// sameResults reports whether two lists of results of c's function are equal, as c compares them.
func sameResults(a, b []value.Value, c *course.Case) bool {
	for i, result := range c.Func.Results {
		if !equal(a[i], b[i], result.Type, c.Comparison) {
			return false
		}
	}
	return true
}

// checkSideEffects judges what a call did besides answering. It returns "" if that is as the
// case wants, and otherwise what is wrong, with a diff if there is one.
func (j Judge) checkSideEffects(c *course.Case, o call.Outcome, named map[string]value.Value) (string, *report.Diff) {
	if change := o.Change; change != nil {
		flaw := "this changed a value that it was given, which must stay as it was"
		if change.Earlier {
			flaw = "this changed the answer of an earlier call, which must stay as it was"
		}
		return flaw, diffOf(yamlnode.Bare(change.After), yamlnode.Bare(change.Before))
	}
	// When a function has results, "order: any" is about those, and an argument's order still matters.
	comparison := course.Comparison{Tolerance: c.Tolerance, AnyOrder: c.AnyOrder && len(c.Func.Results) == 0}
	for _, i := range slices.Sorted(maps.Keys(c.After)) {
		if len(o.After) == 0 {
			return "the arguments did not come back", nil
		}
		param := c.Func.Params[i]
		want := resolveNames([]value.Value{c.After[i]}, named)[0]
		if !equal(o.After[i], want, param.Type, comparison) {
			return "after the call, " + param.Name + " is not as it should be",
				diffOf(j.Course.Codec.Write(o.After[i], param.Type), j.Course.Codec.Write(want, param.Type))
		}
	}
	return "", nil
}

// resolveNames returns a copy of values in which each $name is replaced by its value.
func resolveNames(values []value.Value, named map[string]value.Value) []value.Value {
	values = slices.Clone(values)
	for i, v := range values {
		if v.Kind == value.Ref && !v.IsUnread() {
			values[i] = named[v.Text]
		} else {
			values[i].Items = resolveNames(v.Items, named)
		}
	}
	return values
}

// errorName returns the name of an error that a call returned, for [kit.Trial.GotError]. The name is ""
// if err is nil. Otherwise it is that of the first of the course's error variables that err matches,
// such as "ErrEmpty", or [kit.AnyError] if err matches none.
func errorName(err *call.Error) string {
	switch {
	case err == nil:
		return ""
	case len(err.Is) == 0:
		return kit.AnyError
	}
	return cmp.Or(err.Is[0], kit.AnyError)
}

// errorMatches reports whether err is the named error, or any error if want is [kit.AnyError].
// An error that is several known errors at once matches no name, since it tells its caller nothing.
func errorMatches(err *call.Error, want string) bool {
	switch {
	case err == nil || want == "":
		return false
	case want == kit.AnyError, len(err.Is) == 1 && slices.Contains(err.Wraps, want):
		return true
	}
	return len(err.Is) > 0 && !slices.ContainsFunc(err.Is, func(name string) bool { return name != want })
}

// countBits returns the kit's bit counts for an attempt's answer, or nil if it has none.
func (j Judge) countBits(a Attempt) *kit.Bits {
	if a.passedBefore {
		return a.knownBits
	}
	answered := a.outcome.Fault == call.None && a.outcome.Err == nil && a.example.Error == ""
	if j.Course.Kit.Measure == nil || !answered {
		return nil
	}
	bits := callKit(nil, func() *kit.Bits { return j.Course.Kit.Measure(a.trial) })
	if bits == nil || bits.Used == nil || bits.Optimal == nil || bits.Fixed == nil {
		return nil
	}
	return bits
}

// checkBits says what is wrong if an answer does not take the number of bits that c requires, or returns "".
func checkBits(c *course.Case, bits *kit.Bits) (flaw string) {
	switch {
	case bits == nil:
		return fmt.Sprintf("the case asks for %v bits, but no bits are counted for %s", c.Bits, c.Func.Name)
	case c.Bits.Cmp(bits.Used) != 0:
		return fmt.Sprintf("it takes %v bits, and must take %v", bits.Used, c.Bits)
	}
	return ""
}

// Conform decodes the values in an outcome, checks them against f's types, and returns the outcome
// with them in canonical form.
// Values of another shape can only be forged, and make it [call.Unreadable].
func Conform(c *course.Course, o call.Outcome, f *signature.Func) call.Outcome {
	o = o.Decoded(2 * c.LimitsOf(f.Package).Answer)
	answered := o.Fault == call.None && o.Err == nil
	if !answered {
		o.Results = nil
	}
	if answered && !conformAll(o.Results, f.Results) || len(o.After) > 0 && !conformAll(o.After, f.Params) {
		const detail = "the answer is not of the type that the stub declares"
		return call.Outcome{Fault: call.Unreadable, Detail: detail, Printed: o.Printed}
	}
	return o
}

// conformAll puts each value in canonical form, in place, and reports whether all have their field's type.
func conformAll(values []value.Value, fields []signature.Field) bool {
	ok := len(values) == len(fields)
	for i := 0; ok && i < len(fields); i++ {
		t := fields[i].Type
		onlyPassedOn := values[i].IsUnread() && t.Kind == signature.Pointer && t.Visible()
		if !onlyPassedOn {
			values[i], ok = casevalue.Conform(values[i], t)
		}
	}
	return ok
}

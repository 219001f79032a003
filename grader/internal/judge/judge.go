// Package judge runs one case and gives its verdict. It does not know where the
// function runs, so "grader" and "go test" both judge through it.
package judge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/codec"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/literal"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/signature"
	"example.com/huffgrade/grader/kit"
)

// A Caller calls the student's function.
type Caller func(f *signature.Func, args []value.Value) call.Outcome

// A Judge judges the cases of one course.
type Judge struct {
	Course *course.Course
	Call   Caller
}

// Run gives the verdict on c, without its score.
func (j Judge) Run(c *course.Case) report.Case {
	var a attempt
	if c.Generated != nil {
		a = j.generate(c)
	} else {
		a = j.try(c, c.Example)
	}
	return Label(c, j.explain(c, a))
}

// Label returns verdict as that of c.
func Label(c *course.Case, verdict report.Case) report.Case {
	verdict.Name, verdict.Call, verdict.Hidden, verdict.Headline = c.Name, c.Func.Name, c.Hidden, c.Headline && !c.Hidden
	verdict.File, verdict.Line = c.File, c.Line
	return verdict
}

// Unwritten is the verdict on any case that reaches the stub of the named function.
func Unwritten(name string) report.Case {
	return report.Case{Status: report.Todo, Detail: report.Detail{Message: name + " is not written yet"}}
}

// An attempt is one call, judged but not yet explained.
type attempt struct {
	example kit.Example
	outcome call.Outcome
	trial   kit.Trial
	bits    *kit.Bits
	flaw    string // what is wrong with the answer, unless it simply differs
	differs bool
	shrunk  bool
}

func (a attempt) passed() bool { return a.outcome.Fault == call.None && a.flaw == "" && !a.differs }

func (j Judge) try(c *course.Case, example kit.Example) attempt {
	a := attempt{example: example, outcome: Conformed(j.Call(c.Func, example.Args), c.Func)}
	if a.outcome.Fault != call.None {
		return a
	}
	a.trial = kit.Trial{Func: c.Func.ID(), Args: example.Args, Got: a.outcome.Results, Want: example.Want, WantError: example.Error, Params: c.Params}
	err := a.outcome.Err
	switch {
	case err != nil:
		a.trial.GotError = cmp.Or(append(slices.Clone(err.Is), course.AnyError)...)
		// An error that is every known error at once tells the caller nothing.
		a.differs = example.Error == "" || example.Error != course.AnyError && !slices.Equal(slices.Compact(err.Is), []string{example.Error})
		return a
	case example.Error != "":
		a.differs = true
		return a
	case example.Want == nil && c.Judge != nil:
		a.flaw = guard("the judge "+c.Judge.Name+" could not read this answer or its input", func() string {
			if err := c.Judge.Check(a.trial); err != nil {
				return err.Error()
			}
			return ""
		})
	default:
		for i, result := range c.Func.Results {
			a.differs = a.differs || !equal(a.trial.Got[i], example.Want[i], result.Type, c.Comparison)
		}
	}
	if measure := j.Course.Kit.Measure; measure != nil {
		a.bits = guard(nil, func() *kit.Bits { return measure(a.trial) })
	}
	if a.passed() && c.Bits != nil && a.bits == nil {
		a.flaw = fmt.Sprintf("the case asks for %v bits, but no bits are counted for %s", c.Bits, c.Func.Name)
	} else if a.passed() && c.Bits != nil && c.Bits.Cmp(a.bits.Used) != 0 {
		a.flaw = fmt.Sprintf("it takes %v bits, and must take %v", a.bits.Used, c.Bits)
	}
	return a
}

// Conformed returns o with its results checked against f's types. Results of
// another shape were not sent by the worker's own code.
func Conformed(o call.Outcome, f *signature.Func) call.Outcome {
	if o.Fault != call.None || o.Err != nil {
		o.Results = nil
		return o
	}
	ok := len(o.Results) == len(f.Results)
	for i := 0; ok && i < len(f.Results); i++ {
		o.Results[i], ok = codec.Conform(o.Results[i], f.Results[i].Type)
	}
	if !ok {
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

const (
	callWidth = 200
	diffWidth = 60
)

func (j Judge) explain(c *course.Case, a attempt) report.Case {
	if a.passed() {
		return report.Case{Status: report.Passed, Detail: report.Detail{Bits: a.bits}}
	}
	verdict := report.Case{Status: report.Failed, Reason: report.Wrong}
	if a.outcome.Fault != call.None {
		verdict = Fault(j.Course, c.Func.Package, a.outcome)
		if a.outcome.Fault == call.Unreadable && a.example.Error != "" {
			verdict.Message = "got no error, want " + wantedError(a.example.Error) + "; also, " + verdict.Message
		}
	} else {
		verdict.Message, verdict.Bits = a.flaw, a.bits
		if a.differs {
			verdict.Diff = j.contrast(c, a)
			verdict.Message = "got " + verdict.Diff.Got + ", want " + verdict.Diff.Want
		}
		if explain := j.Course.Kit.Explain; explain != nil {
			help := guard(kit.Explanation{}, func() kit.Explanation { return explain(a.trial) })
			verdict.Diagnosis, verdict.Pictures = help.Diagnosis, help.Pictures
		}
	}
	verdict.Input = j.Course.Codec.WriteCall(c.Func, a.example.Args, callWidth)
	verdict.Printed = a.outcome.Printed
	// A hint is about the case's input, which says little of a function that never ends.
	if verdict.Reason == report.Wrong || verdict.Reason == report.Panic {
		verdict.Shrunk, verdict.Hint = a.shrunk, c.Hint
	}
	return verdict
}

func (j Judge) contrast(c *course.Case, a attempt) *report.Diff {
	write := func(results []value.Value) *literal.Node {
		if c.AnyOrder {
			results = slices.Clone(results)
			for i, result := range results {
				results[i] = sorted(result, c.Func.Results[i].Type)
			}
		}
		return j.Course.Codec.WriteResults(results, c.Func)
	}
	diff := &report.Diff{Got: write(a.trial.Got).Brief(diffWidth), Want: write(a.example.Want).Brief(diffWidth)}
	err := a.outcome.Err
	if err == nil && a.example.Error == "" {
		diff.Got, diff.Want, diff.Same = literal.Contrast(write(a.trial.Got), write(a.example.Want), diffWidth)
		return diff
	}
	switch {
	case err == nil:
		diff.Got += " and no error"
	case len(err.Is) > 0:
		diff.Got = "the error " + strings.Join(err.Is, " and ")
	default:
		diff.Got = fmt.Sprintf("the error %.60q", err.Text)
	}
	switch {
	case a.example.Error != "" && err != nil && len(err.Is) == 0:
		diff.Want = wantedError(a.example.Error) + " itself, or wrapped with %w"
	case a.example.Error != "":
		diff.Want = wantedError(a.example.Error)
	case a.example.Want == nil:
		diff.Want = "no error"
	}
	return diff
}

func wantedError(name string) string {
	if name == course.AnyError {
		return "an error"
	}
	return "the error " + name
}

// Package judge runs one case and gives its verdict. It does not know where the
// function runs, so "grader" and "go test" both judge through it.
package judge

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report"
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
	return report.Case{Status: report.Todo, Detail: report.Detail{Message: name + " is not written yet", Stub: name}}
}

// An attempt is one call, judged but not yet explained.
type attempt struct {
	example course.Example
	outcome call.Outcome
	trial   kit.Trial
	bits    *kit.Bits
	flaw    string // what is wrong with the answer, unless it simply differs
	differs bool
	shrunk  bool
}

func (a attempt) passed() bool { return a.outcome.Fault == call.None && a.flaw == "" && !a.differs }

func (j Judge) try(c *course.Case, example course.Example) attempt {
	a := attempt{example: example, outcome: Conformed(j.Call(c.Func, example.Args), c.Func)}
	if a.outcome.Fault != call.None {
		return a
	}
	a.trial = kit.Trial{
		Func: c.Func.ID(), Args: kitbridge.SealAll(example.Args), Params: c.Params,
		Got: kitbridge.SealAll(a.outcome.Results), GotError: errorName(a.outcome.Err),
		Want: kitbridge.SealAll(example.Want), WantError: example.Error,
	}
	switch {
	case a.outcome.Err != nil || example.Error != "":
		a.differs = !errorMatches(a.outcome.Err, example.Error)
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
			a.differs = a.differs || !equal(a.outcome.Results[i], example.Want[i], result.Type, c.Comparison)
		}
	}
	a.bits = j.measure(a.trial)
	if a.passed() && c.Bits != nil {
		a.flaw = checkBits(c, a.bits)
	}
	return a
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
	return want == kit.AnyError || len(err.Is) > 0 && !slices.ContainsFunc(err.Is, func(name string) bool { return name != want })
}

func (j Judge) measure(trial kit.Trial) *kit.Bits {
	if j.Course.Kit.Measure == nil {
		return nil
	}
	bits := guard(nil, func() *kit.Bits { return j.Course.Kit.Measure(trial) })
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

// Conformed returns o with its results checked against f's types. Results of
// another shape were not sent by the worker's own code.
func Conformed(o call.Outcome, f *signature.Func) call.Outcome {
	if o.Fault != call.None || o.Err != nil {
		o.Results = nil
		return o
	}
	ok := len(o.Results) == len(f.Results)
	for i := 0; ok && i < len(f.Results); i++ {
		o.Results[i], ok = casevalue.Conform(o.Results[i], f.Results[i].Type)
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

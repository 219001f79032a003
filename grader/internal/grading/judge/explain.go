package judge

import (
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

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
	write := func(results []value.Value) *yamlnode.Node {
		if c.AnyOrder {
			results = slices.Clone(results)
			for i, result := range results {
				results[i] = sorted(result, c.Func.Results[i].Type)
			}
		}
		return j.Course.Codec.WriteResults(results, c.Func)
	}
	diff := &report.Diff{Got: write(a.outcome.Results).Brief(diffWidth), Want: write(a.example.Want).Brief(diffWidth)}
	err := a.outcome.Err
	if err == nil && a.example.Error == "" {
		diff.Got, diff.Want, diff.Same = yamlnode.Contrast(write(a.outcome.Results), write(a.example.Want), diffWidth)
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
	if name == kit.AnyError {
		return "an error"
	}
	return "the error " + name
}

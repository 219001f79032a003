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
	callWidth  = 200
	diffWidth  = 60
	shownCalls = 4 // of those generated before the one that failed
)

// What the runs themselves have shown.
const (
	leaks  = "This passes when it runs alone: a package-level variable may be keeping something from an earlier call."
	varies = "The answer varies from run to run on this input, and is sometimes wrong: " +
		"it depends on the order in which range visits a map, or on random numbers."
)

// Verdict explains an attempt.
func (j Judge) Verdict(a Attempt) report.Case {
	if a.Passed() {
		return Label(a.of, report.Case{Status: report.Passed, Detail: report.Detail{Bits: j.measure(a), Message: a.remark}})
	}
	c, verdict := a.last().Case, report.Case{Status: report.Failed, Reason: report.Wrong}
	switch {
	case a.outcome.Fault != call.None:
		verdict = Fault(j.Course, a.of.Func.Package, a.outcome)
		if a.outcome.Fault == call.Unreadable && a.example.Error != "" {
			verdict.Message = "got no error, want " + wantedError(a.example.Error) + "; also, " + verdict.Message
		}
	case a.diff != nil:
		verdict.Message = a.flaw + ":\ngot  " + a.diff.Got + "\nwant " + a.diff.Want
	default:
		verdict.Message, verdict.Bits = a.flaw, j.measure(a)
		if a.differs {
			verdict.Diff = j.contrast(c, a)
			verdict.Message = "got " + verdict.Diff.Got + ", want " + verdict.Diff.Want
		}
		if explain := j.Course.Kit.Explain; explain != nil && !c.Blind {
			help := guard(kit.Explanation{}, func() kit.Explanation { return explain(a.trial) })
			verdict.Diagnosis, verdict.Pictures = help.Diagnosis, help.Pictures
		}
	}
	if a.leaks {
		verdict.Diagnosis = leaks
	} else if a.varies {
		verdict.Diagnosis = varies
	}
	for _, s := range a.round {
		if verdict.Input != "" {
			verdict.Earlier = append(verdict.Earlier, verdict.Input)
		}
		verdict.Input = j.Course.Codec.WriteCall(s.Func, s.example.Args, callWidth)
		if s.Let != nil {
			verdict.Input = strings.ReplaceAll("$"+strings.Join(s.Let, ", $"), "$_", "_") + " = " + verdict.Input
		}
	}
	if c.Generated != nil && len(verdict.Earlier) > shownCalls {
		verdict.Earlier = slices.Replace(verdict.Earlier, 1, len(verdict.Earlier)-shownCalls+2, "…")
	}
	verdict.Printed = a.outcome.Printed
	// A hint is about the case's input, which says little of a function that never ends.
	if verdict.Reason == report.Wrong || verdict.Reason == report.Panic {
		verdict.Shrunk, verdict.Hint = a.shrunk, c.Hint
	}
	return Label(a.of, verdict)
}

func diffOf(got, want *yamlnode.Node) *report.Diff {
	diff := new(report.Diff)
	diff.Got, diff.Want, diff.Same = yamlnode.Contrast(got, want, diffWidth)
	return diff
}

func (j Judge) contrast(c *course.Case, a Attempt) *report.Diff {
	write := func(results []value.Value) *yamlnode.Node {
		if c.AnyOrder {
			results = slices.Clone(results)
			for i, result := range results {
				results[i] = sorted(result, c.Func.Results[i].Type)
			}
		}
		return j.Course.Codec.WriteResults(results, c.Func)
	}
	err := a.outcome.Err
	if err == nil && a.example.Error == "" {
		return diffOf(write(a.outcome.Results), write(a.example.Want))
	}
	diff := &report.Diff{Got: write(a.outcome.Results).Brief(diffWidth), Want: write(a.example.Want).Brief(diffWidth)}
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

package judge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

const (
	diffWidth  = 60
	shownCalls = 4 // of those generated before the one that failed
)

// What the runs themselves have shown.
const (
	Leaks  = "This passes when it runs alone, so a package-level variable is keeping something from an earlier call."
	varies = "The answer varies from run to run on this input, and is sometimes wrong: " +
		"it depends on the order in which range visits a map, or on random numbers."
)

// Verdict explains an attempt. No known mistake is named from one alone: see [Judge.Diagnosis].
func (j Judge) Verdict(a Attempt) report.Case {
	if a.Passed() {
		return Label(a.of, report.Case{Status: report.Passed, Detail: report.Detail{Bits: j.measure(a), Message: a.remark}})
	}
	c, verdict := a.last().Case, report.Case{Status: report.Failed, Reason: report.Wrong}
	switch {
	case a.outcome.Fault != call.None:
		verdict = Fault(j.Course, a.of.Func.Package, a.outcome)
		if a.outcome.Fault == call.Unreadable && a.example.Error != "" {
			verdict.Message = "got no error, want " + wantedError(a.example) + "; also, " + verdict.Message
		}
	case a.diff != nil:
		verdict.Message = a.flaw + ":\ngot  " + a.diff.Got + "\nwant " + a.diff.Want
	default:
		verdict.Message, verdict.Bits = a.flaw, j.measure(a)
		if a.differs {
			verdict.Diff = j.contrast(c, a)
			verdict.Message = "got " + verdict.Diff.Got + ", want " + verdict.Diff.Want
		}
		if explain := j.Course.Kit.Explain; explain != nil && !c.ResultsUnchecked {
			verdict.Pictures = guard(kit.Explanation{}, func() kit.Explanation { return explain(a.trial) }).Pictures
		}
	}
	if a.leaks {
		verdict.Diagnosis, verdict.DiagnosisSource = Leaks, report.FromLeakedState
	} else if a.varies {
		verdict.Diagnosis, verdict.DiagnosisSource = varies, report.FromRandomness
	}
	verdict.Ran = true
	verdict.Earlier, verdict.Input = Written(j.Course, a.Script())
	if a.of.Calls == nil && len(verdict.Earlier) > shownCalls {
		verdict.Earlier = slices.Replace(verdict.Earlier, 1, len(verdict.Earlier)-shownCalls+2, "…")
	}
	if a.Cut {
		verdict.Message += "\nIt was stopped early, since this function had run into a limit on another input."
	}
	if verdict.Status == report.Failed {
		verdict.Driver = DriverNote(a.Func(), func(*signature.Func) string { return "" })
	}
	verdict.Printed = a.outcome.Printed
	// A general hint is about the case's input, which says little of a function that never ends.
	ended := verdict.Reason == report.Wrong || verdict.Reason == report.Panic
	verdict.Shrunk = ended && a.shrunk
	if slices.ContainsFunc(c.Symptoms, func(symptom string) bool { return strings.Contains(verdict.Message, symptom) }) {
		verdict.Hint = c.Hint
	} else if c.Symptoms == nil && c.Hint != "" && ended && verdict.Diagnosis == "" {
		verdict.Hint, verdict.GeneralHint = c.Hint, true
	}
	return Label(a.of, verdict)
}

// DriverNote says where a driver is and what it calls, each followed by its place. It is empty for any other function.
func DriverNote(f *signature.Func, place func(*signature.Func) string) string {
	if f.Form != signature.Driver {
		return ""
	}
	var calls []string
	for _, g := range f.Calls {
		calls = append(calls, g.Name+place(g))
	}
	return fmt.Sprintf("%s is given, at %s:%d. It uses your %s.", f.Name, f.At.Filename, f.At.Line, cmp.Or(strings.Join(calls, ", "), "code"))
}

func diffOf(got, want *yamlnode.Node) *report.Diff {
	diff := new(report.Diff)
	diff.Got, diff.Want, diff.Same = yamlnode.Diff(got, want, diffWidth)
	diff.Note = lookAlike(diff)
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
	if diff.Got += " and no error"; err != nil {
		diff.Got = gotError(err)
	}
	switch {
	case a.example.ErrorContains != "" && errorMatches(err, a.example.Error):
		diff.Got, diff.Want = fmt.Sprintf("the error %.200q", err.Text), wantedError(a.example)
	case a.example.Error != "" && err != nil && len(err.Is) == 0:
		diff.Want = wantedError(course.Example{Error: a.example.Error}) + " itself, or wrapped with %w"
	case a.example.Error != "":
		diff.Want = wantedError(a.example)
	case a.example.Want == nil:
		diff.Want = "no error"
	}
	return diff
}

// Result writes what a call returned.
func Result(c *course.Course, f *signature.Func, o call.Outcome) string {
	switch {
	case o.Err != nil:
		return gotError(o.Err)
	case len(o.Results) == 0:
		text := "nothing"
		if f.ReturnsError {
			text = "no error"
		}
		for i, v := range o.After {
			if param := f.Params[i]; param.Type.Kind >= signature.BigInt && param.Type.Visible() && !v.IsUnread() {
				text += ", and leaves " + cmp.Or(param.Name, "its argument") + " as " + c.Codec.Write(v, param.Type).Brief(2000)
			}
		}
		return text
	}
	return c.Codec.WriteResults(o.Results, f).Brief(2000)
}

func gotError(err *call.Error) string {
	if len(err.Is) > 0 {
		return "the error " + strings.Join(err.Is, " and ")
	}
	return fmt.Sprintf("the error %.60q", err.Text)
}

func wantedError(e course.Example) string {
	text := "the error " + e.Error
	if e.Error == kit.AnyError {
		text = "an error"
	}
	if e.ErrorContains != "" {
		text += fmt.Sprintf(" whose text holds %q", e.ErrorContains)
	}
	return text
}

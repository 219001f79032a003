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
	// diffWidth is about how many characters of an answer a failure shows.
	diffWidth = 60
	// maxEarlierCalls is how many of the generated calls before the failing one are shown.
	maxEarlierCalls = 4
)

// The diagnoses that follow from the runs themselves, whatever the course.
const (
	leakedStateDiagnosis = "This passes when it runs alone, " +
		"so a package-level variable is keeping something from an earlier call."
	randomnessDiagnosis = "The answer varies from run to run on this input, and is sometimes wrong: " +
		"it depends on the order in which range visits a map, or on random numbers."
)

// Verdict returns the verdict on an attempt, with all that a report can show about it. It
// does not name a known mistake, because that takes all of a function's attempts: see [Judge.Diagnosis].
func (j Judge) Verdict(a Attempt) report.Case {
	if a.Passed() {
		detail := report.Detail{Bits: j.countBits(a), Message: a.remark}
		return a.subject.Label(report.Case{Status: report.Passed, Detail: detail})
	}
	verdict := j.describeFailure(a)
	verdict.Ran = true
	verdict.Printed = a.outcome.Printed
	verdict.Earlier, verdict.Input = FormatCalls(j.Course, a.Invocations())
	if extra := len(verdict.Earlier) - maxEarlierCalls; a.subject.Calls == nil && extra > 0 {
		verdict.Earlier = slices.Replace(verdict.Earlier, 1, extra+2, "…")
	}
	switch {
	case a.leaksState:
		verdict.Diagnosis = leakedStateDiagnosis
		verdict.DiagnosisSource = report.FromLeakedState
	case a.variesWithSeed:
		verdict.Diagnosis = randomnessDiagnosis
		verdict.DiagnosisSource = report.FromRandomness
	}
	if DeniedBySandbox(a.outcome) {
		verdict.Message += "\n" + SandboxNote
	}
	if a.StoppedEarly {
		verdict.Message += "\nIt was stopped early, since this function had run into a limit on another input."
	}
	if verdict.Status == report.Failed {
		verdict.Driver = DriverNote(a.Func(), func(*signature.Func) string { return "" })
	}
	verdict.Shrunk = a.shrunk && ranToEnd(verdict)
	addHint(&verdict, a.lastStep().Case)
	return a.subject.Label(verdict)
}

// ranToEnd reports whether a failing call returned or panicked, and so did not have to be stopped.
func ranToEnd(verdict report.Case) bool {
	return verdict.Reason == report.Wrong || verdict.Reason == report.Panic
}

// addHint gives a verdict the hint of c, if the message has one of the hint's symptoms. A hint with
// no symptoms is about the case's input, so it is left out if the call never ended or has a diagnosis.
func addHint(verdict *report.Case, c *course.Case) {
	hasSymptom := func(symptom string) bool { return strings.Contains(verdict.Message, symptom) }
	if slices.ContainsFunc(c.Symptoms, hasSymptom) {
		verdict.Hint = c.Hint
	} else if c.Symptoms == nil && c.Hint != "" && ranToEnd(*verdict) && verdict.Diagnosis == "" {
		verdict.Hint = c.Hint
		verdict.GeneralHint = true
	}
}

// describeFailure returns a verdict that says how a failing attempt went wrong.
func (j Judge) describeFailure(a Attempt) report.Case {
	if a.outcome.Fault != call.None {
		verdict := FaultVerdict(j.Course, a.subject.Func.Package, a.outcome, SizeOfInput(a.example.Args))
		if a.outcome.Fault == call.Unreadable && a.example.Error != "" {
			verdict.Message = "got no error, want " + describeWantedError(a.example) + "; also, " + verdict.Message
		}
		return verdict
	}
	verdict := *Failure(report.Wrong, a.flaw)
	if a.flawDiff != nil {
		verdict.Message += ":\ngot  " + a.flawDiff.Got + "\nwant " + a.flawDiff.Want
		return verdict
	}
	verdict.Bits = j.countBits(a)
	if a.differs {
		verdict.Diff = j.diffAnswer(a)
		verdict.Message = "got " + verdict.Diff.Got + ", want " + verdict.Diff.Want
	}
	if explain := j.Course.Kit.Explain; explain != nil && !a.lastStep().ResultsUnchecked {
		verdict.Pictures = callKit(nil, func() []kit.Picture { return explain(a.trial).Pictures })
	}
	return verdict
}

// DriverNote says where the driver f is, and which of the student's functions it calls. Each
// name is followed by what positionOf returns for it. The note is empty if f is not a driver.
func DriverNote(f *signature.Func, positionOf func(*signature.Func) string) string {
	if f.Form != signature.Driver {
		return ""
	}
	var callees []string
	for _, callee := range f.Calls {
		callees = append(callees, callee.Name+positionOf(callee))
	}
	return fmt.Sprintf("%s is given, at %s:%d. It uses your %s.",
		f.Name, f.At.Filename, f.At.Line, cmp.Or(strings.Join(callees, ", "), "code"))
}

// diffOf returns two values as text, shortened around their first difference.
func diffOf(got, want *yamlnode.Node) *report.Diff {
	diff := new(report.Diff)
	diff.Got, diff.Want, diff.Same = yamlnode.Diff(got, want, diffWidth)
	diff.Note = explainLookAlike(diff)
	return diff
}

// diffAnswer shows what an attempt returned beside what its case wants. Either may be an error.
func (j Judge) diffAnswer(a Attempt) *report.Diff {
	c := a.lastStep().Case
	format := func(results []value.Value) *yamlnode.Node {
		if c.AnyOrder {
			results = slices.Clone(results)
			for i, result := range results {
				results[i] = sorted(result, c.Func.Results[i].Type)
			}
		}
		return j.Course.Codec.WriteResults(results, c.Func)
	}
	err, want := a.outcome.Err, a.example
	if err == nil && want.Error == "" {
		return diffOf(format(a.outcome.Results), format(want.Want))
	}
	diff := &report.Diff{Got: format(a.outcome.Results).Brief(diffWidth) + " and no error"}
	if err != nil {
		diff.Got = describeError(err)
	}
	switch {
	case want.ErrorContains != "" && errorMatches(err, want.Error):
		diff.Got = fmt.Sprintf("the error %.200q", err.Text)
		diff.Want = describeWantedError(want)
	case want.Error != "" && err != nil && len(err.Is) == 0:
		diff.Want = describeWantedError(course.Example{Error: want.Error}) + " itself, or wrapped with %w"
	case want.Error != "":
		diff.Want = describeWantedError(want)
	case want.Want == nil:
		diff.Want = "no error"
	default:
		diff.Want = format(want.Want).Brief(diffWidth)
	}
	return diff
}

// FormatResult returns the text that shows what a call of f returned. For a function with no
// results, it shows the arguments that the call may have changed.
func FormatResult(c *course.Course, f *signature.Func, o call.Outcome) string {
	const width = 2000
	if o.Err != nil {
		return describeError(o.Err)
	}
	if len(o.Results) > 0 {
		return c.Codec.WriteResults(o.Results, f).Brief(width)
	}
	text := "nothing"
	if f.ReturnsError {
		text = "no error"
	}
	for i, v := range o.After {
		param := f.Params[i]
		if param.Type.Kind.MayBeMutable() && param.Type.Visible() && !v.IsUnread() {
			after := c.Codec.Write(v, param.Type).Brief(width)
			text += ", and leaves " + cmp.Or(param.Name, "its argument") + " as " + after
		}
	}
	return text
}

// describeError names a returned error if the course knows it, and otherwise quotes its text.
func describeError(err *call.Error) string {
	if len(err.Is) > 0 {
		return "the error " + strings.Join(err.Is, " and ")
	}
	return fmt.Sprintf("the error %.60q", err.Text)
}

// describeWantedError says which error an example expects.
func describeWantedError(e course.Example) string {
	text := "the error " + e.Error
	if e.Error == kit.AnyError {
		text = "an error"
	}
	if e.ErrorContains != "" {
		text += fmt.Sprintf(" whose text holds %q", e.ErrorContains)
	}
	return text
}

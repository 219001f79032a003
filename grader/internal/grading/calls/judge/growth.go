package judge

import (
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
)

// Growth checks a growth rule. It returns nil if the rule is met, and otherwise the verdict
// on a function that does too much work or could not be measured.
func (j Judge) Growth(rule *course.Rule) *report.Case {
	if rule.Growth.Ratio != nil {
		return j.growthByRatio(rule)
	}
	measured, verdict := j.MeasureWork(rule, rule.Growth.Size)
	if verdict != nil || measured.Steps <= rule.Growth.MaxWork {
		return verdict
	}
	return j.growthFailure(rule, measured, fmt.Sprintf("%s took %d steps for n = %d, and the rule %q allows %d.",
		rule.Func.Name, measured.Steps, rule.Growth.Size, rule.Name, rule.Growth.MaxWork))
}

// tinyInput is an input size so small that nearly all of a function's work on it is fixed work,
// which the function does whatever its input is.
const tinyInput = 2

// growthByRatio checks a rule that compares the work on two sizes of input. Work that is done whatever
// the input would hide how the rest grows, so the work on a tiny input is first taken from both.
func (j Judge) growthByRatio(rule *course.Rule) *report.Case {
	from, to := rule.Growth.Ratio.From, rule.Growth.Size
	small, verdict := j.MeasureWork(rule, from)
	if verdict != nil {
		return verdict
	}
	large, verdict := j.MeasureWork(rule, to)
	if verdict != nil {
		return verdict
	}
	smallWork, largeWork := small.Steps, large.Steps
	if from >= 8*tinyInput {
		// A step for each item is always allowed, so that noise in a constant-time answer is not magnified.
		if tiny, failed := j.MeasureWork(rule, tinyInput); failed == nil && tiny.Steps > from {
			fixed := min(tiny.Steps, smallWork) - from
			smallWork -= max(fixed, 0)
			largeWork -= max(fixed, 0)
		}
	}
	ratio := float64(largeWork) / float64(max(smallWork, 1))
	allowed := math.Pow(float64(to)/float64(from), rule.Growth.Ratio.Exponent)
	if ratio < allowed {
		return nil
	}
	return j.growthFailure(rule, large, fmt.Sprintf(
		"%s took %d steps for n = %d and %d for n = %d. That is %.0f times as many, and the rule %q allows %.0f.",
		rule.Func.Name, smallWork, from, largeWork, to, ratio, rule.Name, math.Floor(allowed)))
}

// growthFailure returns the verdict on a broken growth rule. It adds to the measurements
// the line that did most of the work, and the rule's own message.
func (j Judge) growthFailure(rule *course.Rule, measured call.Outcome, measurements string) *report.Case {
	verdict := Failure(report.Growth, measurements+" "+rule.Message)
	costliest := firstFrame(framesIn(rule.Func.Package, studentFrames(j.Course, measured.CostliestLines)))
	if costliest != nil {
		verdict.At = &costliest.at
		verdict.Message += fmt.Sprintf("\n%s:%d: more of the work was done on this line than on any other",
			costliest.at.File, costliest.at.Line)
	}
	return verdict
}

// MeasureWork calls a growth rule's function on an input of this size. The outcome's Steps are
// the work as the rule counts it. If the call does not finish, the verdict says so, and is otherwise nil.
func (j Judge) MeasureWork(rule *course.Rule, size int) (call.Outcome, *report.Case) {
	f := rule.Func
	input := j.Memo.input(inputKey{rule: rule, size: size})
	in := Invocation{Func: f, Scale: input.scale, Request: call.Request{
		Func: f.ID(), Accounting: call.CountGrowth, Exempt: j.Course.ExemptImports(f.Package),
		Args: input.example.Args, EncodedArgs: input.encodedArgs,
	}}
	outcome := j.Call(in)
	unmet := fmt.Sprintf("the rule %q is not met, as %s did not finish for n = %d: ", rule.Name, f.Name, size)
	if outcome.Err != nil && input.example.Error == "" {
		return outcome, Failure(report.Growth, unmet+fmt.Sprintf("it returned the error %.60q", outcome.Err.Text))
	}
	if outcome.Fault == call.None {
		return outcome, nil
	}
	verdict := FaultVerdict(j.Course, f.Package, outcome, SizeOfInput(input.decoded().example.Args))
	if verdict.Status == report.Failed {
		verdict.Reason = report.Growth
		verdict.Message = unmet + verdict.Message
	}
	return outcome, &verdict
}

// growthInput returns the input of this size on which a rule's function is measured.
func growthInput(rule *course.Rule, size int) step {
	c := &course.Case{Func: rule.Func, Generated: &course.Generated{Generator: rule.Growth.Generator}}
	return choices{size: size}.generate(c, rand.NewPCG(1, uint64(size)), 0)
}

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
// on a function whose work grows too fast or could not be measured.
func (j Judge) Growth(rule *course.Rule) *report.Case {
	growth := rule.Growth
	small, verdict := j.measureWork(rule, growth.From)
	if verdict != nil {
		return verdict
	}
	large, verdict := j.measureWork(rule, growth.To)
	if verdict != nil {
		return verdict
	}
	ratio := float64(large) / float64(small)
	allowed := math.Pow(float64(growth.To)/float64(growth.From), growth.Exponent)
	if ratio < allowed {
		return nil
	}
	return Failure(report.Growth, fmt.Sprintf(
		"%s took %d steps for n = %d and %d for n = %d. That is %.0f times as many, and the rule %q allows %.0f. %s",
		rule.Func.Name, small, growth.From, large, growth.To, ratio, rule.Name, math.Floor(allowed), rule.Message))
}

// measureWork returns the steps that a rule's function takes on an input of this size, or
// else the verdict on a call that did not finish.
func (j Judge) measureWork(rule *course.Rule, size int) (steps int, _ *report.Case) {
	f := rule.Func
	c := &course.Case{Func: f, Generated: &course.Generated{Generator: rule.Growth.Generator}}
	input := choices{size: size}.generate(c, rand.NewPCG(1, uint64(size)), 0).example
	outcome := j.Call(Invocation{Func: f, Scale: course.ScaleFor(f, input.Args), Request: call.Request{
		Func: f.ID(), Args: input.Args, Accounting: call.CountGrowth, Exempt: j.Course.ExemptImports(f.Package),
	}})
	unmet := fmt.Sprintf("the rule %q is not met, as %s did not finish for n = %d: ", rule.Name, f.Name, size)
	if outcome.Err != nil && input.Error == "" {
		return 0, Failure(report.Growth, unmet+fmt.Sprintf("it returned the error %.60q", outcome.Err.Text))
	}
	if outcome.Fault == call.None {
		return max(1, outcome.Steps), nil
	}
	verdict := FaultVerdict(j.Course, f.Package, outcome)
	if verdict.Status == report.Failed {
		verdict.Reason = report.Growth
		verdict.Message = unmet + verdict.Message
	}
	return 0, &verdict
}

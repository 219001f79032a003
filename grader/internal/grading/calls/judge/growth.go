package judge

import (
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
)

// Growth returns the verdict on a function whose work grows faster than rule
// allows, or could not be measured; otherwise nil.
func (j Judge) Growth(rule *course.Rule) *report.Case {
	g, f := rule.Growth, rule.Func
	broken := func(format string, args ...any) *report.Case {
		return &report.Case{Status: report.Failed, Reason: report.Growth, Detail: report.Detail{Message: fmt.Sprintf(format, args...)}}
	}
	var steps [2]int
	for i, size := range []int{g.From, g.To} {
		input := recipe{size: size}.cook(&course.Case{Func: f, Generated: &course.Generated{Generator: g.Generator}}, rand.NewPCG(1, uint64(size)), 0)
		args := input.example.Args
		o := j.Call(call.Request{Func: f.ID(), Args: args, Room: course.ScaleFor(f, args), Measure: true, Excused: j.Course.ExemptImports(f.Package)})
		const unmet = "the rule %q is not met, as %s did not finish for n = %d: %s"
		if o.Err != nil && input.example.Error == "" {
			return broken(unmet, rule.Name, f.Name, size, fmt.Sprintf("it returned the error %.60q", o.Err.Text))
		}
		if o.Fault != call.None {
			why := Fault(j.Course, f.Package, o)
			if why.Status == report.Failed {
				why.Reason, why.Message = report.Growth, fmt.Sprintf(unmet, rule.Name, f.Name, size, why.Message)
			}
			return &why
		}
		steps[i] = max(1, o.Steps)
	}
	grew, allowed := float64(steps[1])/float64(steps[0]), math.Pow(float64(g.To)/float64(g.From), g.Exponent)
	if grew < allowed {
		return nil
	}
	return broken("%s took %d steps for n = %d and %d for n = %d. That is %.0f times as many, and the rule %q allows %.0f. %s",
		f.Name, steps[0], g.From, steps[1], g.To, grew, rule.Name, math.Floor(allowed), rule.Message)
}

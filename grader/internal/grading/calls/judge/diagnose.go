package judge

import (
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/kit"
)

// Diagnosis returns the one known mistake that accounts for how f did in all the
// attempts, passes included, or "".
func (j Judge) Diagnosis(f *signature.Func, attempts []Attempt) string {
	var failures, passes []Attempt
	for _, a := range attempts {
		switch {
		case a.last().Func != f, a.Passed() && a.last().ResultsUnchecked:
		case a.Passed():
			passes = append(passes, a)
		case a.outcome.Fault != call.None, a.diff != nil, a.leaks, a.varies, a.last().ResultsUnchecked, a.last().Bits != nil && !a.differs && a.last().Judge == nil:
			return "" // no known mistake is about these
		default:
			failures = append(failures, a)
		}
	}
	k := j.Course.Kit
	if k.Diagnose == nil && k.Explain != nil {
		k.Diagnose, passes = func(t kit.Trial) []string { return []string{k.Explain(t).Diagnosis} }, nil
	}
	if len(failures) == 0 || k.Diagnose == nil {
		return ""
	}
	var fitting []string
	for i, a := range append(failures, passes...) {
		a.trial.Passed = a.Passed()
		fits := guard(nil, func() []string { return k.Diagnose(a.trial) })
		if i == 0 {
			fitting = fits
		}
		if fitting = slices.DeleteFunc(slices.Clone(fitting), func(mistake string) bool { return !slices.Contains(fits, mistake) }); len(fitting) == 0 {
			break
		}
	}
	if len(fitting) != 1 {
		return ""
	}
	return fitting[0]
}

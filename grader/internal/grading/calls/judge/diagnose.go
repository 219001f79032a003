package judge

import (
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/kit"
)

// Diagnosis returns the one known mistake that accounts for how f did in all the attempts,
// passes included. It returns "" if the course's kit knows no such mistake, or more than one.
func (j Judge) Diagnosis(f *signature.Func, attempts []Attempt) string {
	var failures, passes []Attempt
	for _, a := range attempts {
		switch {
		case a.Func() != f, a.Passed() && a.lastStep().ResultsUnchecked:
			// This attempt says nothing about f's answers.
		case a.Passed():
			passes = append(passes, a)
		case !a.isWrongAnswer():
			return ""
		default:
			failures = append(failures, a)
		}
	}
	diagnose := j.Course.Kit.Diagnose
	if explain := j.Course.Kit.Explain; diagnose == nil && explain != nil {
		// Explain is only ever asked about failures.
		diagnose = func(trial kit.Trial) []string { return []string{explain(trial).Diagnosis} }
		passes = nil
	}
	if len(failures) == 0 || diagnose == nil {
		return ""
	}
	var candidates []string
	for i, a := range append(failures, passes...) {
		trial := j.trialOf(a)
		trial.Passed = a.Passed()
		fitting := callKit(nil, func() []string { return diagnose(trial) })
		if i == 0 {
			candidates = slices.Clone(fitting)
		}
		candidates = slices.DeleteFunc(candidates, func(mistake string) bool {
			return !slices.Contains(fitting, mistake)
		})
		if len(candidates) == 0 {
			break
		}
	}
	if len(candidates) != 1 {
		return ""
	}
	return candidates[0]
}

// isWrongAnswer reports whether a failure is simply a wrong answer to its input, which is
// the only kind of failure that a kit's known mistakes describe.
func (a Attempt) isWrongAnswer() bool {
	c := a.lastStep().Case
	onlyWrongBitCount := c.Bits != nil && !a.differs && c.Judge == nil
	return a.outcome.Fault == call.None && a.flawDiff == nil && !a.leaksState && !a.variesWithSeed &&
		!c.ResultsUnchecked && !onlyWrongBitCount
}

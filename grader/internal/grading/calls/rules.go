package calls

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/toolchain"
)

// checkForbidRules returns the verdict on each function of e that uses something which a rule forbids.
func (r *runner) checkForbidRules(ctx context.Context, e *course.Exercise) (map[*signature.Func]*report.Case, error) {
	verdicts := map[*signature.Func]*report.Case{}
	if r.targets[e.Name].Failure != nil {
		return verdicts, nil
	}
	violations, err := r.Builder.Analyzer.Violations(ctx, r.Packages, e.Name, e.Rules)
	var unchecked *report.Case
	if rejection, ok := errors.AsType[*toolchain.Rejection](err); ok {
		unchecked = r.buildVerdict(build.OverLimit{Detail: rejection.Output})
	} else if unchecked, err = r.verdictForError(ctx, e.Name, err); err != nil {
		return nil, err
	}
	for _, f := range e.Package.Funcs {
		verdicts[f] = unchecked
		if unchecked == nil {
			verdicts[f] = judge.RuleVerdict(f, e.Rules, violations)
		}
	}
	return verdicts, nil
}

// checkGrowthRules fails the passed cases of each function that breaks a growth rule. Once a
// function has broken one rule, it has no passed cases left, so its other rules are not measured.
func (r *runner) checkGrowthRules(ctx context.Context, e *course.Exercise, results *caseResults) error {
	for _, rule := range e.Rules {
		atStake := slices.DeleteFunc(slices.Clone(results.all), func(result *caseResult) bool {
			return rule.Growth == nil || !result.Uses(rule.Func) || result.verdict.Status != report.Passed
		})
		if len(atStake) == 0 {
			continue
		}
		verdict, err := r.checkGrowthRule(ctx, rule)
		if err != nil {
			return err
		}
		for _, result := range atStake {
			result.verdict = cmp.Or(verdict, result.verdict)
		}
	}
	return nil
}

// checkGrowthRule measures a function, and returns the verdict on its cases if it breaks the rule, or nil.
func (r *runner) checkGrowthRule(ctx context.Context, rule *course.Rule) (verdict *report.Case, _ error) {
	queue := r.newQueue(ctx, rule.Func.Package)
	defer queue.close()
	queue.retryIfKilled(func() { verdict = queue.judge().Growth(rule) })
	notReached, err := r.verdictForError(ctx, rule.Func.Package, queue.err)
	return cmp.Or(notReached, verdict), err
}

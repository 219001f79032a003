package grading

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/worker"
)

// exercise grades one exercise.
func (b *built) exercise(e *course.Exercise, filter string) (report.Exercise, error) {
	p := b.packages[e.Name]
	cases := slices.DeleteFunc(slices.Clone(e.Cases), func(c *course.Case) bool { return !selects(filter, c) || c.Hidden && b.options.SkipHidden })
	s, err := b.fill(e, cases)
	if err == nil {
		err = b.diagnose(e, s)
	}
	if err != nil {
		return report.Exercise{}, err
	}
	if b.options.keep {
		b.attempts.Store(e.Name, s)
	}

	result := report.Exercise{Name: e.Name, Title: e.Title, Optional: e.Optional, File: layout.Stub(e.Name)}
	for _, file := range p.Files {
		if file.Name == e.Name+".go" || len(p.Files) == 1 {
			result.File = file.Path
		}
	}
	var total float64
	for _, c := range e.Cases {
		total += c.Weight
	}
	for i, c := range cases {
		if s.verdicts[i] == nil {
			continue // it stopped early
		}
		var last *signature.Func
		if s.attempts[i] != nil {
			last = s.attempts[i].Func()
		}
		verdict := judge.Label(c, b.inStudentsTerms(e.Name, last, *s.verdicts[i]))
		if total > 0 {
			verdict.MaxScore = e.Points * c.Weight / total
		}
		result.Cases = append(result.Cases, verdict)
	}
	result.Tally()
	for _, f := range e.Package.Funcs {
		if _, declared := p.Declared[f.Name]; declared && f.StudentWrites() && !p.Stubs[f.Name] && result.Count(report.Todo) > 0 {
			result.Written = append(result.Written, f.Name)
		}
	}
	for _, badge := range e.Badges {
		if result.Count(report.Passed) == len(e.Cases) && b.packages.Broken(b.Course, e.Name, badge) == nil {
			result.Badges = append(result.Badges, badge.Name)
		}
	}
	return result, nil
}

// A sheet is some of an exercise's cases, and what came of each.
type sheet struct {
	cases    []*course.Case
	verdicts []*report.Case
	attempts []*judge.Attempt // nil where no call was made
	stopped  atomic.Bool      // some lane left cases out
}

func (s *sheet) made() (all []judge.Attempt) {
	for _, a := range s.attempts {
		if a != nil {
			all = append(all, *a)
		}
	}
	return all
}

func (b *built) fill(e *course.Exercise, cases []*course.Case) (*sheet, error) {
	started, err := b.starts(e.Name)
	if err != nil {
		return nil, err
	}
	// Its init is its own fault even while every function is a stub.
	var ownInit *report.Case
	if started != nil && started.Status == report.Failed {
		ownInit = started
	}
	settled := map[*signature.Func]*report.Case{}
	for _, f := range e.Package.Funcs {
		settled[f] = cmp.Or(ownInit, b.unready(f), b.packages.Check(b.Course, f), started)
	}
	verdicts := make([]*report.Case, len(cases))
	lanes := map[string][]int{} // by the functions that they call
	for i, c := range cases {
		verdicts[i] = settled[c.Func]
		var calls []string
		for _, call := range c.Series() {
			verdicts[i] = cmp.Or(verdicts[i], settled[call.Func], b.lacking(e.Name, call.Func), b.targets[e.Name].Lacks[call.Error])
			calls = append(calls, call.Func.ID())
		}
		if key := fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(calls)))); verdicts[i] == nil {
			lanes[key] = append(lanes[key], i)
		}
	}
	var group errgroup.Group
	s := &sheet{cases: cases, verdicts: verdicts, attempts: make([]*judge.Attempt, len(cases))}
	for _, open := range lanes {
		group.Go(guarded(e.Name, func() error { return b.runLane(e.Name, s, open) }))
	}
	if err := group.Wait(); err != nil || s.stopped.Load() {
		return s, err
	}
	return s, b.checkGrowth(e, cases, verdicts)
}

// runLane fills in the sheet's open cases.
func (b *built) runLane(exercise string, s *sheet, open []int) error {
	var cases []*course.Case
	for _, i := range open {
		cases = append(cases, s.cases[i])
	}
	l := b.lane(exercise)
	defer l.close()
	attempts := l.decide(cases, &s.stopped)
	rest, err := b.excuse(exercise, l.err)
	if !b.options.FailFast && slices.ContainsFunc(slices.Collect(maps.Values(attempts)), func(a judge.Attempt) bool { return !a.Passed() }) {
		l.close()
		b.narrow(exercise, cases, attempts)
	}
	for _, i := range open {
		s.verdicts[i] = rest
		if a, reached := attempts[s.cases[i]]; reached {
			s.verdicts[i], s.attempts[i] = new(judge.Judge{Course: b.Course}.Verdict(a)), &a
		}
	}
	return err
}

// checkGrowth takes back the passes of a function that is too slow.
func (b *built) checkGrowth(e *course.Exercise, cases []*course.Case, verdicts []*report.Case) error {
	passed := func(rule *course.Rule) (all []int) {
		for i, c := range cases {
			if rule.Growth != nil && c.Uses(rule.Func) && verdicts[i].Status == report.Passed {
				all = append(all, i)
			}
		}
		return all
	}
	broken := make([]*report.Case, len(e.Rules))
	var group errgroup.Group
	for i, rule := range e.Rules {
		if passed(rule) != nil {
			group.Go(guarded(e.Name, func() (err error) {
				broken[i], err = b.growth(rule)
				return err
			}))
		}
	}
	err := group.Wait()
	for i, rule := range e.Rules {
		for _, k := range passed(rule) {
			verdicts[k] = cmp.Or(broken[i], verdicts[k])
		}
	}
	return err
}

func (b *built) growth(rule *course.Rule) (*report.Case, error) {
	l := b.lane(rule.Func.Package)
	defer l.close()
	l.wait()
	j := judge.Judge{Course: b.Course, Call: l.call}
	verdict := j.Growth(rule)
	if l.killed {
		verdict = j.Growth(rule)
	}
	unreached, err := b.excuse(l.exercise, l.err)
	return cmp.Or(unreached, verdict), err
}

// starts returns the verdict on all of an exercise, if its worker does not start.
func (b *built) starts(exercise string) (*report.Case, error) {
	if b.targets[exercise].Verdict != nil || len(b.packages.WithInitEffects(exercise)) == 0 {
		return nil, nil
	}
	l := b.lane(exercise)
	defer l.close()
	if l.wait(); l.err == nil {
		l.err = l.start().Start(l.ctx)
	}
	if failure, ok := errors.AsType[*worker.InitError](l.err); ok && failure.Outcome.Fault == call.Killed {
		l.err = l.start().Start(l.ctx)
	}
	return b.excuse(exercise, l.err)
}

// excuse returns the verdict on the cases that err kept from running, or else
// err itself, if it is the machine's doing.
func (b *built) excuse(exercise string, err error) (*report.Case, error) {
	if verdict := b.initVerdict(exercise, err); verdict != nil || err == nil {
		return verdict, nil
	}
	if b.ctx.Err() != nil || b.deadline.Err() == nil {
		return nil, err
	}
	return &report.Case{Status: report.Failed, Reason: report.Timeout, Uncertain: true, Unreached: true, Detail: report.Detail{
		Message: fmt.Sprintf("not reached: the %v seconds for all the cases ran out first; is this function, or one that it calls, very slow or asleep?", b.Course.Limits.Deadline.Seconds()),
	}}, nil
}

// unready returns the verdict on any call of f, if it is a stub or was not built.
func (b *built) unready(f *signature.Func) *report.Case {
	target := b.targets[f.Package]
	verdict := target.Verdict
	if verdict == nil || verdict.Status == report.Blocked {
		verdict = cmp.Or(target.Lacks[f.Name], verdict)
	}
	if b.packages[f.Package].Stubs[f.Name] && (verdict == nil || verdict.Status != report.Failed) {
		return new(judge.Unwritten(f.Name))
	}
	for _, g := range f.Calls {
		// A stub's panic could be taken for one that is asked for, and a variable's has none.
		if (f.Recovers || g.Form == signature.Variable) && verdict == nil && b.packages[f.Package].Stubs[g.Name] {
			return new(judge.Unwritten(g.Name))
		}
	}
	return verdict
}

// lacking returns the verdict on a call of another exercise's function, if that is not as in its stub.
func (b *built) lacking(exercise string, f *signature.Func) *report.Case {
	if f.Package == exercise || b.targets[f.Package].Lacks[f.Name] == nil {
		return nil
	}
	return &report.Case{Status: report.Blocked, Blocker: f.Package, Detail: report.Detail{
		Message: fmt.Sprintf("this needs the exercise %s, where %s is missing or not as in the stub", f.Package, f.Name),
	}}
}

// initVerdict returns the verdict on an exercise whose worker did not start, or
// nil if err is not a student's doing.
func (b *built) initVerdict(name string, err error) *report.Case {
	failure, ok := errors.AsType[*worker.InitError](err)
	// Before any init has begun, a variable can be too large, but only the machine can be slow.
	if !ok || failure.Package == "" && failure.Outcome.Fault == call.Clock {
		return nil
	}
	restless := b.packages.WithInitEffects(name)
	if len(restless) == 0 {
		return nil
	}
	culprit := failure.Package
	if !slices.Contains(restless, culprit) {
		culprit = restless[0]
	}
	if culprit = layout.Exercise(culprit); culprit != name {
		return &report.Case{Status: report.Blocked, Blocker: culprit, Detail: report.Detail{
			Message: "this needs the exercise " + culprit + ", which fails as it starts",
		}}
	}
	verdict := judge.Fault(b.Course, name, failure.Outcome)
	verdict.Message += "\nThis happened before any case ran, in an init function or a package-level variable."
	verdict.Printed = failure.Outcome.Printed
	return &verdict
}

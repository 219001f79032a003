package grading

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/judge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/worker"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// exercise grades one exercise, in a process that runs no other's cases.
func (b *built) exercise(e *course.Exercise, filter string) (report.Exercise, error) {
	p := b.packages[e.Name]
	r := b.runner(e.Name)
	defer r.worker.Stop()
	cases := slices.DeleteFunc(slices.Clone(e.Cases), func(c *course.Case) bool { return !selects(filter, c) })
	verdicts, err := b.verdicts(e, cases, r)
	if err != nil {
		return report.Exercise{}, err
	}

	result := report.Exercise{Name: e.Name, Title: e.Title, Optional: e.Optional, File: course.StubFile(e.Name), Cases: verdicts}
	for _, file := range p.Files {
		if file.Name == e.Name+".go" || len(p.Files) == 1 {
			result.File = file.Path
		}
	}
	var total float64
	for _, c := range e.Cases {
		total += c.Weight
	}
	for i := range verdicts {
		verdicts[i] = judge.Label(cases[i], b.inStudentsTerms(verdicts[i]))
		if total > 0 {
			verdicts[i].MaxScore = e.Points * cases[i].Weight / total
		}
	}
	result.Tally()
	for _, badge := range e.Badges {
		if result.Count(report.Passed) == len(e.Cases) && inspect.Broken(badge, p.Fset, p.Syntax) == nil {
			result.Badges = append(result.Badges, badge.Name)
		}
	}
	return result, nil
}

func (b *built) verdicts(e *course.Exercise, cases []*course.Case, r *runner) ([]report.Case, error) {
	p := b.packages[e.Name]
	if b.targets[e.Name].Verdict == nil && p.Restless {
		// Its init is its own fault even while every function is a stub.
		r.err = r.worker.Start(b.ctx)
	}
	ownInit := b.initVerdict(e.Name, r.err)
	if ownInit != nil && ownInit.Status != report.Failed {
		ownInit = nil
	}
	settled := map[*signature.Func]*report.Case{}
	for _, f := range e.Package.Funcs {
		settled[f] = cmp.Or(ownInit, b.unready(f), inspect.Check(e, f, p.Fset, p.Syntax))
	}

	verdicts := make([]report.Case, len(cases))
	var open []int
	for i, c := range cases {
		if verdict := settled[c.Func]; verdict != nil {
			verdicts[i] = *verdict
		} else {
			open = append(open, i)
		}
	}
	ran := r.runAll(cases, verdicts, open, b.options.Quick)
	for _, rule := range e.Rules {
		r.checkGrowth(rule, cases, verdicts)
	}
	if slices.ContainsFunc(build.Closure(b.packages, e.Name), func(name string) bool { return b.packages[name].Stateful }) {
		r.findLeak(cases, verdicts)
	}
	if verdict := b.initVerdict(e.Name, r.err); verdict != nil {
		for _, i := range open {
			verdicts[i] = *verdict
		}
	} else if r.err != nil {
		return nil, r.err
	}
	return verdicts[:ran], nil
}

// unready returns the verdict on any call of f, if it is a stub or was not built.
func (b *built) unready(f *signature.Func) *report.Case {
	verdict := b.targets[f.Package].Verdict
	if b.packages[f.Package].Stubs[f.Name] && (verdict == nil || verdict.Status != report.Failed) {
		return new(judge.Unwritten(f.Name))
	}
	return verdict
}

// initVerdict returns the verdict on an exercise whose worker did not start, or
// nil if err is not a student's doing.
func (b *built) initVerdict(name string, err error) *report.Case {
	failure, ok := errors.AsType[*worker.InitError](err)
	if !ok {
		return nil
	}
	restless := slices.DeleteFunc(append(b.imported(name), name), func(dep string) bool { return !b.packages[dep].Restless })
	if len(restless) == 0 {
		return nil
	}
	culprit := failure.Package
	if !slices.Contains(restless, culprit) {
		culprit = restless[0]
	}
	if culprit != name {
		return &report.Case{Status: report.Blocked, Blocker: culprit, Detail: report.Detail{
			Message: "this needs the exercise " + culprit + ", which fails as it starts",
		}}
	}
	verdict := judge.Fault(b.Course, name, failure.Outcome)
	verdict.Message += "\nThis happened before any case ran, in an init function or a package-level variable."
	verdict.Printed = failure.Outcome.Printed
	return &verdict
}

// inStudentsTerms names files as the student does, and quotes the line at fault.
// Only their own files can be quoted, whatever a worker claims.
func (b *built) inStudentsTerms(verdict report.Case) report.Case {
	if verdict.Status != report.Failed {
		return verdict
	}
	at := verdict.At
	verdict.At = nil
	var renames []string
	for name, p := range b.packages {
		for _, file := range p.Files {
			compiled := inspect.Filename(name, file)
			if b.borrowed[name] != nil {
				renames = append(renames, compiled+":", "the reference version of "+name+", line ")
				continue
			}
			renames = append(renames, compiled+":", file.Path+":")
			if at == nil || at.File != compiled {
				continue
			}
			verdict.At = &report.Location{File: file.Path, Line: at.Line}
			if lines := bytes.Split(file.Source, []byte("\n")); 0 < at.Line && at.Line <= len(lines) {
				code := bytes.TrimSpace(lines[at.Line-1])
				verdict.At.Code = strings.ToValidUTF8(string(code[:min(len(code), 200)]), "")
			}
		}
	}
	verdict.Message = strings.NewReplacer(renames...).Replace(verdict.Message)
	return verdict
}

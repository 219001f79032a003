package grading

import (
	"go/ast"
	"maps"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/findings"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// diagnose names the known mistake of each function, where one accounts for all of
// its cases. If the sheet holds only some of them, the rest are run for that.
func (b *built) diagnose(e *course.Exercise, s *sheet) error {
	wrong := func(c *report.Case) bool { return c != nil && c.Reason == report.Wrong }
	if b.options.FailFast || !slices.ContainsFunc(s.verdicts, wrong) || s.stopped.Load() {
		return nil
	}
	all := s
	if len(s.cases) < len(e.Cases) {
		var err error
		if all, err = b.fill(e, e.Cases); err != nil || all.stopped.Load() {
			return err
		}
	}
	for _, f := range e.Package.Funcs {
		diagnosis := judge.Judge{Course: b.Course}.Diagnosis(f, all.made())
		for i, a := range s.attempts {
			if diagnosis != "" && a != nil && a.Func() == f && wrong(s.verdicts[i]) {
				s.verdicts[i].Diagnosis = diagnosis
			}
		}
	}
	return nil
}

// mostFindings is as many as a beginner can take in.
const mostFindings = 5

// advise adds the findings to an exercise that fails by its own fault. From one that
// may not, it takes all that names a cause.
func (b *built) advise(e *report.Exercise) {
	if e.FixFirst == "" && !b.options.FailFast {
		e.Findings = b.findings(e)
	}
	for i := range e.Cases {
		c := &e.Cases[i]
		if e.FixFirst != "" {
			c.Diagnosis = ""
		}
		if e.FixFirst != "" || e.Findings != nil || c.GeneralHint && c.Diagnosis != "" {
			c.Hint, c.GeneralHint = "", false
		}
	}
}

// findings keeps to the code that a failing case can have run.
func (b *built) findings(e *report.Exercise) (kept []report.Finding) {
	pkg := b.Course.Exercise(e.Name).Package
	suspects, shown := map[*signature.Func]bool{}, map[findings.Evidence]bool{findings.Any: true}
	for _, c := range e.Cases {
		if f := pkg.Func(c.Call); c.Status == report.Failed && c.Ran && !suspects[f] {
			suspects[f] = true
			shown[findings.Series] = shown[findings.Series] || c.Earlier != nil
			shown[findings.State] = shown[findings.State] || c.Diagnosis == judge.Leaks
		}
	}
	if len(suspects) == 0 {
		return nil
	}
	// The adapter calls these on the way to any case.
	adapted := b.Course.API.Packages[signature.AdapterDir] != nil && slices.Contains(b.Course.ExercisesAmong(b.Course.API.Packages[signature.AdapterDir].Imports), e.Name)
	reached := map[ast.Node]bool{}
	for _, f := range pkg.Funcs {
		if suspects[f] || adapted {
			maps.Copy(reached, b.packages.Reached(b.Course, f))
		}
	}
	for _, name := range b.packages.Filter(e.Name, func(p *inspect.Package) bool { return layout.Exercise(p.Name) == e.Name }) {
		for _, found := range findings.Find(b.Builder.Checker(b.packages), b.packages[name]) {
			if at := b.locate(found.At.Filename, found.At.Line); at != nil && reached[found.Declaration] && shown[found.Requires] && len(kept) < mostFindings {
				kept = append(kept, report.Finding{Location: *at, Message: found.Message})
			}
		}
	}
	return kept
}

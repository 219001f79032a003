package grading

import (
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A gradingRun is a submission whose kinds of check are ready, and its results so far.
type gradingRun struct {
	grader  *Grader
	options Options
	job     *check.Job
	kinds   []check.Kind // one for each of the grader's Kinds
	early   *earlyReporter
	results map[string]*report.Exercise
}

// prepare makes every kind of check ready for the named exercises. The caller must close the run's job.
func (g *Grader) prepare(
	ctx context.Context, s *submission.Submission, names []string, jobOptions check.JobOptions, options Options,
) (*gradingRun, error) {
	job, err := check.NewJob(g.Tools, s, names, jobOptions)
	if err != nil {
		return nil, err
	}
	run := &gradingRun{grader: g, options: options, job: job, results: map[string]*report.Exercise{}}
	run.early = newEarlyReporter(names, run.importedExercises, options.OnFirstFailure)
	for _, definition := range g.Kinds {
		kind, err := definition.Prepare(ctx, job)
		if err != nil {
			job.Close()
			return nil, err
		}
		run.kinds = append(run.kinds, kind)
	}
	return run, nil
}

// gradeExercises grades, in parallel, those of the named exercises that have no result yet.
func (run *gradingRun) gradeExercises(ctx context.Context, names []string, caseFilter string) error {
	var group errgroup.Group
	for _, name := range names {
		if run.results[name] != nil {
			continue
		}
		result := &report.Exercise{}
		run.results[name] = result
		group.Go(check.CatchPanic(name, func() (err error) {
			*result, err = run.gradeExercise(ctx, run.job.Course.Exercise(name), caseFilter)
			run.early.finished(name, result.Status)
			return err
		}))
	}
	return group.Wait()
}

// gradeExercise gives each kind of check its cases of one exercise, and scores the verdicts.
func (run *gradingRun) gradeExercise(ctx context.Context, e *course.Exercise, filter string) (report.Exercise, error) {
	source := run.job.Packages[e.Name]
	result := report.Exercise{Name: e.Name, Title: e.Title, Optional: e.Optional, File: mainFile(source)}
	verdicts := map[*course.Case]report.Case{}
	var reporting sync.Mutex
	for i, kind := range run.kinds {
		pass := &check.Pass{
			Exercise: e,
			Cases: slices.DeleteFunc(slices.Clone(e.Cases), func(c *course.Case) bool {
				isOtherKind := c.Format != run.grader.Kinds[i].Format
				return isOtherKind || !matchesFilter(c, filter) || c.Hidden && run.options.SkipHidden
			}),
			Report: func(c *course.Case, verdict report.Case) {
				reporting.Lock()
				defer reporting.Unlock()
				verdicts[c] = verdict
			},
			ReportFinding: func(finding report.Finding) {
				reporting.Lock()
				defer reporting.Unlock()
				result.Findings = append(result.Findings, finding)
			},
			ReportFailureEarly: run.early.callbackFor(e.Name),
		}
		if len(pass.Cases) == 0 {
			continue
		}
		if err := kind.Run(ctx, pass); err != nil {
			return report.Exercise{}, err
		}
	}
	result.Cases = withPoints(e, verdicts)
	result.Tally()
	if result.Count(report.Todo) > 0 {
		result.Written = writtenFuncs(e, source)
	}
	if result.Count(report.Passed) == len(e.Cases) {
		result.Badges = run.earnedBadges(e)
	}
	return result, nil
}

// withPoints returns the verdicts in the order of e's cases, each with its name and its share of the points.
func withPoints(e *course.Exercise, verdicts map[*course.Case]report.Case) (cases []report.Case) {
	var totalWeight float64
	for _, c := range e.Cases {
		totalWeight += c.Weight
	}
	for _, c := range e.Cases {
		verdict, reported := verdicts[c]
		if !reported {
			continue
		}
		if totalWeight > 0 {
			verdict.MaxScore = e.Points * c.Weight / totalWeight
		}
		cases = append(cases, c.Label(verdict))
	}
	return cases
}

// mainFile returns the path of the file in which the student works on a package.
func mainFile(p *inspect.Package) string {
	for _, file := range p.Files {
		if file.Name == p.Name+".go" || len(p.Files) == 1 {
			return file.Path
		}
	}
	return layout.Stub(p.Name)
}

// writtenFuncs returns the names of the functions that e asks for and that are no longer stubs in p.
func writtenFuncs(e *course.Exercise, p *inspect.Package) (names []string) {
	for _, f := range e.Package.Funcs {
		if _, declared := p.Declared[f.Name]; declared && f.StudentWrites() && !p.Stubs[f.Name] {
			names = append(names, f.Name)
		}
	}
	return names
}

// earnedBadges returns the names of e's badges whose rules the source keeps.
func (run *gradingRun) earnedBadges(e *course.Exercise) (names []string) {
	for _, badge := range e.Badges {
		if run.job.Packages.ViolationOf(run.job.Course, e.Name, badge) == nil {
			names = append(names, badge.Name)
		}
	}
	return names
}

// importedExercises returns the other exercises that one imports, directly or not, in the course's order.
func (run *gradingRun) importedExercises(name string) []string {
	closure := run.job.Packages.ImportClosure(name)
	return slices.DeleteFunc(slices.Clone(run.job.Course.Order), func(other string) bool {
		return other == name || !slices.Contains(closure, other)
	})
}

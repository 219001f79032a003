// Package verify proves a course: that its cases accept right answers and
// catch wrong ones.
package verify

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
)

// A Claim is one thing that must be true of a course, and what speaks against it.
type Claim struct {
	Text   string
	Faults []string // each starts with a file and a line
}

func (c *Claim) faultf(at course.Place, format string, args ...any) {
	c.Faults = append(c.Faults, fmt.Sprintf("%s:%d: ", at.File, max(1, at.Line))+fmt.Sprintf(format, args...))
}

// A Verifier checks the course of its grader, which must have the hidden cases.
type Verifier struct {
	Grader    *grading.Grader
	Solutions *submission.Submission
	Only      []string // the exercises to check; nil for all
	Progress  console.Console
}

// Run shows each claim about the course, and reports whether they all hold.
func Run(ctx context.Context, env grading.Env, exercises []string, mutants bool) (held bool, err error) {
	source, err := env.Source()
	if err != nil {
		return false, err
	}
	manifest, err := course.ReadManifest(source)
	if err == nil {
		exercises, err = manifest.ResolveNames(exercises...)
	}
	if err != nil {
		return false, err
	}
	g, err := env.Open(ctx, course.Options{Hidden: true, Only: exercises})
	if err != nil {
		return false, err
	}
	defer g.Close()
	v := Verifier{Grader: g, Only: exercises, Progress: env.Console}
	if v.Solutions, err = submission.Solutions(g.Course); err != nil {
		return false, err
	}
	stages := []func(context.Context) ([]Claim, error){v.Basics, v.Observed, v.Corpus}
	if mutants {
		stages = append(stages, v.Mutants)
	}
	held = true
	for i, stage := range stages {
		claims, err := stage(ctx)
		if err != nil {
			return false, err
		}
		for _, claim := range claims {
			if err := render.Claim(env.Out, claim.Text, claim.Faults, env.Color); err != nil {
				return false, err
			}
			held = held && len(claim.Faults) == 0
		}
		// While the solutions fail, every changed answer is "caught".
		if i == 0 && len(claims[0].Faults) > 0 {
			break
		}
	}
	return held, nil
}

func (v Verifier) wants(exercise string) bool {
	return v.Only == nil || slices.Contains(v.Only, exercise)
}

func (v Verifier) exercises() []*course.Exercise {
	return slices.DeleteFunc(slices.Clone(v.Grader.Course.Exercises), func(e *course.Exercise) bool { return !v.wants(e.Name) })
}

// Basics checks all that needs no answers but the solutions and the stubs.
func (v Verifier) Basics(ctx context.Context) ([]Claim, error) {
	solved, err := v.Grader.Grade(ctx, v.Solutions, grading.Options{Exercises: v.Only})
	if err != nil {
		return nil, err
	}
	blank, err := v.Grader.Grade(ctx, &submission.Submission{}, grading.Options{Exercises: v.Only})
	if err != nil {
		return nil, err
	}
	current, err := v.stubsAreCurrent()
	return []Claim{v.solutionsPass(solved), stubsPassNothing(blank), current, v.complete(), v.rulesCanMatch()}, err
}

func (v Verifier) solutionsPass(r *report.Report) Claim {
	var claim Claim
	total, hidden := 0, 0
	for _, e := range r.Exercises {
		claim.Faults = append(claim.Faults, disagreements(e, "the solution")...)
		for _, c := range e.Cases {
			total++
			if c.Hidden {
				hidden++
			}
		}
		for _, badge := range v.Grader.Course.Exercise(e.Name).Badges {
			if e.Status == report.Passed && !slices.Contains(e.Badges, badge.Name) {
				claim.faultf(course.Place{File: e.File}, "the solution does not earn the badge %q; rewrite it, or remove the badge", badge.Name)
			}
		}
	}
	claim.Text = fmt.Sprintf("the solutions pass all %d cases, %d of them hidden", total, hidden)
	return claim
}

// disagreements lists the cases that a right answer did not pass.
func disagreements(e report.Exercise, who string) (faults []string) {
	for _, c := range e.Cases {
		switch {
		case c.Status == report.Passed:
		case c.Ran:
			faults = append(faults, fmt.Sprintf("%s:%d: %q disagrees with %s: %s: %s", c.File, c.Line, c.Name, who, strings.Join(append(c.Earlier, c.Input), "; "), c.Message))
		case !slices.Contains(faults, c.Message+" ("+who+")"):
			faults = append(faults, c.Message+" ("+who+")")
		}
	}
	return faults
}

func stubsPassNothing(r *report.Report) Claim {
	claim := Claim{Text: "the stubs compile and pass nothing"}
	for _, e := range r.Exercises {
		if i := slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Status != report.Todo }); i >= 0 {
			claim.faultf(course.Place{File: e.File}, "%q is %s on the stub; each case must call something that the student writes, and the stub must compile%s",
				e.Cases[i].Name, e.Cases[i].Status, strings.TrimSuffix(": "+e.Cases[i].Message, ": "))
		}
	}
	return claim
}

func (v Verifier) stubsAreCurrent() (Claim, error) {
	claim := Claim{Text: "the stubs are current"}
	if v.Grader.Course.Dir == "" {
		return Claim{Text: "the stubs are those that were built in"}, nil
	}
	plan, err := stubs.Make(v.Grader.Course.Source)
	if err != nil {
		return claim, err
	}
	for _, name := range plan.Stale {
		if v.Only == nil {
			claim.faultf(course.Place{File: name}, "it is out of date; run grader stubs")
		}
	}
	for _, name := range plan.Changed {
		if v.Only != nil && v.wants(path.Base(path.Dir(name))) {
			claim.faultf(course.Place{File: name}, "it is out of date in %s; run grader stubs", course.HandoutArchive)
		}
	}
	return claim, nil
}

func (v Verifier) complete() Claim {
	claim := Claim{Text: "every exercise has a README, hints, and cases that check something"}
	for _, e := range v.exercises() {
		if readme := "exercises/" + e.Name + "/README.md"; len(bytes.TrimSpace(v.Grader.Course.HandoutFiles[readme])) == 0 {
			claim.faultf(course.Place{File: readme}, "reports send students to this README, and there is none; write it, and run grader stubs")
		}
		if len(e.Hints) == 0 {
			claim.faultf(e.Place, "%s has no hints; list two or three under hints", e.Name)
		}
		if !slices.ContainsFunc(e.Cases, func(c *course.Case) bool { return !c.Hidden && c.Weight > 0 }) {
			claim.faultf(e.Place, "no visible case of %s has any points; give one some", e.Name)
		}
		for _, c := range e.Cases {
			if c.Calls != nil && !c.Unchanged && !slices.ContainsFunc(c.Calls, func(call *course.Case) bool { return !call.ResultsUnchecked || call.After != nil }) {
				claim.faultf(c.Place, "no call of %q says what must come back; add want, error or after, or run grader fill", c.Name)
			}
		}
	}
	return claim
}

// Package verify proves a course: that its cases accept right answers and
// catch wrong ones.
package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/judge"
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
	Progress  console.Console
}

// Run shows each claim about the course, and reports whether they all hold.
func Run(ctx context.Context, env grading.Env, mutants bool) (held bool, err error) {
	g, err := env.Open(ctx, course.Options{Hidden: true})
	if err != nil {
		return false, err
	}
	defer g.Close()
	v := Verifier{Grader: g, Progress: env.Console}
	if v.Solutions, err = submission.Solutions(g.Course); err != nil {
		return false, err
	}
	stages := []func(context.Context) ([]Claim, error){v.Basics, v.Corpus}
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
		if !held && i == 0 {
			break
		}
	}
	return held, nil
}

// Basics checks all that needs no answers but the solutions and the stubs.
func (v Verifier) Basics(ctx context.Context) ([]Claim, error) {
	solved, err := v.Grader.Grade(ctx, v.Solutions, grading.Options{})
	if err != nil {
		return nil, err
	}
	blank, err := v.Grader.Grade(ctx, &submission.Submission{}, grading.Options{})
	if err != nil {
		return nil, err
	}
	current, err := v.stubsAreCurrent()
	return []Claim{v.solutionsPass(solved), stubsPassNothing(blank), current, v.complete()}, err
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
		case c.Called():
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
			claim.faultf(course.Place{File: e.File}, "%q is %s on the stub; no exported declaration may depend on a private one: %s",
				e.Cases[i].Name, e.Cases[i].Status, e.Cases[i].Message)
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
		claim.faultf(course.Place{File: name}, "it is out of date; run grader stubs")
	}
	return claim, nil
}

func (v Verifier) complete() Claim {
	claim := Claim{Text: "every function has cases, and every exercise has hints"}
	for _, e := range v.Grader.Course.Exercises {
		if len(e.Hints) == 0 {
			claim.faultf(e.Place, "%s has no hints; list two or three under hints", e.Name)
		}
		if !slices.ContainsFunc(e.Cases, func(c *course.Case) bool { return !c.Hidden && c.Weight > 0 }) {
			claim.faultf(e.Place, "no visible case of %s has any points; give one some", e.Name)
		}
		for _, c := range e.Cases {
			if c.Calls != nil && !c.Unchanged && !slices.ContainsFunc(c.Calls, func(call *course.Case) bool { return !call.Blind || call.After != nil }) {
				claim.faultf(c.Place, "no call of %q says what must come back; add want, error or after, or run grader fill", c.Name)
			}
		}
		for _, f := range e.Package.Funcs {
			// A function that returns nothing may be there for an adapter alone.
			if !f.Void() && !slices.ContainsFunc(e.Cases, func(c *course.Case) bool { return c.Uses(f) && !c.Hidden }) {
				claim.faultf(e.Place, "no visible case calls %s; add one, or unexport the function", f.Name)
			}
		}
	}
	return claim
}

// Corpus checks the known mistakes and the valid alternatives.
func (v Verifier) Corpus(ctx context.Context) ([]Claim, error) {
	mistakes, mistakesErr := corpus.Mistakes(v.Grader.Course, v.Solutions)
	alternatives, alternativesErr := corpus.Alternatives(v.Grader.Course, v.Solutions)
	if err := errors.Join(mistakesErr, alternativesErr); err != nil {
		return nil, err
	}
	answers := slices.Concat(mistakes, alternatives)
	faults := make([][]string, len(answers))
	err := v.Progress.Each(ctx, "known answers", len(answers), func(ctx context.Context, i int) error {
		options := grading.Options{Disposable: true}
		check := accepted
		if i < len(mistakes) {
			options.Exercises, check = answers[i].Changed, caught
		}
		r, err := v.Grader.Grade(ctx, answers[i].Submission, options)
		if err == nil {
			faults[i] = check(answers[i], r)
		}
		return err
	})
	return []Claim{
		{fmt.Sprintf("the visible cases catch every known mistake (%d kept), with its own diagnosis or none", len(mistakes)), slices.Concat(faults[:len(mistakes)]...)},
		{fmt.Sprintf("every valid alternative passes (%d kept)", len(alternatives)), slices.Concat(faults[len(mistakes):]...)},
	}, err
}

func caught(mistake corpus.Answer, r *report.Report) []string {
	failed, diagnosed := false, mistake.Diagnosis == ""
	for _, e := range r.Exercises {
		for _, c := range e.Cases {
			recorded := mistake.Diagnosis != "" && strings.HasPrefix(c.Diagnosis, mistake.Diagnosis)
			switch {
			case c.Reason == report.Compile:
				return []string{mistake.File + ":1: it does not compile, which proves nothing; mend the patch: " + c.Message}
			case c.Diagnosis != "" && !recorded && !judge.Observed(c.Diagnosis):
				return []string{fmt.Sprintf("%s:1: %q says %q of this mistake; if that is true of it, add a line Diagnosis: with its start, and if not, add a case that tells them apart",
					mistake.File, c.Name, c.Diagnosis)}
			}
			failed, diagnosed = failed || c.Status == report.Failed && !c.Hidden, diagnosed || recorded && !c.Hidden
		}
	}
	switch {
	case !failed:
		return []string{mistake.File + ":1: no visible case catches this mistake; add one"}
	case !diagnosed:
		return []string{fmt.Sprintf("%s:1: this mistake is not told %q, since that does not fit all of its cases; mend the kit, or remove the line", mistake.File, mistake.Diagnosis)}
	}
	return nil
}

func accepted(alternative corpus.Answer, r *report.Report) (faults []string) {
	for _, e := range r.Exercises {
		faults = append(faults, disagreements(e, alternative.File)...)
	}
	return faults
}

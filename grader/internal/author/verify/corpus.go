package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
)

// Corpus checks the known mistakes and the valid alternatives.
func (v Verifier) Corpus(ctx context.Context) ([]Claim, error) {
	mistakes, mistakesErr := corpus.Mistakes(v.Grader.Course, v.Solutions)
	alternatives, alternativesErr := corpus.Alternatives(v.Grader.Course, v.Solutions)
	if err := errors.Join(mistakesErr, alternativesErr); err != nil {
		return nil, err
	}
	other := func(a corpus.Answer) bool { return !slices.ContainsFunc(a.Changed, v.wants) }
	mistakes, alternatives = slices.DeleteFunc(mistakes, other), slices.DeleteFunc(alternatives, other)
	answers := slices.Concat(mistakes, alternatives)
	faults := make([][]string, len(answers))
	err := v.Progress.ForEach(ctx, "known answers", len(answers), func(ctx context.Context, i int) error {
		options := grading.Options{Exercises: v.Only, TemporaryBuild: true}
		check := accepted
		if i < len(mistakes) {
			options.Exercises, check = slices.DeleteFunc(slices.Clone(answers[i].Changed), func(name string) bool { return !v.wants(name) }), caught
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
			case c.Diagnosis != "" && !recorded && c.DiagnosisSource == report.FromKit:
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

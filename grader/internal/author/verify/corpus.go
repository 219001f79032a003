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

// checkCorpus is the stage that checks that the visible cases catch each of the course's known
// mistakes, and that all the cases accept each of its valid alternatives. It skips the answers that
// change no selected exercise.
func (v verifier) checkCorpus(ctx context.Context) ([]claim, error) {
	mistakes, mistakesErr := corpus.Mistakes(v.grader.Course, v.solutions)
	alternatives, alternativesErr := corpus.Alternatives(v.grader.Course, v.solutions)
	if err := errors.Join(mistakesErr, alternativesErr); err != nil {
		return nil, err
	}
	changesSelected := func(answer corpus.Answer) bool { return slices.ContainsFunc(answer.Changed, v.isSelected) }
	mistakes = filter(mistakes, changesSelected)
	alternatives = filter(alternatives, changesSelected)

	// Both kinds are graded in one parallel loop, with the mistakes first.
	problems := make([][]string, len(mistakes)+len(alternatives))
	err := v.console.ForEach(ctx, "known answers", len(problems), func(ctx context.Context, i int) (err error) {
		if i < len(mistakes) {
			problems[i], err = v.gradeMistake(ctx, mistakes[i])
		} else {
			problems[i], err = v.gradeAlternative(ctx, alternatives[i-len(mistakes)])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	mistakesAreCaught := claim{
		text:     "the visible cases catch every known mistake, and none gets a wrong diagnosis " + howMany(mistakes),
		problems: slices.Concat(problems[:len(mistakes)]...),
	}
	alternativesPass := claim{
		text:     "every valid alternative passes " + howMany(alternatives),
		problems: slices.Concat(problems[len(mistakes):]...),
	}
	return []claim{mistakesAreCaught, alternativesPass}, nil
}

// howMany returns a remark in brackets that says how many known answers a claim is about.
func howMany(answers []corpus.Answer) string {
	if len(answers) == 0 {
		return "(you have not saved any yet)"
	}
	return fmt.Sprintf("(you have saved %d)", len(answers))
}

// gradeAlternative grades a valid alternative on all the selected exercises, and returns a problem for
// each case that the alternative does not pass.
func (v verifier) gradeAlternative(ctx context.Context, alternative corpus.Answer) (problems []string, err error) {
	r, err := v.grader.Grade(ctx, alternative.Submission, grading.Options{Exercises: v.selected, TemporaryBuild: true})
	if err != nil {
		return nil, err
	}
	for _, exercise := range r.Exercises {
		problems = append(problems, describeFailures(exercise, alternative.File)...)
	}
	return problems, nil
}

// gradeMistake grades a known mistake on the selected exercises that the mistake changes. It returns one problem if
// the mistake does not compile, fails no visible case or does not get the right diagnosis, and otherwise none. The
// error is only for a failure of the grading itself.
func (v verifier) gradeMistake(ctx context.Context, mistake corpus.Answer) (problems []string, err error) {
	options := grading.Options{Exercises: filter(mistake.Changed, v.isSelected), TemporaryBuild: true}
	r, err := v.grader.Grade(ctx, mistake.Submission, options)
	if err != nil {
		return nil, err
	}
	if problem := checkMistakeIsCaught(mistake, r); problem != "" {
		return []string{mistake.File + ":1: " + problem}, nil
	}
	return nil, nil
}

// checkMistakeIsCaught examines r, the report from grading a known mistake, and returns a message about the first of
// these requirements that it finds broken, or "" if all hold. The mistake must compile and fail a visible case. If
// mistake.Diagnosis is set, a visible case must give a diagnosis that starts with it. No case, visible or hidden,
// may give any other diagnosis that comes from the course's kit.
func checkMistakeIsCaught(mistake corpus.Answer, r *report.Report) (problem string) {
	expectsDiagnosis := mistake.Diagnosis != ""
	var caught, diagnosed bool
	for _, exercise := range r.Exercises {
		for _, c := range exercise.Cases {
			if c.Reason == report.Compile {
				return "this mistake does not compile, so it does not test the cases; fix the patch: " + c.Message
			}
			hasExpectedDiagnosis := expectsDiagnosis && strings.HasPrefix(c.Diagnosis, mistake.Diagnosis)
			hasKitDiagnosis := c.Diagnosis != "" && c.DiagnosisSource == report.FromKit
			if hasKitDiagnosis && !hasExpectedDiagnosis {
				return fmt.Sprintf("the case %q gives this mistake the diagnosis %q; "+
					"if the diagnosis is right, add a line to the patch with Diagnosis: and its first words; "+
					"if it is wrong, add a case that tells the two mistakes apart", c.Name, c.Diagnosis)
			}
			if !c.Hidden {
				caught = caught || c.Status == report.Failed
				diagnosed = diagnosed || hasExpectedDiagnosis
			}
		}
	}
	if !caught {
		return "no visible case catches this mistake; add one"
	}
	if expectsDiagnosis && !diagnosed {
		return fmt.Sprintf("no visible case gives this mistake the diagnosis %q, because the diagnosis does not fit "+
			"all of the mistake's cases; fix the kit, or remove the Diagnosis: line", mistake.Diagnosis)
	}
	return ""
}

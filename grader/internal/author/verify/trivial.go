package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/author/mutate"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// An emptyAnswer is an exercise's solution in which some functions only return zero values.
// The visible cases ought to fail such an answer.
type emptyAnswer struct {
	exercise *course.Exercise
	emptied  []*signature.Func
	claim    *claim // the claim that is false if the answer passes
	problem  string // the problem to add to claim if the answer passes
}

// checkTrivialAnswers is the stage that checks that a student cannot pass the cases without doing the
// work: by leaving one function empty, by leaving all of them empty, or by returning a constant.
func (v verifier) checkTrivialAnswers(ctx context.Context) ([]claim, error) {
	funcsAreObserved := claim{text: "every function is checked by a visible case"}
	trivialAnswersFail := claim{text: "no empty or constant answer passes an exercise"}
	var answers []emptyAnswer
	for _, exercise := range v.selectedExercises() {
		studentFuncs := filter(exercise.Package.Funcs, (*signature.Func).StudentWrites)
		problem := "an empty answer passes " + exercise.Name + "; add cases whose answers are not zero values"
		answers = append(answers, emptyAnswer{exercise, studentFuncs, &trivialAnswersFail, problem})
		for _, f := range studentFuncs {
			if problem := problemIfEmptyPasses(exercise, f); problem != "" {
				answers = append(answers, emptyAnswer{exercise, []*signature.Func{f}, &funcsAreObserved, problem})
			}
		}
		if names := constantFuncs(exercise); len(names) > 0 {
			trivialAnswersFail.addProblem(exercise.Place,
				"a constant answer passes %s, since no two cases of %s want different answers; add one that does",
				exercise.Name, strings.Join(names, " or of "))
		}
	}
	passed := make([]bool, len(answers))
	err := v.console.ForEach(ctx, "empty answers", len(answers), func(ctx context.Context, i int) (err error) {
		passed[i], err = v.passesVisibleCases(ctx, answers[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	for i, answer := range answers {
		if passed[i] {
			answer.claim.addProblem(answer.exercise.Place, "%s", answer.problem)
		}
	}
	return []claim{funcsAreObserved, trivialAnswersFail}, nil
}

// passesVisibleCases reports whether an empty answer passes all the visible cases of its exercise.
// It returns false if the functions are already empty in the solution, because they are then right.
func (v verifier) passesVisibleCases(ctx context.Context, answer emptyAnswer) (bool, error) {
	name := answer.exercise.Name
	files := mutate.WithEmptyFuncs(v.solutions.Packages[name], answer.emptied...)
	if files == nil {
		return false, nil
	}
	options := grading.Options{Exercises: []string{name}, FailFast: true, SkipHidden: true, TemporaryBuild: true}
	r, err := v.grader.Grade(ctx, v.solutions.With(map[string][]inspect.File{name: files}), options)
	if err != nil {
		return false, err
	}
	return r.Exercises[0].Status == report.Passed, nil
}

// problemIfEmptyPasses returns the problem to report if the visible cases of exercise pass while f
// only returns zero values. It returns "" if an empty f could be a right answer.
func problemIfEmptyPasses(exercise *course.Exercise, f *signature.Func) string {
	isCalled := anyVisibleCall(exercise, func(call *course.Case) bool { return call.Uses(f) })
	isConstructor := f.Params == nil && !f.HasVisibleResult()
	expectsError := anyVisibleCall(exercise, func(call *course.Case) bool { return call.Error != "" })
	switch {
	case isCalled && isConstructor:
		return "" // the zero value of the constructed type may be ready for use
	case strings.HasSuffix(f.Name, ".Error") && expectsError:
		return "" // the error's text may be the student's choice
	case isCalled:
		return "no visible case observes what " + f.Name + " does: they all pass if it does nothing; " +
			"add a case that would then fail, and use calls if the effect only shows in a later call"
	case f.Form == signature.DriverOnly:
		return "no visible case calls " + f.Name + "; " +
			"add a driver that calls it and a case for that driver, or unexport the function"
	}
	return "no visible case calls " + f.Name + "; add one, or unexport the function"
}

// anyVisibleCall reports whether matches returns true for some call in a visible case of exercise.
func anyVisibleCall(exercise *course.Exercise, matches func(call *course.Case) bool) bool {
	return slices.ContainsFunc(exercise.Cases, func(c *course.Case) bool {
		return !c.Hidden && slices.ContainsFunc(c.Series(), matches)
	})
}

// constantFuncs finds out whether exercise can be passed by functions that each return a constant.
// If so, it returns the names of the functions that have parameters and that some case checks.
// It returns nil if any function must give different answers, or is checked on generated inputs.
func constantFuncs(exercise *course.Exercise) []string {
	var names []string
	for _, f := range exercise.Package.Funcs {
		count, hasGenerated := countDistinctAnswers(exercise, f)
		if hasGenerated || count > 1 {
			return nil
		}
		if count == 1 && f.Params != nil {
			names = append(names, f.Name)
		}
	}
	return names
}

// countDistinctAnswers returns how many different answers the cases of exercise expect from f, hidden
// cases included. If a case checks f on generated inputs, the number is unknown and hasGenerated is true.
func countDistinctAnswers(exercise *course.Exercise, f *signature.Func) (count int, hasGenerated bool) {
	answers := map[string]bool{}
	for _, c := range exercise.Cases {
		inputs := "" // the calls that this case has made so far, with their arguments
		for _, call := range c.Series() {
			inputs += call.Func.Name + string(value.Items(call.Args...).Append(nil))
			switch {
			case call.Func != f || !hasExpectation(call):
				continue
			case call.Generated != nil:
				return 0, true
			case hasImplicitAnswer(call):
				answers[inputs] = true // assume that different inputs need different answers
			default:
				answers[fmt.Sprint(call.Want, call.Error, call.ErrorContains, call.After)] = true
			}
		}
	}
	return len(answers), false
}

// hasImplicitAnswer reports whether call may require an answer that its case file does not write out.
// That is so if a judge decides, if the function is a driver that returns only booleans, or if the
// expected answer refers to the result of an earlier call.
func hasImplicitAnswer(call *course.Case) bool {
	isNotBool := func(result signature.Field) bool { return result.Type.Kind != signature.Bool }
	isYesNoDriver := call.Func.Form == signature.Driver && !slices.ContainsFunc(call.Func.Results, isNotBool)
	return call.Judge != nil || isYesNoDriver || refersToEarlierResult(call.Want)
}

// refersToEarlierResult reports whether values hold, at any depth, a name that "let" gave to a result.
func refersToEarlierResult(values []value.Value) bool {
	return slices.ContainsFunc(values, func(v value.Value) bool {
		isReference := v.Kind == value.Ref && !v.IsUnread()
		return isReference || refersToEarlierResult(v.Items)
	})
}

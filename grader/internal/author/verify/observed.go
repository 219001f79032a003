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

// An emptying is the solution with some functions doing nothing.
type emptying struct {
	exercise *course.Exercise
	funcs    []*signature.Func
	fault    string // if the visible cases pass all the same
}

// Observed checks that the cases cannot be passed without the work.
func (v Verifier) Observed(ctx context.Context) ([]Claim, error) {
	var all []emptying
	observed, varied := Claim{Text: "a visible case observes every function"}, Claim{Text: "no empty or constant answer passes an exercise"}
	for _, e := range v.exercises() {
		asked := slices.DeleteFunc(slices.Clone(e.Package.Funcs), func(f *signature.Func) bool { return !f.StudentWrites() })
		all = append(all, emptying{e, asked, "an empty answer passes " + e.Name + "; add cases whose answers are not zero values"})
		for _, f := range asked {
			if fault := unobserved(e, f); fault != "" {
				all = append(all, emptying{e, []*signature.Func{f}, fault})
			}
		}
		if constant := constantAnswers(e); constant != nil {
			varied.faultf(e.Place, "a constant answer passes %s, since no two cases of %s want different answers; add one that does", e.Name, strings.Join(constant, " or of "))
		}
	}
	passed := make([]bool, len(all))
	err := v.Progress.ForEach(ctx, "empty answers", len(all), func(ctx context.Context, i int) error {
		name := all[i].exercise.Name
		files := mutate.Emptied(v.Solutions.Packages[name], all[i].funcs...)
		if files == nil {
			return nil
		}
		s := v.Solutions.With(map[string][]inspect.File{name: files})
		r, err := v.Grader.Grade(ctx, s, grading.Options{Exercises: []string{name}, FailFast: true, SkipHidden: true, TemporaryBuild: true})
		passed[i] = err == nil && r.Exercises[0].Status == report.Passed
		return err
	})
	for i, one := range all {
		if isWhole := i == 0 || all[i-1].exercise != one.exercise; passed[i] && isWhole {
			varied.faultf(one.exercise.Place, "%s", one.fault)
		} else if passed[i] {
			observed.faultf(one.exercise.Place, "%s", one.fault)
		}
	}
	return []Claim{observed, varied}, err
}

// unobserved words the fault, should the cases pass with f emptied. It is empty if that would be no fault.
func unobserved(e *course.Exercise, f *signature.Func) string {
	visible := func(test func(*course.Case) bool) bool {
		return slices.ContainsFunc(e.Cases, func(c *course.Case) bool { return !c.Hidden && slices.ContainsFunc(c.Series(), test) })
	}
	called := visible(func(c *course.Case) bool { return c.Uses(f) })
	switch {
	case called && f.Params == nil && !f.HasVisibleResult():
		return "" // a constructor, whose zero value may serve
	case strings.HasSuffix(f.Name, ".Error") && visible(func(c *course.Case) bool { return c.Error != "" }):
		return "" // its text may be the student's choice
	case called:
		return "no visible case observes what " + f.Name + " does: they all pass if it does nothing; add one that would then fail, with calls if it takes a later call to see"
	case f.Form == signature.DriverOnly:
		return "no visible case calls " + f.Name + "; add a driver that does and a case for that, or unexport the function"
	}
	return "no visible case calls " + f.Name + "; add one, or unexport the function"
}

// constantAnswers returns what the cases call, if each could give the same answer to all its inputs.
func constantAnswers(e *course.Exercise) (names []string) {
	for _, f := range e.Package.Funcs {
		answers := map[string]bool{}
		for _, c := range e.Cases {
			history := ""
			for _, call := range c.Series() {
				history += call.Func.Name + string(value.Items(call.Args...).Append(nil))
				if call.Func != f || call.ResultsUnchecked && call.After == nil {
					continue
				}
				if call.Generated != nil {
					return nil
				}
				// A judge, or a driver that says yes or no, may be holding each input to an answer of its own.
				answer := fmt.Sprint(call.Want, call.Error, call.ErrorContains, call.After)
				if call.Judge != nil || f.Form == signature.Driver && !slices.ContainsFunc(f.Results, func(r signature.Field) bool { return r.Type.Kind != signature.Bool }) || hasRef(call.Want) {
					answer = history
				}
				answers[answer] = true
			}
		}
		if len(answers) > 1 {
			return nil
		} else if len(answers) == 1 && f.Params != nil {
			names = append(names, f.Name)
		}
	}
	return names
}

func hasRef(values []value.Value) bool {
	return slices.ContainsFunc(values, func(v value.Value) bool { return v.Kind == value.Ref && !v.IsUnread() || hasRef(v.Items) })
}

package grading

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// NoReplayError is the error of a replay that has no call to show. It says why.
type NoReplayError struct{ error }

func nothing(format string, args ...any) error { return NoReplayError{fmt.Errorf(format, args...)} }

// Explain replays the smallest failing input of the first of the exercises that fails, or
// else the case with text in its name. It never runs a hidden case.
func (g *Grader) Explain(ctx context.Context, s *submission.Submission, names []string, text string) (*report.Replay, error) {
	b, e, err := g.firstFailing(ctx, s, names, text)
	if err != nil {
		return nil, err
	}
	b.advise(e)
	sheet := b.sheetOf(e.Name)
	chosen := -1
	for i, a := range sheet.attempts {
		if a != nil && !sheet.cases[i].Hidden && sheet.verdicts[i].Status != report.Todo && (chosen < 0 || sheet.better(i, chosen, text)) {
			chosen = i
		}
	}
	if chosen < 0 || text == "" && sheet.attempts[chosen].Passed() {
		at := max(0, slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Status == e.Status }))
		return nil, nothing("There is no failing call of %s to replay: %s", e.Name, cmp.Or(e.Cases[at].Message, "it passes."))
	}
	r, err := g.replay(ctx, s, e.Name, sheet.attempts[chosen].Script(), true, sheet.attempts[chosen].Overran())
	if err == nil {
		r.Verdict = &e.Cases[slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Name == sheet.cases[chosen].Name })]
		r.FixFirst, r.Findings, r.Printed = e.FixFirst, e.Findings, ""
	}
	return r, err
}

// better reports whether case i is more worth a replay than an earlier one. Later
// functions tend to use earlier ones, so it keeps to the first that fails.
func (s *sheet) better(i, than int, text string) bool {
	a, b := s.attempts[i], s.attempts[than]
	switch {
	case strings.EqualFold(s.cases[i].Name, text), strings.EqualFold(s.cases[than].Name, text):
		return strings.EqualFold(s.cases[i].Name, text)
	case s.verdicts[than].Status != report.Failed:
		return s.verdicts[i].Status == report.Failed
	}
	return s.verdicts[i].Status == report.Failed && a.Func() == b.Func() && s.verdicts[i].Reason == s.verdicts[than].Reason && a.Simpler(*b)
}

func (b *built) sheetOf(exercise string) *sheet {
	kept, _ := b.attempts.Load(exercise)
	return kept.(*sheet)
}

// firstFailing grades one exercise at a time, since those after it would only be a wait.
func (g *Grader) firstFailing(ctx context.Context, s *submission.Submission, names []string, text string) (*built, *report.Exercise, error) {
	names, err := g.selected(names, text)
	if err != nil {
		return nil, nil, err
	}
	b, err := g.build(ctx, s, names, Options{hurry: true, keep: true})
	if err != nil {
		return nil, nil, err
	}
	b.deadline = ctx
	for _, name := range names {
		if err := b.run([]string{name}, text); err != nil {
			return nil, nil, err
		}
		if e := b.results[name]; e.Status == report.Failed || len(names) == 1 {
			return b, e, b.trace([]string{name})
		}
	}
	if text != "" {
		return b, b.results[names[0]], nil
	}
	if i := slices.IndexFunc(names, func(name string) bool { return b.results[name].Status == report.Todo }); i >= 0 {
		return nil, nil, nothing("No case fails, so there is nothing to explain yet. %s has functions still to write.", names[i])
	}
	return nil, nil, nothing("No case fails, so there is nothing to explain. To replay one that passes, name it with --case.")
}

// Try makes the calls that text spells, and traces them if asked.
func (g *Grader) Try(ctx context.Context, s *submission.Submission, text string, traced bool) (*report.Replay, error) {
	series, err := g.Course.ReadCalls(text)
	script := judge.ScriptOf(series)
	if partial, ok := errors.AsType[*course.IncompleteCallsError](err); ok {
		script, err = g.recall(ctx, s, partial)
	}
	if err != nil {
		return nil, err
	}
	latest := slices.MaxFunc(script, func(a, b judge.Call) int {
		return slices.Index(g.Course.Order, a.Func.Package) - slices.Index(g.Course.Order, b.Func.Package)
	})
	return g.replay(ctx, s, latest.Func.Package, script, traced, false)
}

// recall finds the calls of the case whose input a report shows so.
func (g *Grader) recall(ctx context.Context, s *submission.Submission, partial *course.IncompleteCallsError) ([]judge.Call, error) {
	bare := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for _, f := range partial.Funcs {
		b, err := g.build(ctx, s, []string{f.Package}, Options{keep: true})
		if err == nil {
			b.deadline = ctx
			err = b.run([]string{f.Package}, "")
		}
		if err != nil {
			return nil, err
		}
		attempts := b.sheetOf(f.Package).made()
		for _, passed := range []bool{false, true} {
			for _, a := range attempts {
				if _, last := judge.Written(g.Course, a.Script()); a.Passed() == passed && bare(last) == bare(partial.Last) {
					return a.Script(), nil
				}
			}
		}
	}
	return nil, partial
}

// replay makes the calls, and then makes them again in a traced build, where they could
// not show how they end. Calls that are known not to end are only traced.
func (g *Grader) replay(ctx context.Context, s *submission.Submission, exercise string, script []judge.Call, traced, endless bool) (*report.Replay, error) {
	r := &report.Replay{Version: report.Version, Exercise: exercise, Trace: []report.Step{}}
	last := script[len(script)-1]
	for i := range script {
		script[i].Watch = false
	}
	if !endless {
		session := g.Session(s, nil)
		defer session.Close()
		outcome, verdict, made, err := session.play(ctx, exercise, script)
		if err != nil {
			return nil, err
		}
		script, last = script[:made], script[made-1]
		if verdict != nil && outcome.Fault == call.None || verdict != nil && verdict.Status != report.Failed && !traced {
			return nil, nothing("%s", verdict.Message)
		}
		r.Verdict, r.Printed = verdict, outcome.Printed
		if verdict == nil {
			r.Result = judge.Result(g.Course, last.Func, outcome)
		}
		defer g.draw(r, "result", last.Func.Results, outcome.Results)
	}
	r.Earlier, r.Input = judge.Written(g.Course, script)
	g.draw(r, "", last.Func.Params, last.Args)
	if !traced {
		return r, nil
	}
	return r, g.trace(ctx, s, r, script)
}

func (g *Grader) draw(r *report.Replay, caption string, fields []signature.Field, values []value.Value) {
	for i, v := range values {
		if picture, ok := g.Course.Codec.Draw(v, fields[i].Type); ok {
			picture.Caption = cmp.Or(caption, fields[i].Name)
			r.Pictures = append(r.Pictures, picture)
		}
	}
}

// play returns the outcome of the last of the calls that it made.
func (s *Session) play(ctx context.Context, exercise string, script []judge.Call) (outcome call.Outcome, verdict *report.Case, made int, err error) {
	for _, one := range script {
		made++
		outcome, verdict, err = s.Call(ctx, exercise, one)
		// A name that is not given would be missed by the calls that follow.
		if err != nil || outcome.Fault.Fatal() || (verdict != nil || outcome.Err != nil) && one.Let != nil || verdict != nil && outcome.Fault == call.None {
			break
		}
	}
	return outcome, verdict, made, err
}

// tracedCalls is how many of a script's are, counting back from the last.
const tracedCalls = 6

func (g *Grader) trace(ctx context.Context, s *submission.Submission, r *report.Replay, script []judge.Call) error {
	session := g.Session(s, func(l course.Limits) course.Limits { return l.Scaled(2) })
	defer session.Close()
	rec := &recorder{course: g.Course, shown: map[string]report.Var{}}
	session.traced, session.events = r.Exercise, rec.add
	for i := range script {
		if i == len(script)-1 || len(script) <= tracedCalls && slices.ContainsFunc(script, func(c judge.Call) bool { return c.Let != nil }) {
			script[i].Trace = g.Course.API.Root + "/" + r.Exercise
		}
	}
	outcome, _, _, err := session.play(ctx, r.Exercise, script)
	if err != nil {
		return err
	}
	r.Truncated, r.Sources = outcome.Fault.HitLimit(), map[string][]string{}
	for _, step := range rec.steps {
		if file, ok := session.built[r.Exercise].file(step.File); ok {
			if step.File = file.Path; r.Sources[file.Path] == nil {
				r.Sources[file.Path] = strings.Split(strings.TrimSuffix(string(file.Source), "\n"), "\n")
			}
			if 0 < step.Line && step.Line <= len(r.Sources[file.Path]) {
				r.Trace = append(r.Trace, step)
			}
		}
	}
	return nil
}

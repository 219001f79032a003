package student

import (
	"context"
	"errors"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
)

// ReplayOptions is what "grader explain" and "grader try" have in common.
type ReplayOptions struct {
	Origin    submission.Origin
	CaseFiles []string
	Format    string
	Verbose   bool

	keyed bool // it is for watch, which has a row of keys below it
}

// Explain replays a failing input, or the named case, and says whether there was one to show.
func Explain(ctx context.Context, env grading.Env, ask ReplayOptions, exercises []string, text string) (bool, error) {
	return ask.show(ctx, env, func(g *grading.Grader, s *submission.Submission) (*report.Replay, error) {
		names, err := g.Course.ResolveNames(exercises...)
		if err != nil {
			return nil, err
		}
		return g.Explain(ctx, s, names, text)
	})
}

// Try makes the calls that the student typed, and says whether there was anything to show.
func Try(ctx context.Context, env grading.Env, ask ReplayOptions, calls string, traced bool) (bool, error) {
	return ask.show(ctx, env, func(g *grading.Grader, s *submission.Submission) (*report.Replay, error) {
		return g.Try(ctx, s, calls, traced)
	})
}

func (ask ReplayOptions) show(ctx context.Context, env grading.Env, replay func(*grading.Grader, *submission.Submission) (*report.Replay, error)) (bool, error) {
	g, err := env.Open(ctx, course.Options{Extra: ask.CaseFiles})
	if err != nil {
		return false, err
	}
	defer g.Close()
	s, err := ask.Origin.Read(g.Course)
	if err != nil {
		return false, err
	}
	r, err := replay(g, s)
	if why, ok := errors.AsType[grading.NoReplayError](err); ok {
		env.Logf("%s", why)
		return false, nil
	} else if err != nil {
		return false, err
	}
	style := env.Style(g.Course)
	style.Verbose = ask.Verbose
	if ask.keyed {
		style.Command, style.Rows = nil, max(0, style.Rows-1)
	}
	return true, render.ReplayFormats[ask.Format](env.Out, r, style)
}

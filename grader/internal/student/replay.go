package student

import (
	"context"
	"errors"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
)

// ReplayOptions holds the flags that "grader explain" and "grader try" share. Both commands
// print a replay, which is a record of what the student's code did on one input.
type ReplayOptions struct {
	Origin    submission.Origin // where the code to run is
	CaseFiles []string          // more case files, or folders of case files
	Format    string            // a key of [render.ReplayFormats]
	Verbose   bool              // do not shorten the replay to fit the screen

	// inWatch means that the replay is for the screen of "grader watch". It then leaves a line free for the
	// list of keys, and suggests no commands.
	inWatch bool
}

// ExplainOptions holds the arguments and flags of "grader explain".
type ExplainOptions struct {
	ReplayOptions
	Exercises []string // where to look for a case, as the user typed them; every exercise if empty
	Case      string   // a part of the name of the case to replay; if empty, a failing case is chosen
}

// TryOptions holds the arguments and flags of "grader try".
type TryOptions struct {
	ReplayOptions
	Calls string // one or more calls, as the user typed them
	Trace bool   // show each line that runs, and not only the results
}

// Explain prints a replay of the smallest failing input, or of the case that options name.
// If there is nothing to replay, it logs the reason and returns false.
func Explain(ctx context.Context, env grading.Env, options ExplainOptions) (shown bool, err error) {
	return options.printReplay(ctx, env, func(g *grading.Grader, s *submission.Submission) (*report.Replay, error) {
		names, err := g.Course.ResolveNames(options.Exercises...)
		if err != nil {
			return nil, err
		}
		return g.Explain(ctx, s, names, options.Case)
	})
}

// Try makes the calls that the user typed, and prints their replay. If there is nothing to
// replay, it logs the reason and returns false.
func Try(ctx context.Context, env grading.Env, options TryOptions) (shown bool, err error) {
	return options.printReplay(ctx, env, func(g *grading.Grader, s *submission.Submission) (*report.Replay, error) {
		return g.Try(ctx, s, options.Calls, options.Trace)
	})
}

// A replayFunc runs some of a submission's code, and returns the record of that run.
type replayFunc func(*grading.Grader, *submission.Submission) (*report.Replay, error)

// printReplay reads the course and the code, calls run, and prints the replay that run returns.
// If run returns a [check.NoReplayError], printReplay logs it and returns false and no error.
func (o ReplayOptions) printReplay(ctx context.Context, env grading.Env, run replayFunc) (shown bool, err error) {
	g, err := env.Open(ctx, course.Options{Extra: o.CaseFiles})
	if err != nil {
		return false, err
	}
	defer g.Close()
	s, err := o.Origin.Read(g.Course)
	if err != nil {
		return false, err
	}
	replay, err := run(g, s)
	if reason, ok := errors.AsType[check.NoReplayError](err); ok {
		env.Logf("%s", reason)
		return false, nil
	}
	if err != nil {
		return false, err
	}
	style := env.Style(g.Course)
	style.Verbose = o.Verbose
	if o.inWatch {
		style.Command = nil
		style.Rows = max(0, style.Rows-1)
	}
	return true, render.ReplayFormats[o.Format](env.Out, replay, style)
}

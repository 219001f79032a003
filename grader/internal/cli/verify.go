package cli

import (
	"cmp"
	"context"
	"os"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/progress"
	"example.com/huffgrade/grader/internal/render"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/verify"
)

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "verify",
		Short:   "Prove that the course's cases, solutions and stubs agree",
		Example: "  grader verify",
		Args:    takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.verify(cmd.Context())
		},
	}
	return cmd
}

func (a *app) progress() progress.Display {
	return progress.Display{To: a.stderr, Terminal: isTerminal(os.Stderr)}
}

func (a *app) verify(ctx context.Context) error {
	g, err := a.grader(ctx, course.Options{Hidden: true})
	if err != nil {
		return err
	}
	defer g.Builder.Close()
	v := verify.Verifier{Grader: g, Progress: a.progress()}
	if v.Solutions, err = submission.Solutions(g.Course); err != nil {
		return err
	}
	// Each stage means something only if the one before it holds.
	for _, stage := range []func(context.Context) ([]verify.Claim, error){v.Basics, v.Corpus} {
		claims, err := stage(ctx)
		if err != nil {
			return err
		}
		for _, claim := range claims {
			if err = cmp.Or(render.Claim(a.stdout, claim.Text, claim.Faults, a.colored()), err); err == nil && len(claim.Faults) > 0 {
				err = errNotPassed
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

package cli

import (
	"context"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/author/verify"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/submission"
)

func (a *app) verifyCommand() *cobra.Command {
	var mutants bool
	cmd := &cobra.Command{
		Use:     "verify",
		Short:   "Prove that the course's cases, solutions and stubs agree",
		Example: "  grader verify\n  grader verify --mutants",
		Args:    takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.verify(cmd.Context(), mutants)
		},
	}
	cmd.Flags().BoolVar(&mutants, "mutants", false, "also change the solutions in small ways, and list the changes that no case catches")
	return cmd
}

func (a *app) verify(ctx context.Context, mutants bool) error {
	g, err := a.grader(ctx, course.Options{Hidden: true})
	if err != nil {
		return err
	}
	defer g.Builder.Close()
	v := verify.Verifier{Grader: g, Progress: a.progress()}
	if v.Solutions, err = submission.Solutions(g.Course); err != nil {
		return err
	}
	stages := []func(context.Context) ([]verify.Claim, error){v.Basics, v.Corpus}
	if mutants {
		stages = append(stages, v.Mutants)
	}
	held := true
	for i, stage := range stages {
		claims, err := stage(ctx)
		if err != nil {
			return err
		}
		for _, claim := range claims {
			if err := render.Claim(a.stdout, claim.Text, claim.Faults, a.colored()); err != nil {
				return err
			}
			held = held && len(claim.Faults) == 0
		}
		// While the solutions fail, every changed answer is "caught".
		if !held && (i == 0 || i == len(stages)-1) {
			return errNotPassed
		}
	}
	return nil
}

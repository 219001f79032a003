package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/class"
	"example.com/huffgrade/grader/internal/class/platform"
)

const (
	showHiddenHelp = "let students see the inputs and answers of hidden cases"
	onlyHelp       = "grade only these `EXERCISES`, as in leaf,decode, out of their points"
)

func (a *app) gradeCommand() *cobra.Command {
	var f class.Options
	cmd := &cobra.Command{
		Use:   "grade PATH --out DIR",
		Short: "Grade a class",
		Long: "Grade a folder that holds a folder or an archive for each student, or a platform's\n" +
			"download of submissions. Run again, it grades only what has changed.",
		Example: "  grader grade submissions.zip --out graded\n  grader grade submissions.zip --out graded --gradebook canvas.csv --follow-through\n" +
			"  grader grade week1.zip --out week1 --only leaf,decode --due '2026-10-31 23:59' --late 10%/day --adjust staff.csv",
		Args: takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.Out == "" {
				return errors.New("say where the grades go, with --out DIR")
			}
			return class.Run(cmd.Context(), a.Env, args[0], f)
		},
	}
	cmd.Flags().StringVar(&f.Out, "out", "", "the `DIR` for the grades and feedback")
	cmd.Flags().StringVar(&f.Platform, "platform", "", "read the download as `NAME`'s: "+strings.Join(platform.Names(), ", "))
	cmd.Flags().StringSliceVar(&f.Only, "only", nil, onlyHelp)
	cmd.Flags().StringVar(&f.Due, "due", "", "the deadline, a `TIME` such as '2026-10-31 23:59' or '2026-10-31 23:59 Europe/Berlin'")
	cmd.Flags().StringVar(&f.Late, "late", "", "the `RATE` at which lateness costs, such as 10%/day or 2%/hour")
	cmd.Flags().StringVar(&f.Adjust, "adjust", "", "your CSV `FILE` of student, and any of score, bonus, due, gradebook and comment")
	cmd.Flags().StringVar(&f.Gradebook, "gradebook", "", "fill in a copy of this `FILE`, exported from the platform")
	cmd.Flags().StringVar(&f.Column, "column", "", "the `NAME` of the gradebook's column, if it has several")
	cmd.Flags().BoolVar(&f.FollowThrough, "follow-through", false, followThroughHelp)
	cmd.Flags().BoolVar(&f.ShowHidden, "show-hidden", false, showHiddenHelp)
	cmd.Flags().BoolVar(&f.NoSandbox, "no-sandbox", false, "run students' code unconfined")
	sandboxFlag(cmd, &f.Sandbox)
	cmd.MarkFlagsMutuallyExclusive("sandbox", "no-sandbox")
	return cmd
}

func (a *app) exportCommand() *cobra.Command {
	var f class.Options
	cmd := &cobra.Command{
		Use:       "export gradescope FILE.zip",
		Short:     "Write the course as a Gradescope autograder",
		Example:   "  grader export gradescope autograder.zip",
		Args:      takes(2, 2),
		ValidArgs: []string{"gradescope"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := oneOf("export", args[0], cmd.ValidArgs); err != nil {
				return err
			}
			return class.Export(cmd.Context(), a.Env, args[1], f)
		},
	}
	cmd.Flags().StringSliceVar(&f.Only, "only", nil, onlyHelp)
	cmd.Flags().BoolVar(&f.FollowThrough, "follow-through", false, followThroughHelp)
	cmd.Flags().BoolVar(&f.ShowHidden, "show-hidden", false, showHiddenHelp+", once grades are published")
	return cmd
}

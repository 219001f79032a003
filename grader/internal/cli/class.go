package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/class"
	"example.com/huffgrade/grader/internal/class/platform"
)

// The descriptions of flags that both grade and export have.
const (
	showHiddenHelp = "let students see the inputs and answers of hidden cases"
	onlyHelp       = "grade only these `EXERCISES`, such as leaf,decode, and count only their points"
)

// gradeCommand returns "grader grade", which grades every submission of a class.
func (a *app) gradeCommand() *cobra.Command {
	var options class.Options
	cmd := &cobra.Command{
		Use:   "grade PATH --out DIR",
		Short: "Grade a class",
		Long: `Grade a class. PATH is the download of all submissions from a platform such as Canvas,
or a folder that holds one folder or archive for each student. If you run the command again,
it grades only what has changed.`,
		Example: examples(
			"grader grade submissions.zip --out graded",
			"grader grade submissions.zip --out graded --gradebook canvas.csv",
			"grader grade week1.zip --out week1 --only leaf,decode --follow-through",
			"grader grade week1.zip --out week1 --due '2026-10-31 23:59' --late 10%/day",
			"grader grade week1.zip --out week1 --adjust staff.csv",
		),
		Args: argCount(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Out == "" {
				return errors.New("say where the grades go, with --out DIR")
			}
			return class.Run(cmd.Context(), a.Env, args[0], options)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Out, "out", "", "write the grades and the feedback into the folder `DIR`")
	flags.StringVar(&options.Platform, "platform", "",
		"the `NAME` of the platform that the download came from, if the grader guesses wrongly: "+
			listChoices(platform.Names()))
	flags.StringSliceVar(&options.Only, "only", nil, onlyHelp)
	flags.StringVar(&options.Due, "due", "",
		"the deadline, a `TIME` such as '2026-10-31 23:59' or '2026-10-31 23:59 Europe/Berlin'")
	flags.StringVar(&options.Late, "late", "", "the penalty for late work, a `RATE` such as 10%/day or 2%/hour")
	flags.StringArrayVar(&options.Adjust, "adjust", nil,
		"read your own changes from this CSV `FILE`; it needs the column student, and may have the columns "+
			"score, bonus, due, gradebook and comment; give the flag once for each file")
	flags.StringVar(&options.Gradebook, "gradebook", "",
		"write the grades into a copy of this gradebook `FILE`, which you exported from the platform")
	flags.StringVar(&options.Column, "column", "",
		"the `NAME` of the gradebook's column to fill in, if the gradebook has several assignments")
	flags.BoolVar(&options.ShowHidden, "show-hidden", false, showHiddenHelp)
	flags.BoolVar(&options.Fresh, "fresh", false, freshHelp)
	flags.BoolVar(&options.NoSandbox, "no-sandbox", false,
		"run students' code without a sandbox, so that it can reach your files and the network")
	addFollowThroughFlag(cmd, &options.FollowThrough)
	addSandboxFlag(cmd, &options.Sandbox)
	cmd.MarkFlagsMutuallyExclusive("sandbox", "no-sandbox")
	return cmd
}

// exportCommand returns "grader export", which packs the course as a Gradescope autograder.
func (a *app) exportCommand() *cobra.Command {
	var options class.Options
	cmd := &cobra.Command{
		Use:       "export gradescope FILE.zip",
		Short:     "Write the course as a Gradescope autograder",
		Example:   examples("grader export gradescope autograder.zip"),
		Args:      argCount(2, 2),
		ValidArgs: []string{"gradescope"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkChoice("export", args[0], cmd.ValidArgs); err != nil {
				return err
			}
			return class.Export(cmd.Context(), a.Env, args[1], options)
		},
	}
	cmd.Flags().StringSliceVar(&options.Only, "only", nil, onlyHelp)
	cmd.Flags().BoolVar(&options.ShowHidden, "show-hidden", false, showHiddenHelp+", once grades are published")
	addFollowThroughFlag(cmd, &options.FollowThrough)
	return cmd
}

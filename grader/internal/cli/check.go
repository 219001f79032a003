package cli

import (
	"maps"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student"
)

// freshHelp is the help text of the flag --fresh.
const freshHelp = "run every case again, even if its result is remembered from an earlier run"

// checkAllCommand returns "grader check-all", which grades every exercise of one submission.
func (a *app) checkAllCommand() *cobra.Command {
	return a.asCheckCommand(&cobra.Command{
		Use:   "check-all",
		Short: "Grade every exercise",
		Example: examples(
			"grader check-all",
			"grader check-all --solutions --hidden",
			"grader check-all --submission ada.zip --format json",
		),
		Args: argCount(0, 0),
	})
}

// checkCommand returns "grader check", which grades the named exercises of one submission.
func (a *app) checkCommand() *cobra.Command {
	return a.asCheckCommand(&cobra.Command{
		Use:               "check EXERCISE...",
		Short:             "Grade the exercises that you name",
		Example:           examples("grader check decode", "grader check merge --case 'rock song' -v"),
		Args:              argCount(1, math.MaxInt),
		ValidArgsFunction: a.completeExercises,
	})
}

// asCheckCommand gives cmd the flags and the action that check and check-all share, and returns cmd.
func (a *app) asCheckCommand(cmd *cobra.Command) *cobra.Command {
	var options student.CheckOptions
	formats := slices.Sorted(maps.Keys(render.Formats))
	addOriginFlags(cmd, &options.Origin)
	addFormatFlag(cmd, &options.Format, formats)
	addFollowThroughFlag(cmd, &options.FollowThrough)
	addSandboxFlag(cmd, &options.Sandbox)
	flags := cmd.Flags()
	flags.StringArrayVar(&options.CaseFiles, "cases", nil,
		"also run the cases in the file or folder at `PATH`; you can give this flag more than once")
	flags.BoolVar(&options.Hidden, "hidden", false, "also run the hidden cases")
	flags.BoolVar(&options.Redact, "redact", false, "leave out the inputs and answers of hidden cases")
	flags.StringVar(&options.Case, "case", "", "run only the cases with `TEXT` in their names")
	flags.BoolVar(&options.Fresh, "fresh", false, freshHelp)
	flags.BoolVarP(&options.Verbose, "verbose", "v", false, "show every case")
	flags.BoolVar(&options.Confine, "confine", false,
		"refuse to grade unless the code can be kept away from your private files, and print which sandbox is used")
	markStaffFlags(cmd, "hidden", "redact", "follow-through", "confine")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkChoice("--format", options.Format, formats); err != nil {
			return err
		}
		options.Exercises = args
		return errorUnlessPassed(student.Check(cmd.Context(), a.Env, options))
	}
	return cmd
}

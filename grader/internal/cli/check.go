package cli

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/student"
	"example.com/huffgrade/grader/internal/submission"
)

func whoseFlags(cmd *cobra.Command, w *submission.Origin) {
	cmd.Flags().BoolVar(&w.Solutions, "solutions", false, "use the reference solutions")
	cmd.Flags().StringVar(&w.Path, "submission", "", "use the folder or zip at `PATH` (default: the course's exercises/)")
	staffFlags(cmd, "solutions")
}

func (a *app) checkAllCommand() *cobra.Command {
	return a.checking(&cobra.Command{
		Use:   "check-all",
		Short: "Grade every exercise",
		Example: `  grader check-all
  grader check-all --solutions --hidden
  grader check-all --submission ada.zip --format json`,
		Args: takes(0, 0),
	})
}

func (a *app) checkCommand() *cobra.Command {
	return a.checking(&cobra.Command{
		Use:   "check EXERCISE...",
		Short: "Grade some exercises",
		Example: `  grader check decode
  grader check merge --case 'rock song' -v`,
		Args:              takes(1, math.MaxInt),
		ValidArgsFunction: a.completeExercises,
	})
}

func (a *app) checking(cmd *cobra.Command) *cobra.Command {
	var f student.CheckOptions
	formats := slices.Sorted(maps.Keys(render.Formats))
	whoseFlags(cmd, &f.Origin)
	cmd.Flags().StringArrayVar(&f.CaseFiles, "cases", nil, "also run the case file, or the folder of them, at `PATH` (repeatable)")
	cmd.Flags().BoolVar(&f.Hidden, "hidden", false, "also run the hidden cases")
	cmd.Flags().BoolVar(&f.Redact, "redact", false, "leave out the inputs and answers of hidden cases")
	cmd.Flags().StringVar(&f.Case, "case", "", "run only the cases with `TEXT` in their names")
	cmd.Flags().StringVar(&f.Format, "format", "text", "the report's `FORMAT`: "+strings.Join(formats, ", "))
	cmd.Flags().BoolVarP(&f.Verbose, "verbose", "v", false, "show every case")
	cmd.Flags().BoolVar(&f.FollowThrough, "follow-through", false, followThroughHelp)
	cmd.Flags().BoolVar(&f.Confine, "confine", false, "stop unless the code can be kept from files that only you may open, and say how it is")
	sandboxFlag(cmd, &f.Sandbox)
	staffFlags(cmd, "hidden", "redact", "follow-through", "confine")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := oneOf("--format", f.Format, formats); err != nil {
			return err
		}
		f.Exercises = args
		return passed(student.Check(cmd.Context(), a.Env, f))
	}
	return cmd
}

func sandboxFlag(cmd *cobra.Command, choice *string) {
	cmd.Flags().StringVar(choice, "sandbox", "auto", "the `KIND` that confines the code: "+strings.Join(sandbox.Choices, ", "))
	_ = cmd.RegisterFlagCompletionFunc("sandbox", cobra.FixedCompletions(sandbox.Choices, cobra.ShellCompDirectiveNoFileComp))
	staffFlags(cmd, "sandbox")
	cmd.PreRunE = func(*cobra.Command, []string) error { return oneOf("--sandbox", *choice, sandbox.Choices) }
}

const followThroughHelp = "grade an exercise on the reference version of an earlier one that fails"

func (a *app) completeExercises(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	var manifest course.Manifest
	if source, err := a.Source(); err == nil {
		manifest, _ = course.ReadManifest(source)
	}
	return manifest.Order, cobra.ShellCompDirectiveNoFileComp
}

package cli

import (
	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/author"
	"example.com/huffgrade/grader/internal/author/verify"
	"example.com/huffgrade/grader/internal/course"
)

func (a *app) stubsCommand() *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use:   "stubs",
		Short: "Write the stubs and their tests from the solutions",
		Long: "Write each exercise's stub and test from its solution, and archive them with the\n" +
			"given code and READMEs in " + course.HandoutArchive + ". A stub that has been written in is kept.",
		Example: "  grader stubs\n  grader stubs --check",
		Args:    takes(0, 0),
		RunE:    func(*cobra.Command, []string) error { return passed(author.Stubs(a.Env, check)) },
	}
	cmd.Flags().BoolVar(&check, "check", false, "write nothing, and exit with 1 unless exercises/ is exactly as it would be written")
	return cmd
}

func (a *app) fillCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "fill",
		Short:   "Write the solution's answer into each case that has none",
		Example: "  grader fill",
		Args:    takes(0, 0),
		RunE:    func(cmd *cobra.Command, _ []string) error { return author.Fill(cmd.Context(), a.Env) },
	}
}

func (a *app) newCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "new EXERCISE",
		Short:   "Add an exercise: its solution, stub, test, README and cases",
		Long:    "Add an exercise: its solution, stub, test, README and cases.\nIn an empty folder, or a Go module that is not a course yet, this starts one.",
		Example: "  grader new runlength",
		Args:    takes(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return author.New(a.Env, args[0]) },
	}
}

func (a *app) verifyCommand() *cobra.Command {
	var mutants bool
	cmd := &cobra.Command{
		Use:               "verify [EXERCISE...]",
		Short:             "Prove that the course's cases, solutions and stubs agree",
		Example:           "  grader verify\n  grader verify runlength --mutants",
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			return passed(verify.Run(cmd.Context(), a.Env, args, mutants))
		},
	}
	cmd.Flags().BoolVar(&mutants, "mutants", false, "also change the solutions in small ways, and list the changes that no case catches")
	return cmd
}

package cli

import (
	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/author"
	"example.com/huffgrade/grader/internal/author/verify"
	"example.com/huffgrade/grader/internal/course"
)

// stubsCommand returns "grader stubs", which derives the stubs and their tests from the solutions.
func (a *app) stubsCommand() *cobra.Command {
	var checkOnly bool
	cmd := &cobra.Command{
		Use:   "stubs",
		Short: "Write the stubs and their tests from the solutions",
		Long: `Write each exercise's stub and test from its solution. A stub is the file that a student
fills in. If someone has started to fill in a stub, that file is not replaced.

The stubs, tests, given code and READMEs are also stored in ` + course.HandoutArchive + ".",
		Example: examples("grader stubs", "grader stubs --check"),
		Args:    argCount(0, 0),
		RunE: func(*cobra.Command, []string) error {
			return errorUnlessPassed(author.Stubs(a.Env, checkOnly))
		},
	}
	cmd.Flags().BoolVar(&checkOnly, "check", false,
		"write nothing, and exit with code 1 if the exercises folder differs from what this command would write")
	return cmd
}

// fillCommand returns "grader fill", which writes the expected answers into the cases that lack them.
func (a *app) fillCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "fill",
		Short:   "Write the solution's answer into each case that has no answer",
		Example: examples("grader fill"),
		Args:    argCount(0, 0),
		RunE:    func(cmd *cobra.Command, _ []string) error { return author.Fill(cmd.Context(), a.Env) },
	}
}

// newExerciseCommand returns the command "grader new", which adds an exercise
// to a course, and first starts a course if there is none.
func (a *app) newExerciseCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new EXERCISE",
		Short: "Add an exercise: its solution, stub, test, README and cases",
		Long: `Add an exercise: its solution, stub, test, README and cases. In an empty folder, or in a
Go module that is not a course yet, this command also starts a new course.`,
		Example: examples("grader new runlength"),
		Args:    argCount(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return author.New(a.Env, args[0]) },
	}
}

// verifyCommand returns "grader verify", which checks a course for its author's mistakes.
func (a *app) verifyCommand() *cobra.Command {
	var mutants bool
	cmd := &cobra.Command{
		Use:               "verify [EXERCISE...]",
		Short:             "Check that the course's cases, solutions and stubs agree",
		Example:           examples("grader verify", "grader verify runlength --mutants"),
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			return errorUnlessPassed(verify.Run(cmd.Context(), a.Env, args, mutants))
		},
	}
	cmd.Flags().BoolVar(&mutants, "mutants", false,
		"also change the solutions in small ways, and list the changes that make no case fail")
	return cmd
}

package cli

import (
	"math"
	"runtime/debug"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/student"
	"example.com/huffgrade/grader/internal/student/demo"
	"example.com/huffgrade/grader/internal/submission"
)

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "Show each exercise, its points and its status",
		Example: "  grader list",
		Args:    takes(0, 0),
		RunE:    func(cmd *cobra.Command, _ []string) error { return student.List(cmd.Context(), a.Env) },
	}
}

func (a *app) hintCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "hint [EXERCISE]",
		Short:             "Give the next hint for an exercise (default: the one that is next)",
		Example:           "  grader hint\n  grader hint merge",
		Args:              takes(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE:              func(cmd *cobra.Command, args []string) error { return student.Hint(cmd.Context(), a.Env, args...) },
	}
}

func (a *app) watchCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "watch [EXERCISE]",
		Short:             "Recheck on every save, one exercise at a time",
		Long:              "Recheck on every save, and move on when an exercise passes.\nKeys: e explain, h hint, l list, c check all, Enter back, q quit.",
		Example:           "  grader watch\n  grader watch hax",
		Args:              takes(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE:              func(cmd *cobra.Command, args []string) error { return student.Watch(cmd.Context(), a.Env, args...) },
	}
}

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Make a workspace, or bring one up to date",
		Long: "Make DIR a Go module that holds the exercises, their cases and a grader, with no\n" +
			"solutions and no hidden cases. Run again, it updates everything but the answers.",
		Example: "  grader init huffman\n  grader init handout --course ~/my-edited-course",
		Args:    takes(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return student.Init(a.Env, args[0]) },
	}
}

func (a *app) resetCommand() *cobra.Command {
	var given bool
	cmd := &cobra.Command{
		Use:     "reset EXERCISE",
		Short:   "Put back an exercise's stub, or the given code, keeping a copy of yours",
		Example: "  grader reset decode\n  grader reset --given",
		Args: func(cmd *cobra.Command, args []string) error {
			if given {
				return takes(0, 0)(cmd, args)
			}
			return takes(1, 1)(cmd, args)
		},
		ValidArgsFunction: a.completeExercises,
		RunE:              func(_ *cobra.Command, args []string) error { return student.Reset(a.Env, args...) },
	}
	cmd.Flags().BoolVar(&given, "given", false, "put back the given code and tests, and touch no answer")
	return cmd
}

func (a *app) packCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "pack FILE.zip",
		Short:   "Pack your answers to hand in, and show their score",
		Example: "  grader pack answers.zip",
		Args:    takes(1, 1),
		RunE:    func(cmd *cobra.Command, args []string) error { return student.Pack(cmd.Context(), a.Env, args[0]) },
	}
}

func (a *app) demoCommand() *cobra.Command {
	var whose submission.Origin
	var pictures string
	cmd := &cobra.Command{
		Use:   "demo [FILE]",
		Short: "Show your code at work on a text",
		Long:  "Show your code at work on the course's own text, on FILE, or on standard input\nif that is a pipe or FILE is -.",
		Example: `  grader demo
  grader demo book.txt --svg pictures
  echo to be or not to be | grader demo --solutions`,
		Args: takes(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			debug.SetMemoryLimit(math.MaxInt64) // A whole book needs more memory than grading does.
			return passed(demo.Run(cmd.Context(), a.Env, whose, pictures, args))
		},
	}
	whoseFlags(cmd, &whose)
	cmd.Flags().StringVar(&pictures, "svg", "", "also write pictures into `DIR`")
	return cmd
}

package cli

import (
	"math"
	"runtime/debug"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/student"
	"example.com/huffgrade/grader/internal/student/demo"
)

// listCommand returns "grader list", which shows the student's progress.
func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "Show each exercise, its points and its status",
		Example: examples("grader list"),
		Args:    argCount(0, 0),
		RunE:    func(cmd *cobra.Command, _ []string) error { return student.List(cmd.Context(), a.Env) },
	}
}

// hintCommand returns "grader hint", which shows one more hint each time it is run.
func (a *app) hintCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "hint [EXERCISE]",
		Short: "Show the next hint for an exercise",
		Long: `Show the next hint for an exercise. If you name no exercise, the hint is for the first
required exercise that does not pass yet.`,
		Example:           examples("grader hint", "grader hint merge"),
		Args:              argCount(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return student.HintForNext(cmd.Context(), a.Env)
			}
			return student.Hint(a.Env, args[0])
		},
	}
}

// watchCommand returns "grader watch", which checks the student's work after every save.
func (a *app) watchCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "watch [EXERCISE]",
		Short: "Check your work each time you save a file",
		Long: `Check your work each time you save a file. The screen shows one exercise, and moves on to
the next exercise when that one passes. Name an exercise to start with it.

Press e to explain the failure, h for a hint, l to list the exercises, c to see the results of
all exercises, Enter to go back, or q to quit.`,
		Example:           examples("grader watch", "grader watch hax"),
		Args:              argCount(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			return student.Watch(cmd.Context(), a.Env, args...)
		},
	}
}

// initCommand returns "grader init", which makes or updates a workspace.
func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Make a workspace to work in, or update a workspace",
		Long: `Make a workspace in the folder DIR. A workspace is a Go module that holds the exercises,
their cases and a grader. It has no solutions and no hidden cases.

If DIR is already a workspace, this command updates the course's files there. It does not
change your answers.`,
		Example: examples("grader init huffman", "grader init handout --course ~/my-edited-course"),
		Args:    argCount(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return student.Init(a.Env, args[0]) },
	}
}

// resetCommand returns "grader reset", which restores an exercise's stub or the given code.
func (a *app) resetCommand() *cobra.Command {
	var given bool
	cmd := &cobra.Command{
		Use:   "reset EXERCISE",
		Short: "Start an exercise again, or restore the given code",
		Long: `Start an exercise again, with its file as it was before you wrote in it. The grader keeps
a copy of your work, and tells you where the copy is.`,
		Example: examples("grader reset decode", "grader reset --given"),
		Args: func(cmd *cobra.Command, args []string) error {
			if given {
				return argCount(0, 0)(cmd, args)
			}
			return argCount(1, 1)(cmd, args)
		},
		ValidArgsFunction: a.completeExercises,
		RunE: func(_ *cobra.Command, args []string) error {
			if given {
				return student.ResetGiven(a.Env)
			}
			return student.Reset(a.Env, args[0])
		},
	}
	cmd.Flags().BoolVar(&given, "given", false,
		"restore the code and tests that came with the course, instead of an exercise; your answers do not change")
	return cmd
}

// packCommand returns "grader pack", which writes the student's answers to a zip file.
func (a *app) packCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "pack FILE.zip",
		Short:   "Put your answers in a zip file to hand in, and show their score",
		Example: examples("grader pack answers.zip"),
		Args:    argCount(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return student.Pack(cmd.Context(), a.Env, args[0])
		},
	}
}

// demoCommand returns "grader demo", which runs the course's demo on the student's code.
func (a *app) demoCommand() *cobra.Command {
	var options demo.Options
	cmd := &cobra.Command{
		Use:   "demo [FILE]",
		Short: "Run your code on a text, and show what it does",
		Long: `Run your code on the text in FILE, and show what it does. If FILE is -, or if you pipe a
text into the command, the grader reads standard input. With no text, it uses the course's
own example.`,
		Example: examples(
			"grader demo",
			"grader demo book.txt --svg pictures",
			"echo to be or not to be | grader demo --solutions",
		),
		Args: argCount(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			// The program starts with a soft memory limit that suits grading. A whole book needs more.
			debug.SetMemoryLimit(math.MaxInt64)
			options.Args = args
			return errorUnlessPassed(demo.Run(cmd.Context(), a.Env, options))
		},
	}
	addOriginFlags(cmd, &options.Origin)
	cmd.Flags().StringVar(&options.PicturesDir, "svg", "", "also save pictures, as SVG files in the folder `DIR`")
	return cmd
}

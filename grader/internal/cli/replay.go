package cli

import (
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student"
)

// maxPastedBytes is the most that "grader try -" reads from standard input.
const maxPastedBytes = 1 << 20

// addReplayFlags adds the flags that explain and try share, and sets cmd.PreRunE to a
// check of --format.
func addReplayFlags(cmd *cobra.Command, options *student.ReplayOptions) {
	formats := slices.Sorted(maps.Keys(render.ReplayFormats))
	addOriginFlags(cmd, &options.Origin)
	addFormatFlag(cmd, &options.Format, formats)
	cmd.Flags().StringArrayVar(&options.CaseFiles, "cases", nil,
		"also read the cases in the file or folder at `PATH`; you can give this flag more than once")
	cmd.Flags().BoolVarP(&options.Verbose, "verbose", "v", false,
		"show every step, instead of shortening the output to fit the screen")
	cmd.PreRunE = func(*cobra.Command, []string) error { return checkChoice("--format", options.Format, formats) }
}

// explainCommand returns "grader explain", which replays a case line by line.
func (a *app) explainCommand() *cobra.Command {
	var options student.ExplainOptions
	cmd := &cobra.Command{
		Use:   "explain [EXERCISE]",
		Short: "Show line by line what your code does on an input that fails",
		Long: `Run your code on the smallest input that fails, and show what the code does, line by line.
To see another case, name it with --case.`,
		Example: examples(
			"grader explain",
			"grader explain decode --case 'two symbols'",
			"grader explain merge --format html > replay.html",
		),
		Args:              argCount(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Exercises = args
			return errorUnlessPassed(student.Explain(cmd.Context(), a.Env, options))
		},
	}
	addReplayFlags(cmd, &options.ReplayOptions)
	cmd.Flags().StringVar(&options.Case, "case", "", "show the case with `TEXT` in its name")
	return cmd
}

// tryCommand returns "grader try", which makes a call that the user typed.
func (a *app) tryCommand() *cobra.Command {
	var options student.TryOptions
	cmd := &cobra.Command{
		Use:   "try 'CALL'",
		Short: "Call one of your functions on an input of your own",
		Long: `Call one of your functions on an input of your own. Write the call in the same way as the
grader shows it in a failed case, and put quotes around it.

If you write - in place of the call, the grader reads the call from standard input. You can
then paste it without adding quotes.`,
		Example: examples(
			`grader try 'decode.Decode([a: 1, b: 2], "01")'`,
			`grader try --explain 'MakeLeafSet({a: 3, b: 1})'`,
			`grader try '$t = MakeLeaf("a", 2); $t.Weight()'`,
		),
		Args: argCount(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			calls, err := readCalls(args, cmd.InOrStdin())
			if err != nil {
				return err
			}
			options.Calls = calls
			return errorUnlessPassed(student.Try(cmd.Context(), a.Env, options))
		},
	}
	addReplayFlags(cmd, &options.ReplayOptions)
	cmd.Flags().BoolVar(&options.Trace, "explain", false, "also show what your code does, line by line")
	return cmd
}

// readCalls returns the text of the calls for "grader try". That is args joined with
// spaces, or the text of stdin if the only argument is "-".
func readCalls(args []string, stdin io.Reader) (string, error) {
	if calls := strings.Join(args, " "); calls != "-" {
		return calls, nil
	}
	pasted, err := io.ReadAll(io.LimitReader(stdin, maxPastedBytes))
	return string(pasted), err
}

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

func replayFlags(cmd *cobra.Command, f *student.ReplayOptions) {
	formats := slices.Sorted(maps.Keys(render.ReplayFormats))
	whoseFlags(cmd, &f.Origin)
	cmd.Flags().StringArrayVar(&f.CaseFiles, "cases", nil, "also read the case file, or the folder of them, at `PATH` (repeatable)")
	cmd.Flags().StringVar(&f.Format, "format", "text", "the `FORMAT`: "+strings.Join(formats, ", "))
	cmd.Flags().BoolVarP(&f.Verbose, "verbose", "v", false, "fold nothing to fit the screen")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	cmd.PreRunE = func(*cobra.Command, []string) error { return oneOf("--format", f.Format, formats) }
}

func (a *app) explainCommand() *cobra.Command {
	var f student.ReplayOptions
	var text string
	cmd := &cobra.Command{
		Use:   "explain [EXERCISE]",
		Short: "Replay the smallest failing input through your code, line by line",
		Example: `  grader explain
  grader explain decode --case 'two symbols'
  grader explain merge --format html > replay.html`,
		Args:              takes(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			return passed(student.Explain(cmd.Context(), a.Env, f, args, text))
		},
	}
	replayFlags(cmd, &f)
	cmd.Flags().StringVar(&text, "case", "", "replay the case with `TEXT` in its name")
	return cmd
}

func (a *app) tryCommand() *cobra.Command {
	var f student.ReplayOptions
	var traced bool
	cmd := &cobra.Command{
		Use:   "try 'CALL'",
		Short: "Call one of your functions on an input of your own",
		Long:  "Call one of your functions. Write the call as a failure shows it; with -, paste it\ninto standard input, where it needs no quotes.",
		Example: `  grader try 'decode.Decode([a: 1, b: 2], "01")'
  grader try --explain 'MakeLeafSet({a: 3, b: 1})'
  grader try '$t = MakeLeaf("a", 2); $t.Weight()'`,
		Args: takes(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			calls := strings.Join(args, " ")
			if calls == "-" {
				pasted, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), 1<<20))
				if calls = string(pasted); err != nil {
					return err
				}
			}
			return passed(student.Try(cmd.Context(), a.Env, f, calls, traced))
		},
	}
	replayFlags(cmd, &f)
	cmd.Flags().BoolVar(&traced, "explain", false, "replay the call line by line")
	return cmd
}

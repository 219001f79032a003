package cli

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// whose says whose code a command runs.
type whose struct {
	solutions  bool
	submission string
}

func (w *whose) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&w.solutions, "solutions", false, "use the reference solutions")
	cmd.Flags().StringVar(&w.submission, "submission", "", "use the folder or zip at `PATH` (default: the course's exercises/)")
}

func (w *whose) read(c *course.Course) (*submission.Submission, error) {
	switch {
	case w.solutions && w.submission != "":
		return nil, errors.New("give --solutions or --submission, not both")
	case w.solutions:
		return submission.Solutions(c)
	case w.submission == "":
		return submission.Own(c)
	}
	return submission.Read(c, w.submission, w.submission)
}

type checkFlags struct {
	whose
	cases                                  []string
	only, format                           string
	hidden, redact, verbose, followThrough bool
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
	var f checkFlags
	formats := slices.Sorted(maps.Keys(render.Formats))
	f.addFlags(cmd)
	cmd.Flags().StringArrayVar(&f.cases, "cases", nil, "also run the case file, or the folder of them, at `PATH` (repeatable)")
	cmd.Flags().BoolVar(&f.hidden, "hidden", false, "also run the hidden cases")
	cmd.Flags().BoolVar(&f.redact, "redact", false, "leave out the inputs and answers of hidden cases")
	cmd.Flags().StringVar(&f.only, "case", "", "run only the cases with `TEXT` in their names")
	cmd.Flags().StringVar(&f.format, "format", "text", "the report's `FORMAT`: "+strings.Join(formats, ", "))
	cmd.Flags().BoolVarP(&f.verbose, "verbose", "v", false, "show every case")
	cmd.Flags().BoolVar(&f.followThrough, "follow-through", false, followThroughHelp)
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := oneOf("--format", f.format, formats); err != nil {
			return err
		}
		return a.check(cmd.Context(), f, args)
	}
	return cmd
}

const followThroughHelp = "grade an exercise on the reference version of an earlier one that fails"

func (a *app) check(ctx context.Context, f checkFlags, args []string) error {
	g, err := a.grader(ctx, course.Options{Hidden: f.hidden, Extra: f.cases})
	if err != nil {
		return err
	}
	defer g.Builder.Close()
	options := grading.Options{Case: f.only}
	if options.Exercises, err = exerciseNames(g.Course.Order, args); err != nil {
		return err
	}
	if f.followThrough {
		if options.Reference, err = submission.Solutions(g.Course); err != nil {
			return err
		}
	}
	s, err := f.read(g.Course)
	if refusal, ok := errors.AsType[*archive.Refusal](err); ok && f.format == "gradescope" {
		// There the report is the only way to tell the student.
		s, err = submission.Refused(refusal), nil
	}
	if err != nil {
		return err
	}
	r, err := grade(ctx, g, s, options)
	if err != nil {
		return err
	}
	if f.redact {
		r.Redact()
	}
	if err := render.Formats[f.format](a.stdout, r, a.renderOptions(g.Course, f)); err != nil {
		return err
	}
	// An optional exercise counts when it is asked for by name.
	if r.Next() != nil || len(args) > 0 && slices.ContainsFunc(r.Exercises, func(e report.Exercise) bool { return e.Status != report.Passed }) {
		return errNotPassed
	}
	return nil
}

// grade grades a submission, and in a workspace says if the instructor has more cases.
func grade(ctx context.Context, g *grading.Grader, s *submission.Submission, options grading.Options) (*report.Report, error) {
	record, err := workspace.Read(g.Course.Dir)
	if err != nil {
		return nil, err
	}
	r, err := g.Grade(ctx, s, options)
	if err == nil && record != nil && record.HiddenCases {
		r.Notes = append(r.Notes, "More cases, hidden from you, will be run when your work is graded.")
	}
	return r, err
}

func (a *app) renderOptions(c *course.Course, f checkFlags) render.Options {
	var flags []string
	for flag, given := range map[string]bool{"--solutions": f.solutions, "--hidden": f.hidden, "--follow-through": f.followThrough} {
		if given {
			flags = append(flags, flag)
		}
	}
	slices.Sort(flags)
	if f.submission != "" {
		flags = append(flags, "--submission", f.submission)
	}
	for _, path := range f.cases {
		flags = append(flags, "--cases", path)
	}
	return render.Options{Color: a.colored(), Verbose: f.verbose, Command: func(args ...string) string {
		return a.command(c, slices.Concat(args, flags)...)
	}}
}

package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/author"
	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission"
)

func (a *app) stubsCommand() *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use:   "stubs",
		Short: "Write the stubs and their tests from the solutions",
		Long: "Write each exercise's stub and test from its solution, and archive them with the\n" +
			"given code and READMEs in " + course.PristineFile + ". A stub that has been written in is kept.",
		Example: "  grader stubs\n  grader stubs --check",
		Args:    takes(0, 0),
		RunE: func(*cobra.Command, []string) error {
			source, err := a.sourceOnDisk()
			if err != nil {
				return err
			}
			return a.stubs(source, check)
		},
	}
	cmd.Flags().BoolVar(&check, "check", false, "write nothing, and exit with 1 unless exercises/ is exactly as it would be written")
	return cmd
}

func (a *app) stubs(source course.Source, check bool) error {
	plan, err := stubs.Make(source)
	if err != nil {
		return err
	}
	verb := "out of date:"
	if !check {
		if verb, err = "wrote", plan.Apply(source.Dir); err != nil {
			return err
		}
	}
	for _, name := range plan.Stale {
		a.sayf("%s %s", verb, name)
	}
	for _, name := range plan.Answered {
		a.sayf("kept %s, which has been edited; grader reset puts the stub back", name)
	}
	if len(plan.Stale)+len(plan.Answered) == 0 {
		a.sayf("The stubs are up to date.")
	} else if check {
		return errNotPassed
	}
	return nil
}

func (a *app) fillCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "fill",
		Short:   "Write the solution's answer into each case that has none",
		Example: "  grader fill",
		Args:    takes(0, 0),
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.fill(cmd.Context()) },
	}
}

func (a *app) fill(ctx context.Context) error {
	if _, err := a.sourceOnDisk(); err != nil {
		return err
	}
	g, err := a.grader(ctx, course.Options{Hidden: true, Unanswered: true})
	if err != nil {
		return err
	}
	defer g.Builder.Close()
	solutions, err := submission.Solutions(g.Course)
	if err != nil {
		return err
	}
	fillings, err := author.Fill(ctx, g, solutions)
	if err != nil {
		return err
	}
	for _, f := range fillings {
		a.sayf("%s: %q: %s: %s", f.Case.File, f.Case.Name, f.Key, f.Answer.Brief(60))
	}
	if len(fillings) == 0 {
		a.sayf("Every case has an answer or a judge already.")
	} else {
		a.sayf("These came from the solution, so check that each is the only right answer.")
	}
	return nil
}

func (a *app) newCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "new EXERCISE",
		Short:   "Add an exercise: its solution, stub, test, README and cases",
		Long:    "Add an exercise: its solution, stub, test, README and cases.\nIn a Go module that is not a course yet, this starts one.",
		Example: "  grader new runlength",
		Args:    takes(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.newExercise(args[0]) },
	}
}

func (a *app) newExercise(name string) error {
	dir := cmp.Or(a.courseDir, ".")
	_, missing := os.Stat(filepath.Join(dir, course.ManifestFile))
	source, err := a.sourceOnDisk()
	if err != nil && missing != nil && course.ValidName(name) {
		if err = author.Start(dir); err == nil {
			source, err = course.Open(dir)
		}
	}
	if err != nil {
		return err
	}
	written, err := author.New(source, name)
	for _, file := range written {
		a.sayf("wrote %s", file)
	}
	if err != nil {
		return err
	}
	return a.stubs(source, false)
}

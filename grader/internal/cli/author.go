package cli

import (
	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/stubs"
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

package cli

import (
	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/student/workspace"
)

func (a *app) exportCommand() *cobra.Command {
	var followThrough, showHidden bool
	cmd := &cobra.Command{
		Use:       "export gradescope FILE.zip",
		Short:     "Write the course as a Gradescope autograder",
		Example:   "  grader export gradescope autograder.zip",
		Args:      takes(2, 2),
		ValidArgs: []string{"gradescope"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := oneOf("export", args[0], cmd.ValidArgs); err != nil {
				return err
			}
			source, err := a.source()
			if err != nil {
				return err
			}
			c, files, err := a.handout(source, course.Options{Hidden: true})
			if err == nil {
				files, err = platform.Autograder(c, files, followThrough, showHidden)
			}
			if err == nil {
				err = workspace.WriteZip(args[1], files)
			}
			if err == nil {
				a.sayf("Wrote %s. Upload it under Configure Autograder, and set the assignment to %s points.", args[1], plain.Points(c.MaxScore()))
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&followThrough, "follow-through", false, followThroughHelp)
	cmd.Flags().BoolVar(&showHidden, "show-hidden", false, showHiddenHelp+", once grades are published")
	return cmd
}

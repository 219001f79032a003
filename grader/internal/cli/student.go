package cli

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student/watch"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/submission"
)

// checkOwn grades the course's own exercises/, reading everything afresh.
func (a *app) checkOwn(ctx context.Context) (*report.Report, error) {
	g, err := a.grader(ctx, course.Options{})
	if err != nil {
		return nil, err
	}
	defer g.Builder.Close()
	s, err := submission.Own(g.Course)
	if err != nil {
		return nil, err
	}
	return grade(ctx, g, s, grading.Options{})
}

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "Show each exercise, its points and its status",
		Example: "  grader list",
		Args:    takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, err := a.checkOwn(cmd.Context())
			if err != nil {
				return err
			}
			return render.List(a.stdout, r, render.Options{Color: a.colored()})
		},
	}
}

func (a *app) hintCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "hint [EXERCISE]",
		Short:             "Give the next hint for an exercise (default: the one that is next)",
		Example:           "  grader hint\n  grader hint merge",
		Args:              takes(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				r, err := a.checkOwn(cmd.Context())
				if err != nil {
					return err
				}
				if r.Next() == nil {
					a.sayf("Every required exercise passes. Name one to see its hints.")
					return nil
				}
				args = []string{r.Next().Name}
			}
			hint, err := a.hint(args[0])
			if err == nil {
				_, err = io.WriteString(a.stdout, hint)
			}
			return err
		},
	}
}

func (a *app) hint(exercise string) (string, error) {
	c, err := a.load(course.Options{})
	if err != nil {
		return "", err
	}
	names, err := exerciseNames(c.Order, []string{exercise})
	if err != nil {
		return "", err
	}
	e := c.Exercise(names[0])
	n, err := workspace.NextHint(c, e)
	return render.Hints(e.Name, e.Hints, n), err
}

func (a *app) watchCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "watch [EXERCISE]",
		Short:             "Recheck on every save, one exercise at a time",
		Long:              "Recheck on every save, and move on when an exercise passes.\nKeys: h hint, l list, c check all, Enter back, q quit.",
		Example:           "  grader watch\n  grader watch hax",
		Args:              takes(0, 1),
		ValidArgsFunction: a.completeExercises,
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := a.sourceOnDisk(); err != nil {
				return err
			}
			// What no save can mend, such as a missing Go, ends it here.
			g, err := a.grader(cmd.Context(), course.Options{})
			if err != nil {
				return err
			}
			g.Builder.Close()
			names, err := exerciseNames(g.Course.Order, args)
			if err != nil {
				return err
			}
			session := watch.Session{
				Dir: g.Course.Dir, Pinned: strings.Join(names, ""), Out: a.stdout,
				Options: a.renderOptions(g.Course, checkFlags{}), Check: a.checkOwn, Hint: a.hint,
			}
			return session.Run(cmd.Context())
		},
	}
}

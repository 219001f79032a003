package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/class"
	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

const showHiddenHelp = "let students see the inputs and answers of hidden cases"

type gradeFlags struct {
	out, gradebook, column               string
	followThrough, showHidden, noSandbox bool
}

func (a *app) gradeCommand() *cobra.Command {
	var f gradeFlags
	cmd := &cobra.Command{
		Use:   "grade PATH --out DIR",
		Short: "Grade a class",
		Long: "Grade a folder that holds a folder or a zip for each student, or an export of\n" +
			"Canvas, Moodle, Blackboard or Gradescope. Run again, it grades only what has changed.",
		Example: "  grader grade submissions.zip --out graded\n  grader grade submissions.zip --out graded --gradebook canvas.csv --follow-through",
		Args:    takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.out == "" {
				return errors.New("say where the grades go, with --out DIR")
			}
			return a.gradeClass(cmd.Context(), args[0], f)
		},
	}
	cmd.Flags().StringVar(&f.out, "out", "", "the `DIR` for the grades and feedback")
	cmd.Flags().StringVar(&f.gradebook, "gradebook", "", "fill in a copy of this Canvas gradebook or Moodle worksheet `FILE`")
	cmd.Flags().StringVar(&f.column, "column", "", "the `NAME` of the gradebook's column, if it has several")
	cmd.Flags().BoolVar(&f.followThrough, "follow-through", false, followThroughHelp)
	cmd.Flags().BoolVar(&f.showHidden, "show-hidden", false, showHiddenHelp)
	cmd.Flags().BoolVar(&f.noSandbox, "no-sandbox", false, "run students' code unconfined")
	return cmd
}

// confinement returns the sandbox in which to run a class's code.
func confinement(offered sandbox.Sandbox, waived bool) (sandbox.Sandbox, error) {
	if waived {
		return sandbox.Sandbox{}, nil
	}
	if offered.Strong() {
		return offered, nil
	}
	return offered, fmt.Errorf(`this system cannot confine students' code (sandbox: %s), which could then read your files and use the network.
Grade in a Linux container, from the course's folder with the download inside it:

    docker run --rm -v "$PWD:/course" -w /course golang:1.26 go run ./cmd/grader grade PATH --out DIR

Or, on a machine that holds nothing of value, add --no-sandbox`, offered)
}

func (a *app) gradeClass(ctx context.Context, export string, f gradeFlags) error {
	g, err := a.grader(ctx, course.Options{Hidden: true})
	if err != nil {
		return err
	}
	defer g.Builder.Close()
	if g.Sandbox, err = confinement(g.Sandbox, f.noSandbox); err != nil {
		return err
	}
	c := &class.Class{Grader: g, ShowHidden: f.showHidden, Progress: a.progress()}
	if f.followThrough {
		if c.Reference, err = submission.Solutions(g.Course); err != nil {
			return err
		}
	}
	book, err := f.openGradebook()
	if err != nil {
		return err
	}
	if sameFile(export, f.out) {
		return errors.New("the grades would be taken for submissions next time; give --out a folder of its own")
	}
	students, err := platform.Read(export, g.Course.Order, f.out)
	if err != nil {
		return err
	}
	defer students.Close()
	if c.Out, err = class.Claim(f.out); err != nil {
		return err
	}
	if !g.Course.HasHidden {
		a.notef("This course has no hidden cases. If it is a student's workspace, give --course with the instructor's.")
	}
	rows, err := c.Grade(ctx, students.Students)
	if err == nil {
		err = errors.Join(c.Out.WriteGrades(g.Course, rows), c.Out.WriteIndex(g.Course, rows))
	}
	if err != nil {
		return fmt.Errorf("%w\nWhat was graded is kept. Mend that and run the same command, and it carries on", err)
	}
	failures := a.tellOfClass(students.Platform, c.Out, rows)
	if book != nil {
		return errors.Join(a.fillGradebook(book, students.Platform, c, rows), failures)
	}
	return failures
}

func (f gradeFlags) openGradebook() (*platform.Book, error) {
	switch {
	case f.gradebook == "" && f.column != "":
		return nil, errors.New("--column is for a gradebook; give --gradebook FILE too")
	case f.gradebook == "":
		return nil, nil
	case sameFile(f.gradebook, filepath.Join(f.out, class.GradebookFile)):
		return nil, fmt.Errorf("%s is where the filled-in copy goes; name the file that you downloaded, and keep it elsewhere", f.gradebook)
	}
	return platform.ReadBook(f.gradebook, f.column)
}

// tellOfClass returns an error if anybody could not be graded.
func (a *app) tellOfClass(platform platform.Platform, out class.Folder, rows []class.Row) (failures error) {
	reused, flagged := 0, 0
	for _, row := range rows {
		if row.Reused {
			reused++
		}
		if len(row.Attention()) > 0 {
			flagged++
		}
		if row.Err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s could not be graded; run the command again once this is mended: %w", plain.Line(row.Name), row.Err))
		}
	}
	a.sayf("%s, from %s; %d unchanged since the last run.", plain.Count(len(rows), "student"), platform, reused)
	a.sayf("%s has the grades.", out.Path(class.GradesFile))
	a.sayf("%s has the overview, and %s to look at.", out.Path(class.IndexFile), plain.Count(flagged, "row"))
	if absent := out.Absent(rows); len(absent) > 0 {
		a.sayf("Not in this export, so not in the grades, but still in the folder: %s", strings.Join(absent, ", "))
	}
	return failures
}

func (a *app) fillGradebook(book *platform.Book, from platform.Platform, c *class.Class, rows []class.Row) error {
	var grades []platform.Grade
	for _, row := range rows {
		if row.Err == nil {
			grades = append(grades, platform.Grade{Student: row.Student, Score: row.Score})
		}
	}
	filled, remarks, err := book.Fill(from, grades, c.Grader.Course.MaxScore())
	if err == nil {
		err = textfile.Write(c.Out.Path(class.GradebookFile), filled)
	}
	if err == nil {
		a.sayf("%s is ready to import:\n  %s", c.Out.Path(class.GradebookFile), strings.Join(remarks, "\n  "))
	}
	return err
}

package class

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

// Options are what "grader grade" is asked to do.
type Options struct {
	Out, Gradebook, Column               string
	FollowThrough, ShowHidden, NoSandbox bool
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

// Run grades every student of an export.
func Run(ctx context.Context, env grading.Env, export string, f Options) error {
	g, err := env.Open(ctx, course.Options{Hidden: true})
	if err != nil {
		return err
	}
	defer g.Close()
	if g.Sandbox, err = confinement(g.Sandbox, f.NoSandbox); err != nil {
		return err
	}
	c := &Class{Grader: g, ShowHidden: f.ShowHidden, Progress: env.Console}
	if f.FollowThrough {
		if c.Reference, err = submission.Solutions(g.Course); err != nil {
			return err
		}
	}
	book, err := f.openGradebook()
	if err != nil {
		return err
	}
	if textfile.Same(export, f.Out) {
		return errors.New("the grades would be taken for submissions next time; give --out a folder of its own")
	}
	students, err := platform.Read(export, g.Course.Order, f.Out)
	if err != nil {
		return err
	}
	defer students.Close()
	if c.Out, err = Claim(f.Out); err != nil {
		return err
	}
	if !g.Course.HasHidden {
		env.Notef("This course has no hidden cases. If it is a student's workspace, give --course with the instructor's.")
	}
	rows, err := c.Grade(ctx, students.Students)
	if err == nil {
		err = errors.Join(c.Out.WriteGrades(g.Course, rows), c.Out.WriteIndex(g.Course, rows))
	}
	if err != nil {
		return fmt.Errorf("%w\nWhat was graded is kept. Mend that and run the same command, and it carries on", err)
	}
	failures := tell(env, students.Platform, c.Out, rows)
	if book != nil {
		return errors.Join(fillGradebook(env, book, students.Platform, c, rows), failures)
	}
	return failures
}

func (f Options) openGradebook() (*platform.Book, error) {
	switch {
	case f.Gradebook == "" && f.Column != "":
		return nil, errors.New("--column is for a gradebook; give --gradebook FILE too")
	case f.Gradebook == "":
		return nil, nil
	case textfile.Same(f.Gradebook, filepath.Join(f.Out, GradebookFile)):
		return nil, fmt.Errorf("%s is where the filled-in copy goes; name the file that you downloaded, and keep it elsewhere", f.Gradebook)
	}
	return platform.ReadBook(f.Gradebook, f.Column)
}

// tell returns an error if anybody could not be graded.
func tell(env grading.Env, from *platform.Platform, out Folder, rows []Row) (failures error) {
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
	env.Sayf("%s, from %s; %d unchanged since the last run.", plain.Count(len(rows), "student"), from, reused)
	env.Sayf("%s has the grades.", out.Path(GradesFile))
	env.Sayf("%s has the overview, and %s to look at.", out.Path(IndexFile), plain.Count(flagged, "row"))
	if absent := out.Absent(rows); len(absent) > 0 {
		env.Sayf("Not in this export, so not in the grades, but still in the folder: %s", strings.Join(absent, ", "))
	}
	return failures
}

func fillGradebook(env grading.Env, book *platform.Book, from *platform.Platform, c *Class, rows []Row) error {
	var grades []platform.Grade
	for _, row := range rows {
		if row.Err == nil {
			grades = append(grades, platform.Grade{Student: row.Student, Score: row.Score})
		}
	}
	filled, remarks, err := book.Fill(from, grades, c.Grader.Course.MaxScore())
	if err == nil {
		err = textfile.Write(c.Out.Path(GradebookFile), filled)
	}
	if err == nil {
		env.Sayf("%s is ready to import:\n  %s", c.Out.Path(GradebookFile), strings.Join(remarks, "\n  "))
	}
	return err
}

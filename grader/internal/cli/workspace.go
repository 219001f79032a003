package cli

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"os"
	"regexp"

	"github.com/spf13/cobra"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/submission"
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Make a workspace, or bring one up to date",
		Long: "Make DIR a Go module that holds the exercises, their cases and a grader, with no\n" +
			"solutions and no hidden cases. Run again, it updates everything but the answers.",
		Example: "  grader init huffman\n  grader init handout --course ~/my-edited-course",
		Args:    takes(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.initWorkspace(args[0]) },
	}
}

var localReplace = regexp.MustCompile(`=>\s*("?(?:[./]|\w:).*)`)

// handout returns the files of a workspace for the course in source.
func (a *app) handout(source course.Source, options course.Options) (*course.Course, map[string][]byte, error) {
	c, err := course.Load(source, a.Kit, options)
	if err != nil {
		return nil, nil, err
	}
	engine := workspace.Engine{Source: a.Engine}
	if own, err := course.ReadPristine(course.Carried(a.Cases, nil)); err == nil {
		engine.GoMod, engine.GoSum = own["go.mod"], own["go.sum"]
	}
	files, err := workspace.Handout(c, engine)
	if path := localReplace.FindSubmatch(files["go.mod"]); path != nil && files["engine/go.mod"] == nil {
		a.notef("go.mod points at %s, so this builds only where that folder is; require a published version to hand it out.", path[1])
	}
	return c, files, err
}

func (a *app) initWorkspace(dir string) error {
	source, err := a.source()
	if err != nil {
		return err
	}
	from, err := workspace.Read(source.Dir)
	if err != nil {
		return err
	}
	// A workspace that merely happens to be the current folder is nothing to update from.
	if from != nil && a.courseDir == "" && from.BuiltIn && a.Cases != nil {
		source = course.Carried(a.Cases, a.Solutions)
	} else if sameFile(source.Dir, dir) {
		return errors.New("a folder cannot be brought up to date from itself; give --course with the newer course or handout")
	}
	c, files, err := a.handout(source, course.Options{})
	if err != nil {
		return err
	}
	builtIn := c.Dir == ""
	if !builtIn {
		_, stock, err := a.handout(course.Carried(a.Cases, a.Solutions), course.Options{})
		builtIn = err == nil && maps.EqualFunc(files, stock, bytes.Equal)
	}
	c.HasHidden = c.HasHidden || from != nil && from.HiddenCases
	changes, err := workspace.Init(dir, c, files, builtIn)
	if changes.Backup != "" {
		a.sayf("You had edited some of the course's own files. Your versions are kept in %s", changes.Backup)
	}
	if err != nil {
		return err
	}
	for _, name := range changes.Outdated {
		a.sayf("The stub of %s has changed. Your answer is as it was; compare it with the exercise's README.", name)
	}
	if changes.Created {
		a.sayf("Made a workspace in %s. To begin:\n\n    cd %s\n    go run ./cmd/grader watch", dir, shellQuote(dir))
	} else {
		a.sayf("Up to date: %d of the course's files changed, and no answer was touched.", changes.Written)
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func (a *app) resetCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "reset EXERCISE",
		Short:             "Put back an exercise's stub, keeping a copy of your answer",
		Example:           "  grader reset decode",
		Args:              takes(1, 1),
		ValidArgsFunction: a.completeExercises,
		RunE: func(_ *cobra.Command, args []string) error {
			source, err := a.sourceOnDisk()
			if err != nil {
				return err
			}
			c, err := course.Outline(source, a.Kit)
			if err != nil {
				return err
			}
			names, err := exerciseNames(c.Order, args)
			if err != nil {
				return err
			}
			copies, err := workspace.Reset(c, names[0])
			if copies != "" {
				a.sayf("Your answer is kept in %s", relative(copies))
			}
			if err == nil {
				a.sayf("%s is the stub again.", course.StubFile(names[0]))
			}
			return err
		},
	}
}

func (a *app) packCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "pack FILE.zip",
		Short:   "Pack your answers to hand in, and show their score",
		Example: "  grader pack answers.zip",
		Args:    takes(1, 1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.pack(cmd.Context(), args[0]) },
	}
}

func (a *app) pack(ctx context.Context, zip string) error {
	if _, err := a.sourceOnDisk(); err != nil {
		return err
	}
	g, err := a.grader(ctx, course.Options{})
	if err != nil {
		return err
	}
	defer g.Builder.Close()
	own, err := submission.Own(g.Course)
	if err != nil {
		return err
	}
	files := own.Files()
	if err := workspace.WriteZip(zip, files); err != nil {
		return err
	}
	packed, err := submission.Read(g.Course, zip, "")
	if err != nil {
		return err
	}
	packed.Notes = own.Notes
	r, err := grade(ctx, g, packed, grading.Options{})
	if err != nil {
		return err
	}
	for i, e := range r.Exercises {
		r.Exercises[i].File = course.StubFile(e.Name)
	}
	a.sayf("Packed %d files into %s, and graded it:\n", len(files), zip)
	return render.List(a.stdout, r, a.renderOptions(g.Course, checkFlags{}))
}

package class

import (
	"context"
	"math"
	"slices"
	"time"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/handout"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// gradescopeDefaultTimeout is how long Gradescope lets an autograder run, unless staff change it.
const gradescopeDefaultTimeout = 10 * time.Minute

// Export writes the course as a Gradescope autograder to the file zipPath, and prints how to
// set it up. If Go is installed, Export first warns of any case that the reference solutions fail.
func Export(ctx context.Context, env grading.Env, zipPath string, o Options) error {
	c, err := env.Load(course.Options{Hidden: true})
	if err != nil {
		return err
	}
	selected, err := selectExercises(c, o)
	if err != nil {
		return err
	}
	// Exporting does not need Go, so the check is skipped if no grader can be opened.
	if g, err := env.Open(ctx, course.Options{Hidden: true}); err == nil {
		defer g.Close()
		if _, err := checkSolutions(ctx, env.Console, g, grading.Options{Exercises: selected.only}); err != nil {
			return err
		}
	}

	handoutFiles, err := handout.Files(c, env.Finder)
	if err != nil {
		return err
	}
	if warning := handout.PortabilityWarning(handoutFiles); warning != "" {
		env.Logf("%s", warning)
	}
	options := platform.AutograderOptions{Only: selected.only, FollowThrough: o.FollowThrough, ShowHidden: o.ShowHidden}
	files, err := platform.AutograderFiles(c, handoutFiles, options)
	if err != nil {
		return err
	}
	isAutograder := func(names []string) bool { return slices.Contains(names, "course/"+course.ManifestFile) }
	if err := archive.WriteZip(zipPath, files, isAutograder); err != nil {
		return err
	}

	env.Printf("Wrote %s. Upload it under Configure Autograder, and set the assignment to %s points.",
		zipPath, plain.Points(selected.maxScore))
	if limit := platform.MaxAutograderDeadline; c.Limits.Deadline > limit {
		env.Printf("To fit the longest run that Gradescope allows, deadline_seconds is %.0f in the zip, and not %.0f.",
			limit.Seconds(), c.Limits.Deadline.Seconds())
	}
	if timeout := platform.AutograderTimeout(c); timeout > gradescopeDefaultTimeout {
		env.Printf("This course needs an autograder timeout of %.0f minutes. Set it in Gradescope.",
			math.Ceil(timeout.Minutes()))
	}
	return nil
}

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

// Export writes the course as a Gradescope autograder.
func Export(ctx context.Context, env grading.Env, zip string, options Options) error {
	c, err := env.Load(course.Options{Hidden: true})
	if err != nil {
		return err
	}
	only, _, maxScore, err := selection(c, options.Only)
	if err != nil {
		return err
	}
	// Exporting needs no Go, though trying the solutions does.
	if g, err := env.Open(ctx, course.Options{Hidden: true}); err == nil {
		defer g.Close()
		if _, err := trySolutions(ctx, env.Console, g, only); err != nil {
			return err
		}
	}
	files, err := handout.Files(c, env.Finder)
	if caveat := handout.PortabilityWarning(files); caveat != "" {
		env.Logf("%s", caveat)
	}
	if err == nil {
		files, err = platform.Autograder(c, files, only, options.FollowThrough, options.ShowHidden)
	}
	if err == nil {
		err = archive.WriteZip(zip, files, func(names []string) bool { return slices.Contains(names, "course/"+course.ManifestFile) })
	}
	if err == nil {
		env.Printf("Wrote %s. Upload it under Configure Autograder, and set the assignment to %s points.", zip, plain.Points(maxScore))
		if timeout := platform.Timeout(c); timeout >= 10*time.Minute {
			env.Printf("With this deadline, set its autograder timeout above %.0f minutes.", math.Ceil(timeout.Minutes()))
		}
	}
	return err
}

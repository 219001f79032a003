package student

import (
	"context"
	"io"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student/watch"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/submission"
)

// gradeWorkspace grades every exercise in the course's own exercises folder. Each call reads
// the course and the code again. If onFirstFailure is not nil, it is called as soon as a
// failure is known.
func gradeWorkspace(
	ctx context.Context, env grading.Env, onFirstFailure func(report.Exercise),
) (*report.Report, error) {
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return nil, err
	}
	defer g.Close()
	s, err := submission.ReadWorkspace(g.Course)
	if err != nil {
		return nil, err
	}
	r, err := grade(ctx, g, s, grading.Options{OnFirstFailure: onFirstFailure})
	if err != nil {
		return nil, err
	}
	noteEditedGivenCode(r, g.Course, env.Style(g.Course))
	return r, nil
}

// List grades the student's work, and prints each exercise with its points and its status.
func List(ctx context.Context, env grading.Env) error {
	r, err := gradeWorkspace(ctx, env, nil)
	if err != nil {
		return err
	}
	columns, _ := console.TerminalSize()
	return render.List(env.Out, r, render.Options{Color: env.Color, Columns: columns})
}

// Hint prints the next hint for an exercise and records that it has been shown. If every hint has been shown
// before, Hint prints them all.
func Hint(env grading.Env, exercise string) error {
	hint, err := nextHint(env, exercise)
	if err != nil {
		return err
	}
	_, err = io.WriteString(env.Out, hint)
	return err
}

// HintForNext grades the student's work, and prints the next hint for the first required exercise that does
// not pass. If every required exercise passes, it prints a message that says so.
func HintForNext(ctx context.Context, env grading.Env) error {
	r, err := gradeWorkspace(ctx, env, nil)
	if err != nil {
		return err
	}
	next := r.Next()
	if next == nil {
		env.Printf("Every required exercise passes. Name one to see its hints.")
		return nil
	}
	return Hint(env, next.Name)
}

// nextHint returns the text that [Hint] prints, and records that the hint has been shown.
func nextHint(env grading.Env, exercise string) (string, error) {
	c, err := env.Load(course.Options{})
	if err != nil {
		return "", err
	}
	names, err := c.ResolveNames(exercise)
	if err != nil {
		return "", err
	}
	e := c.Exercise(names[0])
	number, err := workspace.NextHint(c, e)
	if err != nil {
		return "", err
	}
	return render.Hints(e.Name, e.Hints, number, env.Style(c)), nil
}

// Watch checks the student's work after every save, until the user quits or ctx ends.
// At most one exercise may be named. The screen stays on that exercise until it passes.
func Watch(ctx context.Context, env grading.Env, exercise ...string) error {
	if _, err := env.OnDisk(); err != nil {
		return err
	}
	// Open a grader once, so that a problem that no save can fix, such as a missing Go, ends the command.
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return err
	}
	g.Close()
	names, err := g.Course.ResolveNames(exercise...)
	if err != nil {
		return err
	}
	config := watch.Config{
		CourseDir: g.Course.Dir,
		Out:       env.Out,
		Style:     env.Style(g.Course),
		Check: func(ctx context.Context, onFirstFailure func(report.Exercise)) (*report.Report, error) {
			return gradeWorkspace(ctx, env, onFirstFailure)
		},
		Explain: func(ctx context.Context, exercise string) (string, error) {
			return explainForWatch(ctx, env, exercise)
		},
		Hint: func(exercise string) (string, error) { return nextHint(env, exercise) },
	}
	if len(names) > 0 {
		config.StartExercise = names[0]
	}
	return watch.Run(ctx, config)
}

// explainForWatch returns all that [Explain] prints for an exercise, laid out for the screen of [Watch].
func explainForWatch(ctx context.Context, env grading.Env, exercise string) (string, error) {
	var screen strings.Builder
	env.Out = &screen
	env.Err = &screen
	_, err := Explain(ctx, env, ExplainOptions{
		ReplayOptions: ReplayOptions{Format: textFormat, inWatch: true},
		Exercises:     []string{exercise},
	})
	return screen.String(), err
}

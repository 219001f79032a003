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

// checkOwn grades the course's own exercises/, reading everything afresh.
func checkOwn(ctx context.Context, env grading.Env, sooner func(report.Exercise)) (*report.Report, error) {
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return nil, err
	}
	defer g.Close()
	s, err := submission.ReadWorkspace(g.Course)
	if err != nil {
		return nil, err
	}
	r, err := grade(ctx, g, s, grading.Options{OnFirstFailure: sooner})
	if err == nil {
		noteEdits(r, g.Course, env.Style(g.Course))
	}
	return r, err
}

// List shows each exercise, its points and its status.
func List(ctx context.Context, env grading.Env) error {
	r, err := checkOwn(ctx, env, nil)
	if err != nil {
		return err
	}
	style := render.Options{Color: env.Color}
	style.Columns, _ = console.Size()
	return render.List(env.Out, r, style)
}

// Hint shows the next hint for the exercise named, or else for the one that is next.
func Hint(ctx context.Context, env grading.Env, named ...string) error {
	if len(named) == 0 {
		r, err := checkOwn(ctx, env, nil)
		if err != nil {
			return err
		}
		if r.Next() == nil {
			env.Printf("Every required exercise passes. Name one to see its hints.")
			return nil
		}
		named = []string{r.Next().Name}
	}
	hint, err := nextHint(env, named[0])
	if err == nil {
		_, err = io.WriteString(env.Out, hint)
	}
	return err
}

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
	n, err := workspace.NextHint(c, e)
	return render.Hints(e.Name, e.Hints, n, env.Style(c)), err
}

// Watch rechecks on every save, starting with the exercise named, if one is.
func Watch(ctx context.Context, env grading.Env, named ...string) error {
	if _, err := env.OnDisk(); err != nil {
		return err
	}
	// What no save can mend, such as a missing Go, ends it here.
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return err
	}
	g.Close()
	names, err := g.Course.ResolveNames(named...)
	if err != nil {
		return err
	}
	session := watch.Session{
		Dir: g.Course.Dir, Pinned: strings.Join(names, ""), Out: env.Out, Options: env.Style(g.Course),
		Check: func(ctx context.Context, sooner func(report.Exercise)) (*report.Report, error) {
			return checkOwn(ctx, env, sooner)
		},
		Explain: func(ctx context.Context, exercise string) (string, error) {
			var screen strings.Builder
			env := env
			env.Out, env.Err = &screen, &screen
			_, err := Explain(ctx, env, ReplayOptions{Format: "text", keyed: true}, []string{exercise}, "")
			return screen.String(), err
		},
		Hint: func(exercise string) (string, error) { return nextHint(env, exercise) },
	}
	return session.Run(ctx)
}

package student

import (
	"context"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// Pack writes the answers to a zip, and shows what that zip scores on the course's own cases.
func Pack(ctx context.Context, env grading.Env, zip string) error {
	source, err := env.OnDisk()
	if err == nil {
		source, err = workspace.HandedOut(source)
	}
	if err != nil {
		return err
	}
	env.Found = &source
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return err
	}
	defer g.Close()
	own, err := submission.ReadWorkspace(g.Course)
	if err != nil {
		return err
	}
	files := own.Files()
	isPacked := func(names []string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return !strings.HasPrefix(name, "exercises/") || path.Ext(name) != ".go" })
	}
	if err := archive.WriteZip(zip, files, isPacked); err != nil {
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
		r.Exercises[i].File = layout.Stub(e.Name)
	}
	noteEdits(r, g.Course, env.Style(g.Course))
	env.Printf("Packed %d files into %s, and graded it:\n", len(files), zip)
	return render.List(env.Out, r, env.Style(g.Course))
}

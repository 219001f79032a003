package student

import (
	"context"
	"path"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/student/workspace"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// Pack writes the student's answers to the file zipPath, and prints what that file scores on
// the cases as they were handed out. It replaces an existing file only if an earlier Pack
// could have written the file.
func Pack(ctx context.Context, env grading.Env, zipPath string) error {
	source, err := env.OnDisk()
	if err != nil {
		return err
	}
	source, err = workspace.WithOriginalCases(source)
	if err != nil {
		return err
	}
	env.Found = &source
	g, err := env.Open(ctx, course.Options{})
	if err != nil {
		return err
	}
	defer g.Close()

	answers, err := submission.ReadWorkspace(g.Course)
	if err != nil {
		return err
	}
	files := answers.Files()
	if err := archive.WriteZip(zipPath, files, areAnswerFiles); err != nil {
		return err
	}
	r, err := gradePacked(ctx, g, zipPath, answers)
	if err != nil {
		return err
	}
	style := env.Style(g.Course)
	noteEditedGivenCode(r, g.Course, style)
	env.Printf("Packed %d files into %s, and graded it:\n", len(files), zipPath)
	return render.List(env.Out, r, style)
}

// areAnswerFiles reports whether every path is a Go file in the exercises folder, as every
// path in a zip file from [Pack] is.
func areAnswerFiles(paths []string) bool {
	for _, name := range paths {
		if _, inExercises := layout.Relative(name); !inExercises || path.Ext(name) != ".go" {
			return false
		}
	}
	return true
}

// gradePacked grades the zip file that was just written from answers. The report has the
// notes of answers, and names each exercise's file in the workspace rather than in the zip file.
func gradePacked(
	ctx context.Context, g *grading.Grader, zipPath string, answers *submission.Submission,
) (*report.Report, error) {
	packed, err := submission.Read(g.Course, zipPath, "")
	if err != nil {
		return nil, err
	}
	packed.Notes = answers.Notes
	r, err := grade(ctx, g, packed, grading.Options{})
	if err != nil {
		return nil, err
	}
	for i, e := range r.Exercises {
		r.Exercises[i].File = layout.Stub(e.Name)
	}
	return r, nil
}

package class

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/textfile"
)

// Options holds the flags of "grader grade". [Export] uses only the last three.
type Options struct {
	Out       string // the grading folder to write
	Platform  string // the platform that the download came from; empty to detect it
	Sandbox   string // the kind of sandbox to use; empty to choose one
	Fresh     bool   // ignore the results of earlier runs
	NoSandbox bool   // run students' code without any sandbox

	Gradebook string // the path of a platform's gradebook to fill in
	Column    string // the column of Gradebook to fill in

	Due    string   // the deadline
	Late   string   // the late penalty, such as 10%/day
	Adjust []string // the paths of the staff's sheets of extensions, scores, bonuses and comments

	Only          []string // the exercises to grade; empty for all
	FollowThrough bool     // grade an exercise on the reference versions of failing exercises that it uses
	ShowHidden    bool     // show the details of hidden cases in the feedback
}

// Run grades every student in download, which is a folder or an archive, into the folder o.Out.
// If some students cannot be graded, Run still writes all the files, and then returns an error
// that names those students.
func Run(ctx context.Context, env grading.Env, download string, o Options) error {
	policy, book, err := readTermsAndGradebook(o)
	if err != nil {
		return err
	}
	g, err := openGrader(ctx, env, o)
	if err != nil {
		return err
	}
	defer g.Close()
	selected, err := selectExercises(g.Course, o)
	if err != nil {
		return err
	}
	grader := &retryingGrader{grader: g, only: selected.only}
	if o.FollowThrough {
		if grader.reference, err = submission.Solutions(g.Course); err != nil {
			return err
		}
	}

	roster, skippedDirs, err := readDownload(download, g.Course.Order, book, o)
	if err != nil {
		return err
	}
	defer roster.Close()
	terms, remarks, err := policy.Apply(roster, book, selected.maxScore)
	if err != nil {
		return err
	}
	printRoster(env.Console, roster, skippedDirs, remarks)

	folder, err := openGradingFolder(env.Console, o.Out)
	if err != nil {
		return err
	}
	defer folder.unlock()
	if !g.Course.HasHidden {
		env.Logf("This course has no hidden cases. " +
			"If it is a student's workspace, give --course with the instructor's.")
	}
	solutionsWarning, err := checkSolutions(ctx, env.Console, g, grading.Options{
		Exercises: selected.only, Memory: g.Builder, Fresh: o.Fresh, OneOfMany: true,
	})
	if err != nil {
		return err
	}
	setup, err := setupFingerprint(g, selected.only, grader.reference)
	if err != nil {
		return withResumeAdvice(err)
	}

	run := &classRun{
		Console:          env.Console,
		selection:        selected,
		course:           g.Course,
		roster:           roster,
		terms:            terms,
		book:             book,
		folder:           folder,
		grade:            grader.grade,
		setup:            setup,
		fresh:            o.Fresh,
		followThrough:    o.FollowThrough,
		showHidden:       o.ShowHidden,
		remarks:          remarks,
		solutionsWarning: solutionsWarning,
	}
	rows, err := run.gradeAndPublish(ctx)
	if err != nil {
		return withResumeAdvice(err)
	}
	if solutionsWarning != "" {
		env.Printf("%s", solutionsWarning)
	}
	return ungradedError(rows)
}

// readTermsAndGradebook checks and reads the flags about the deadline, the adjustments and the
// gradebook. The gradebook is nil if none was given. A file that the run would overwrite is refused.
func readTermsAndGradebook(o Options) (*term.Policy, *platform.Gradebook, error) {
	for _, name := range classFiles {
		for _, input := range append([]string{o.Gradebook}, o.Adjust...) {
			if textfile.SameFile(input, filepath.Join(o.Out, name)) {
				return nil, nil, fmt.Errorf("%s is a file that the grader writes; "+
					"name one that you downloaded or made, and keep it elsewhere", input)
			}
		}
	}
	if o.Gradebook == "" && o.Column != "" {
		return nil, nil, errors.New("--column is for a gradebook; give --gradebook FILE too")
	}
	policy, err := term.Read(o.Due, o.Late, o.Adjust...)
	if err != nil {
		return nil, nil, err
	}
	if o.Gradebook == "" {
		return policy, nil, nil
	}
	book, err := platform.ReadGradebook(o.Gradebook, o.Column)
	return policy, book, err
}

// openGrader returns a grader of the course, with its hidden cases, in the sandbox that o asks
// for. The caller must close the grader.
func openGrader(ctx context.Context, env grading.Env, o Options) (*grading.Grader, error) {
	var box sandbox.Sandbox
	if !o.NoSandbox {
		var err error
		if box, err = sandbox.Choose(o.Sandbox, sandbox.Detect(), true); err != nil {
			return nil, err
		}
	}
	g, err := env.OpenIn(ctx, box, course.Options{Hidden: true})
	if err != nil {
		return nil, err
	}
	if box.IsWasm() {
		env.Logf("Students' code runs in WebAssembly, with no files and no network. That takes a few seconds for each.")
	}
	return g, nil
}

// printRoster says how the download was understood, so that staff can see a mistake before
// anything is graded. skippedDirs are the grading folders that were found in the download.
func printRoster(out console.Console, roster *platform.Roster, skippedDirs, remarks []string) {
	out.Printf("Read as a download of %s, with %s. If that is wrong, give --platform.",
		roster.Platform, plain.Plural(len(roster.Students), "student"))
	if skippedDirs != nil {
		out.Printf("These folders hold earlier grades, so they were skipped: %s", shortList(skippedDirs))
	}
	for _, remark := range remarks {
		out.Printf("%s", remark)
	}
}

// withResumeAdvice adds to an error that stopped a run the advice that the run can be resumed.
func withResumeAdvice(err error) error {
	return fmt.Errorf("%w\nWhat was graded is kept. Fix the problem, then run the same command to continue", err)
}

// ungradedError returns an error that names each student who could not be graded, or nil if there is none.
func ungradedError(rows []row) error {
	var errs []error
	for _, r := range rows {
		if r.Err != nil {
			errs = append(errs, fmt.Errorf("%s could not be graded; run the command again once this is fixed: %w",
				plain.EscapeLine(r.Name), r.Err))
		}
	}
	return errors.Join(errs...)
}

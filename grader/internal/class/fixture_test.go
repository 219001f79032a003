package class

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/archive/archivetest"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/solutions"
)

func TestMain(m *testing.M) { gradingtest.Main(m) }

type files = archivetest.Files

// loadOutline returns the built-in course without its cases, which is enough to find exercises in an upload.
var loadOutline = sync.OnceValues(func() (*course.Course, error) {
	return course.Outline(course.Embedded(cases.Files, solutions.Files), huffman.Kit())
})

// twoExercises is what a testClass is graded on: leaf for 4 points, and decode for 6 with a hidden case.
var twoExercises = selection{
	exercises: []*course.Exercise{
		{Name: "leaf", Points: 4, Cases: []*course.Case{{Name: "one leaf"}}},
		{Name: "decode", Points: 6, Cases: []*course.Case{{Name: "long text", Hidden: true}}},
	},
	maxScore: 10,
}

// A verdict is a word in an uploaded file that tells fakeGrade how to grade the exercise.
type verdict string

const (
	right   verdict = "right"
	wrong   verdict = "wrong"
	blocked verdict = "blocked" // by leaf
	crash   verdict = "crash"   // The grader itself fails.
)

// upload returns the files of a student's folder in a download.
func upload(student string, leaf, decode verdict) files {
	return files{
		student + "/leaf.go":   "package leaf // " + string(leaf),
		student + "/decode.go": "package decode // " + string(decode),
	}
}

// fakeGrade returns a report on twoExercises by reading the verdicts in s, without compiling anything.
func fakeGrade(s *submission.Submission) (*report.Report, error) {
	r := &report.Report{Version: report.Version, Notes: s.Notes}
	for _, e := range twoExercises.exercises {
		c := report.Case{Name: e.Cases[0].Name, Hidden: e.Cases[0].Hidden, MaxScore: e.Points, Status: report.Todo}
		for _, file := range s.Packages[e.Name] {
			switch _, word, _ := strings.Cut(string(file.Source), "// "); verdict(word) {
			case right:
				c.Status = report.Passed
			case wrong:
				c.Status = report.Failed
				c.Reason = report.Wrong
				c.Detail = report.Detail{Ran: true, Message: "want 42 from " + e.Name, Diagnosis: "Off by one."}
			case blocked:
				c.Status = report.Blocked
				c.Blocker = "leaf"
			case crash:
				return nil, errors.New("out of disk")
			}
		}
		result := report.Exercise{Name: e.Name, Cases: []report.Case{c}}
		result.Tally()
		r.Exercises = append(r.Exercises, result)
	}
	r.Tally()
	return r, nil
}

// A testClass is a download and a grading folder, which a test can change between runs.
type testClass struct {
	t        *testing.T
	download string
	options  Options
	setup    fingerprint
	// grader, if set, grades the class on its own course. Otherwise fakeGrade grades it on twoExercises.
	grader *grading.Grader
}

// newTestClass returns a class whose download holds the uploads.
func newTestClass(t *testing.T, uploads ...files) *testClass {
	c := &testClass{
		t:        t,
		download: t.TempDir(),
		options:  Options{Out: t.TempDir()},
		setup:    fingerprint{Cases: "cases 1", Grader: "grader 1"},
	}
	c.add(uploads...)
	return c
}

// add writes uploads into the download, replacing any files of the same names.
func (c *testClass) add(uploads ...files) {
	for _, upload := range uploads {
		for name, content := range upload {
			require.NoError(c.t, textfile.Write(filepath.Join(c.download, name), []byte(content)))
		}
	}
}

// adjust gives later runs an --adjust sheet with this text.
func (c *testClass) adjust(text string) {
	c.options.Adjust = []string{filepath.Join(files{"staff.csv": text}.Dir(c.t), "staff.csv")}
}

// A runResult is what one run of a testClass did.
type runResult struct {
	rows    []row
	graded  []string // the students who were graded, and whose old result was not reused
	printed string
}

// run grades the class, and writes the grading folder.
func (c *testClass) run() runResult {
	c.t.Helper()
	result, err := c.tryRun()
	require.NoError(c.t, err)
	return result
}

// tryRun is like run, but returns the error of a run that stops early.
func (c *testClass) tryRun() (runResult, error) {
	c.t.Helper()
	outline, err := loadOutline()
	require.NoError(c.t, err)
	selected := twoExercises
	grade := func(_ context.Context, s *submission.Submission, _ grading.Options) (*report.Report, error) {
		return fakeGrade(s)
	}
	if c.grader != nil {
		outline = c.grader.Course
		grade = (&retryingGrader{grader: c.grader}).grade
		selected, err = selectExercises(outline, Options{})
		require.NoError(c.t, err)
		c.setup, err = setupFingerprint(c.grader, nil, nil)
		require.NoError(c.t, err)
	}
	policy, book, err := readTermsAndGradebook(c.options)
	require.NoError(c.t, err)
	roster, _, err := readDownload(c.download, outline.Order, book, c.options)
	require.NoError(c.t, err)
	defer roster.Close()
	terms, _, err := policy.Apply(roster, book, selected.maxScore)
	require.NoError(c.t, err)
	folder, err := openGradingFolder(console.Console{Err: io.Discard}, c.options.Out)
	require.NoError(c.t, err)
	defer folder.unlock()

	var printed bytes.Buffer
	var graded atomic.Int32
	run := &classRun{
		Console:   console.Console{Out: &printed, Err: io.Discard},
		selection: selected,
		course:    outline,
		roster:    roster,
		terms:     terms,
		book:      book,
		folder:    folder,
		grade: func(ctx context.Context, s *submission.Submission, o grading.Options) (*report.Report, error) {
			graded.Add(1)
			return grade(ctx, s, o)
		},
		setup:         c.setup,
		fresh:         c.options.Fresh,
		followThrough: c.options.FollowThrough,
		showHidden:    c.options.ShowHidden,
	}
	rows, err := run.gradeAndPublish(c.t.Context())
	if err != nil {
		return runResult{}, err
	}
	result := runResult{rows: rows, printed: printed.String()}
	for _, r := range rows {
		if !r.reused {
			result.graded = append(result.graded, r.Name)
		}
	}
	require.Len(c.t, result.graded, int(graded.Load()), "exactly the rows that are not reused are graded")
	return result, nil
}

// path returns the path of a file in the grading folder.
func (c *testClass) path(name string) string { return filepath.Join(c.options.Out, name) }

// read returns the text of a file in the grading folder.
func (c *testClass) read(name string) string {
	c.t.Helper()
	data, err := os.ReadFile(c.path(name))
	require.NoError(c.t, err)
	return textfile.Clean(data)
}

// lines returns the lines of a file in the grading folder.
func (c *testClass) lines(name string) []string {
	c.t.Helper()
	return strings.Split(strings.TrimSpace(c.read(name)), "\n")
}

// write replaces a file in the grading folder, as a person might.
func (c *testClass) write(name, text string) {
	c.t.Helper()
	require.NoError(c.t, textfile.Write(c.path(name), []byte(text)))
}

// kept returns the content of every file under the kept folder, by the path that it had before.
func (c *testClass) kept() files {
	c.t.Helper()
	found := files{}
	runs, _ := filepath.Glob(c.path(keptDir + "/*"))
	for _, dir := range runs {
		entries, err := archive.List(dir)
		require.NoError(c.t, err)
		for _, e := range entries {
			data, err := e.Read(1 << 20)
			require.NoError(c.t, err)
			found[e.Path] = string(data)
		}
	}
	return found
}

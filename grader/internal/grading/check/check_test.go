package check_test

import (
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// newJob returns a job that grades the exercise top of s, in the arithmetic course.
func newJob(t *testing.T, s *submission.Submission, options check.JobOptions) *check.Job {
	t.Helper()
	tools := gradingtest.Grader(t, gradingtest.SmallCourse(t, gradingtest.Arithmetic)).Tools
	job, err := check.NewJob(tools, s, []string{"top"}, options)
	require.NoError(t, err)
	return job
}

// files returns the files of an exercise that has only its main file, which the student calls path.
func files(exercise, path, source string) []inspect.File {
	return []inspect.File{{Name: exercise + ".go", Path: path, Source: []byte(source)}}
}

// homework is a submission in which top imports base.
var homework = &submission.Submission{Packages: map[string][]inspect.File{
	"base":  files("base", "hw/one.go", "package base\n\t// mine  \n//x"+strings.Repeat("é", 200)),
	"top":   files("top", "hw/two.go", `package top; import _ "example.com/small/exercises/base"`),
	"apart": files("apart", "hw/three.go", "package apart"),
}}

// borrowingBase holds the options for a job that uses a reference solution of base.
var borrowingBase = check.JobOptions{Borrowed: map[string][]inspect.File{
	"base": files("base", "solutions/base/base.go", "package base\n// the secret answer"),
}}

// failureInBase returns a verdict that names line 2 of base, as the compiler knows that file.
func failureInBase() report.Case {
	verdict := report.Case{Status: report.Failed}
	verdict.At = &report.Location{File: "exercises/base/base.go", Line: 2}
	verdict.Message = "exercises/base/base.go:2: panic\nexercises/top/top.go:1: the call that led there"
	verdict.Driver = "it calls Double (exercises/base/base.go:2)"
	return verdict
}

func TestAJobHoldsTheExercisesAskedForAndTheirImports(t *testing.T) {
	t.Parallel()
	job := newJob(t, homework, check.JobOptions{})
	assert.ElementsMatch(t, []string{"base", "top"}, slices.Collect(maps.Keys(job.Packages)))
	assert.Equal(t, "hw/one.go", job.Packages["base"].Files[0].Path)
	assert.Empty(t, job.BuildDir)
}

func TestAnExerciseThatWasNotHandedInIsItsStub(t *testing.T) {
	t.Parallel()
	job := newJob(t, &submission.Submission{}, check.JobOptions{})
	assert.Equal(t, map[string]bool{"Quadruple": true}, job.Packages["top"].Stubs)
}

func TestAJobThatIsOneOfManyHasOneProcessor(t *testing.T) {
	t.Parallel()
	job := newJob(t, homework, check.JobOptions{OneOfMany: true})
	assert.True(t, job.Processors.TryAcquire(1))
	assert.False(t, job.Processors.TryAcquire(1))
}

func TestClosingAJobCleansUpInReverseOrder(t *testing.T) {
	t.Parallel()
	job := newJob(t, homework, check.JobOptions{TemporaryBuild: true})
	var order []string
	job.OnClose(func() {
		order = append(order, "first")
		assert.DirExists(t, job.BuildDir)
	})
	job.OnClose(func() { order = append(order, "second") })
	job.Close()
	assert.Equal(t, []string{"second", "first"}, order)
	assert.NoDirExists(t, job.BuildDir)
}

func TestLocateQuotesTheStudentsLine(t *testing.T) {
	t.Parallel()
	job := newJob(t, homework, check.JobOptions{})
	for line, code := range map[int]string{0: "", 2: "// mine", 3: "//x" + strings.Repeat("é", 98), 4: ""} {
		want := &report.Location{File: "hw/one.go", Line: line, Code: code}
		assert.Equal(t, want, job.Locate("exercises/base/base.go", line))
	}
	for _, other := range []string{"hw/one.go", "exercises/apart/apart.go", "solutions/base/base.go"} {
		assert.Nil(t, job.Locate(other, 1), other)
	}
}

func TestAFailureNamesFilesAsTheStudentDoes(t *testing.T) {
	t.Parallel()
	job := newJob(t, homework, check.JobOptions{})
	verdict := job.WithStudentPaths(failureInBase())
	assert.Equal(t, &report.Location{File: "hw/one.go", Line: 2, Code: "// mine"}, verdict.At)
	assert.Equal(t, "hw/one.go:2: panic\nhw/two.go:1: the call that led there", verdict.Message)
	assert.Equal(t, "it calls Double (hw/one.go:2)", verdict.Driver)

	blocked := failureInBase()
	blocked.Status = report.Blocked
	assert.Equal(t, blocked, job.WithStudentPaths(blocked))
}

func TestABorrowedFileIsUsedButNeverQuoted(t *testing.T) {
	t.Parallel()
	job := newJob(t, homework, borrowingBase)
	assert.Contains(t, string(job.Packages["base"].Files[0].Source), "the secret answer")
	_, isStudents := job.StudentFile("exercises/base/base.go")
	assert.False(t, isStudents)

	verdict := job.WithStudentPaths(failureInBase())
	assert.Nil(t, verdict.At)
	const want = "the reference version of base, line 2: panic\nhw/two.go:1: the call that led there"
	assert.Equal(t, want, verdict.Message)
}

func TestCatchPanic(t *testing.T) {
	t.Parallel()
	assert.NoError(t, check.CatchPanic("a", func() error { return nil })())
	assert.Equal(t, io.EOF, check.CatchPanic("a", func() error { return io.EOF })())
	assert.EqualError(t, check.CatchPanic("a", func() error { panic("oops") })(),
		"grading a failed, most likely in the course's kit: oops")
}

func TestACaseThatWasNotReachedIsAnUncertainFailure(t *testing.T) {
	t.Parallel()
	var c course.Course
	c.Limits.Deadline = 90 * time.Second
	verdict := check.NotReached(&c)
	assert.Equal(t, report.Failed, verdict.Status)
	assert.True(t, verdict.Uncertain)
	assert.True(t, verdict.Unreached)
	assert.Contains(t, verdict.Message, "not reached: the 90 seconds")
}

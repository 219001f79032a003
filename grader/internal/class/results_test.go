package class

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/grader/kit"
)

// A runLog records the exercises whose cases a grader runs. It is safe for concurrent use.
type runLog struct {
	mu        sync.Mutex
	exercises []string
}

// take returns the sorted names that have been recorded, one for each time, and forgets them.
func (l *runLog) take() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	names := slices.Sorted(slices.Values(l.exercises))
	l.exercises = nil
	return names
}

// A loggedKind is a kind of check that records in log each exercise that it runs.
type loggedKind struct {
	check.Kind
	log *runLog
}

// Run implements [check.Kind].
func (k loggedKind) Run(ctx context.Context, pass *check.Pass) error {
	k.log.mu.Lock()
	k.log.exercises = append(k.log.exercises, pass.Exercise.Name)
	k.log.mu.Unlock()
	return k.Kind.Run(ctx, pass)
}

// useCourse makes later runs compile and grade the uploads on crs. It returns the log of what they run.
func (c *testClass) useCourse(crs *course.Course) *runLog {
	log := &runLog{}
	c.grader = gradingtest.Grader(c.t, crs)
	for i, definition := range c.grader.Kinds {
		c.grader.Kinds[i].Prepare = func(ctx context.Context, job *check.Job) (check.Kind, error) {
			kind, err := definition.Prepare(ctx, job)
			return loggedKind{kind, log}, err
		}
	}
	return log
}

// arithmeticUpload returns a student's answers to [gradingtest.Arithmetic], in which Negate returns negated.
func arithmeticUpload(student, negated string) files {
	return files{
		student + "/base.go": "package base\nfunc Double(n int) int { return 2 * n }\n" +
			"func Negate(n int) int { return " + negated + " }",
		student + "/top.go":   "package top\nfunc Quadruple(n int) int { return 4 * n }",
		student + "/apart.go": "package apart\nfunc One() int { return 1 }",
	}
}

func TestAnAddedCaseRerunsOnlyItsExerciseAndGivesWhatFreshGives(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, arithmeticUpload("ann", "-n"), arithmeticUpload("bob", "-1"))
	c.add(files{"bob/apart.go": "package apart\nfunc One() int { return 2 }"})
	first := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	everything := []string{"apart", "apart", "base", "base", "top", "top"}
	log := c.useCourse(first)
	c.run()
	assert.Equal(t, everything, log.take())

	const added = "{exercise: base, cases: [{name: negate 5, call: Negate, args: [5], want: -5}]}"
	require.NoError(t, textfile.Write(filepath.Join(first.Dir, "cases/hidden/base.yaml"), []byte(added)))
	second, err := course.Load(first.Source, kit.Kit{}, course.Options{Hidden: true})
	require.NoError(t, err)
	log = c.useCourse(second)
	rows := c.run().rows
	assert.Equal(t, []string{"base", "base"}, log.take())
	assert.Equal(t, 7.0, rows[0].Score)
	assert.Equal(t, 5.2, rows[1].Score, "four fifths of base's 4 points, and 2 for top")

	written := func() files {
		texts := files{gradesFile: c.read(gradesFile)}
		for name := range studentFileFormats {
			for _, dir := range []string{"students/ann/", "students/bob/"} {
				texts[dir+name] = c.read(dir + name)
			}
		}
		return texts
	}
	remembered := written()
	c.options.Fresh = true
	c.run()
	assert.Equal(t, everything, log.take())
	assert.Equal(t, remembered, written())
}

func TestANewUploadRerunsOnlyTheChangedExercise(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, arithmeticUpload("ann", "-n"), files{"bob/essay.pdf": ""})
	log := c.useCourse(gradingtest.SmallCourse(t, gradingtest.Arithmetic))
	c.run()
	log.take()

	c.add(arithmeticUpload("ann", "n"))
	assert.Equal(t, 6.0, c.run().rows[0].Score)
	assert.Equal(t, []string{"base"}, log.take())

	c.write(resultsDir+"/ann.json", "{damaged")
	c.add(arithmeticUpload("ann", "-n"))
	assert.Equal(t, 7.0, c.run().rows[0].Score)
	assert.Equal(t, []string{"apart", "base", "top"}, log.take(), "without the remembered results")
}

func TestAFolderFromBeforeResultsWereRememberedStillOpens(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, wrong))
	c.run()
	require.NoError(t, os.RemoveAll(c.path(resultsDir)))
	require.NoError(t, os.Remove(c.path(lockFile)))
	grades := c.read(gradesFile)

	c.setup.Grader = "grader 2"
	assert.Equal(t, []string{"ann", "bob"}, c.run().graded)
	assert.Equal(t, grades, c.read(gradesFile))
	assert.NoDirExists(t, c.path(keptDir))
}

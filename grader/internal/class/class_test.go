package class

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission/archive"
)

func TestGradesFile(t *testing.T) {
	t.Parallel()
	c := newTestClass(t,
		upload("ann", right, right),
		upload("bob", right, wrong),
		files{"cy/leaf.go": "package leaf // right"},
		upload("di", crash, right),
		files{"ed/hw.zip": "PK"},
	)
	c.adjust("student,bonus,comment\nbob,1.5,=well done\n")
	result := c.run()
	assert.Equal(t, []string{
		"student,id,score,max_score,leaf,decode,late,note,earned,submitted,penalty,comment",
		"ann,,10,10,4,6,,,10,,0,",
		"bob,,5.5,10,4,0,,,4,,0,'=well done",
		"cy,,4,10,4,0,,not found: decode,4,,0,",
		"di,,,10,,,,NOT GRADED: out of disk,,,,",
		`ed,,0,10,0,0,,"NOT READ | the upload was refused: hw.zip: it is damaged, or not a zip",0,,0,`,
	}, c.lines(gradesFile))
	assert.Contains(t, result.printed, "since their scores may be wrong:\n  ed: the upload could not be read\n")
	assert.EqualError(t, ungradedError(result.rows),
		"di could not be graded; run the command again once this is fixed: out of disk")
}

func TestTheGradebookGetsNoScoreForWorkThatWasNotGraded(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, files{
		"ann_1_11_leaf.go": "package leaf // right",
		"bob_2_12_leaf.go": "package leaf // crash",
		"cy_3_13_hw.zip":   "PK",
		"di_4_14_hw.zip":   "PK",
	})
	const gradebook = "Student,ID,HW (7)\nPoints Possible,,10\nAnn,1,\nBob,2,\nCy,3,\nDi,4,\n"
	c.options.Gradebook = filepath.Join(files{"canvas.csv": gradebook}.Dir(t), "canvas.csv")
	c.adjust("student,score\n4,8\n")
	c.run()
	assert.Equal(t, []string{"Ann,1,4.00", "Bob,2,", "Cy,3,", "Di,4,8.00"}, c.lines(gradebookFile)[2:])
}

func TestFeedbackHidesHiddenCasesUnlessAskedToShowThem(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", wrong, wrong), upload("bob", right, right))
	c.run()
	assert.Contains(t, c.read("students/ann/report.json"), "want 42 from leaf")
	for name := range studentFileFormats {
		assert.NotContains(t, c.read("students/ann/"+name), "want 42 from decode")
	}

	c.options.ShowHidden = true
	c.run()
	assert.Contains(t, c.read("students/ann/report.json"), "want 42 from decode")
}

func TestARerunGradesOnlyWhatChanged(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, wrong))
	assert.Equal(t, []string{"ann", "bob"}, c.run().graded)
	grades := c.read(gradesFile)

	unchanged := c.run()
	assert.Empty(t, unchanged.graded)
	assert.Contains(t, unchanged.printed, "2 unchanged since the last run")
	assert.Equal(t, grades, c.read(gradesFile))

	c.add(upload("bob", right, right))
	assert.Equal(t, []string{"bob"}, c.run().graded, "a new upload")

	c.adjust("student,comment\nann,See me\n")
	assert.Equal(t, []string{"ann"}, c.run().graded, "a comment, which the feedback shows")

	require.NoError(t, os.Remove(c.path("students/bob/feedback.txt")))
	assert.Equal(t, []string{"bob"}, c.run().graded, "a missing file")

	c.write("students/ann/report.json", "")
	assert.Equal(t, []string{"ann"}, c.run().graded, "a file that a crash left empty")

	c.setup.Cases = "cases 2"
	assert.Equal(t, []string{"ann", "bob"}, c.run().graded, "new cases")

	c.options.Fresh = true
	assert.Equal(t, []string{"ann", "bob"}, c.run().graded, "--fresh")
	assert.NoDirExists(t, c.path(keptDir), "nothing was edited by hand")
}

func TestAFailureToGradeRemovesTheOldFeedbackAndIsRetried(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, right))
	c.run()
	c.add(upload("bob", crash, right))
	c.run()
	assert.NoFileExists(t, c.path("students/bob/feedback.html"))
	assert.Equal(t, []string{"bob"}, c.run().graded)
}

func TestReturnZipHoldsTheFeedbackOfThoseWhoWereGraded(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", crash, right))
	c.run()
	c.write("students/ann/feedback.html", "Edited by staff.")
	assert.Contains(t, c.run().printed, "\n  bob: it could not be graded\n")

	var spool archive.Spool
	defer spool.Close()
	entries, err := spool.OpenFile(c.path(returnFile), 1<<20)
	require.NoError(t, err)
	require.Len(t, entries, 1)
	assert.Equal(t, "ann/feedback.html", entries[0].Path)
	feedback, err := entries[0].Read(1 << 20)
	require.NoError(t, err)
	assert.Equal(t, "Edited by staff.", string(feedback))
}

func TestSimilarityInputsCoverTheSourceThatWasGraded(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, wrong), upload("bob", crash, right), files{"cy/essay.pdf": ""})
	c.run()
	assert.Equal(t, "package leaf // right", c.read("source/ann/exercises/leaf/leaf.go"))
	assert.Equal(t, []string{"filename", "students/ann.go"}, c.lines(dolosListFile))
	assert.Equal(t, "package decode // wrong\npackage leaf // right\n", c.read("similarity/students/ann.go"))
	assert.Contains(t, c.read(dolosStarterFile), c.read("similarity/starter/exercises/leaf/leaf.go"))
}

func TestSelectExercises(t *testing.T) {
	t.Parallel()
	outline := &course.Course{}
	outline.Order = []string{"leaf", "decode", "merge"}
	for _, name := range outline.Order {
		outline.Exercises = append(outline.Exercises, &course.Exercise{Name: name, Points: 1})
	}

	all, err := selectExercises(outline, Options{})
	require.NoError(t, err)
	assert.Nil(t, all.only)
	assert.Equal(t, outline.Exercises, all.exercises)

	some, err := selectExercises(outline, Options{Only: []string{"decode leaf"}})
	require.NoError(t, err)
	assert.Equal(t, []string{"leaf", "decode"}, some.only, "in the course's order")
	assert.Len(t, some.exercises, 2)

	_, err = selectExercises(outline, Options{Only: []string{"nonsense"}})
	assert.ErrorContains(t, err, "nonsense")
}

func TestShortList(t *testing.T) {
	t.Parallel()
	items := []string{"1", "2", "3", "4", "5", "6", "7", "8", "9", "10"}
	assert.Equal(t, "1, 2, 3, 4, 5, 6, 7, 8", shortList(items[:8]))
	assert.Equal(t, "1, 2, 3, 4, 5, 6, 7, 8, and 2 more", shortList(items))
	assert.Equal(t, "9", items[8], "the caller's slice is not changed")
}

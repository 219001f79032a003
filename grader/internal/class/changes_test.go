package class

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
)

func TestChangesFile(t *testing.T) {
	t.Parallel()
	c := newTestClass(t,
		upload("ann", right, right), upload("bob", right, wrong), upload("cy", right, right),
		upload("di", right, wrong), upload("ed", crash, right),
	)
	c.run()
	assert.NoFileExists(t, c.path(changesFile), "a first run has nothing to compare with")

	require.NoError(t, os.RemoveAll(filepath.Join(c.download, "di")))
	c.add(upload("bob", right, right), upload("cy", crash, right), upload("ed", wrong, right))
	c.add(upload("flo", right, wrong))
	assert.Contains(t, c.run().printed, "old files are still in the folder: di\n")
	assert.Equal(t, []string{
		"student,before,after,why,id",
		"bob,4,10,the upload changed | decode went from 0 to 6,",
		"cy,10,,it could not be graded,",
		"ed,,6,it could not be graded before,",
		"flo,,4,new in this download,",
		"di,4,,no longer in the download,",
	}, c.lines(changesFile))

	c.run()
	assert.Len(t, c.lines(changesFile), 1, "only the headings")
}

func TestAScoreTypedIntoTheGradesIsReportedWhenItIsReplaced(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, wrong))
	c.run()
	c.write(gradesFile, strings.Replace(c.read(gradesFile), "bob,,4,", "bob,,7,", 1))
	c.run()
	assert.Equal(t, []string{
		`bob,7,4,"the score was changed by hand in grades.csv; to keep that score, put it in --adjust",`,
	}, c.lines(changesFile)[1:])
}

func TestChangesAreComparedWithTheLastRunThatFinished(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, wrong))
	c.run()
	c.write(gradesFile, strings.Replace(c.read(gradesFile), "ann,,10,", "ann,,9,", 1))

	// A file stands where the new student's folder must go, so this run stops.
	c.add(upload("bob", right, right), upload("cy", right, wrong))
	c.write("students/cy", "in the way")
	_, err := c.tryRun()
	require.Error(t, err)
	assert.NoFileExists(t, c.path(gradesFile), "old grades could be taken for new ones")

	require.NoError(t, os.Remove(c.path("students/cy")))
	c.run()
	changes := c.lines(changesFile)
	require.Len(t, changes, 4)
	for i, want := range []string{"ann,9,10,", "bob,4,10,", "cy,,4,"} {
		assert.Contains(t, changes[i+1], want)
	}
}

func TestADamagedSnapshotIsRebuiltFromTheStudentsFiles(t *testing.T) {
	t.Parallel()
	c := newTestClass(t, upload("ann", right, right), upload("bob", right, wrong))
	c.run()
	c.write(snapshotFile, "{")
	c.add(upload("bob", right, right))
	assert.Contains(t, c.run().printed, "This folder does not record whether its files were edited")
	changes := c.lines(changesFile)
	require.Len(t, changes, 2)
	assert.Regexp(t, `^bob,4,10,.*decode went from 0 to 6`, changes[1])
}

func TestManualScoresOfNamesakesAreToldApartByID(t *testing.T) {
	t.Parallel()
	five := &report.Final{Score: 5}
	s := snapshot{Grades: map[string]gradeRecord{
		"lee-1": {Name: "Lee", ID: "1", Final: five},
		"lee-2": {Name: "Lee", ID: "2", Final: five},
		"max":   {Name: "Max", ID: "3", Final: five},
	}}
	dir := files{gradesFile: "id,student,score\n1,Lee,5.0\n2,Lee,8\n3,Max,ask\n4,Nobody,1\n"}.Dir(t)
	s.recordManualScores(filepath.Join(dir, gradesFile))
	assert.Empty(t, s.Grades["lee-1"].ManualScore)
	assert.Equal(t, "8", s.Grades["lee-2"].ManualScore)
	assert.Empty(t, s.Grades["max"].ManualScore)
}

func TestEarnedScoreReasons(t *testing.T) {
	t.Parallel()
	const leafMoved = "leaf went from 4 to 0"
	before := gradeRecord{
		Exercises:   map[string]float64{"leaf": 4, "decode": 6},
		Fingerprint: fingerprint{Upload: "u", Cases: "c", Options: "o", Grader: "g"},
	}
	for changed, want := range map[fingerprint][]string{
		{"U", "c", "o", "g"}: {"the upload changed", leafMoved},
		{"u", "C", "o", "g"}: {"the course's cases changed", leafMoved},
		{"u", "c", "O", "g"}: {"the options --only and --follow-through are not as they were"},
		{"u", "c", "o", "G"}: {"the grader, Go or the sandbox changed", leafMoved},
	} {
		after := gradeRecord{Exercises: map[string]float64{"leaf": 0, "decode": 6}, Fingerprint: changed}
		assert.Equal(t, want, earnedScoreReasons(before, after, []string{"leaf", "decode"}))
	}
}

func TestAdjustmentReasons(t *testing.T) {
	t.Parallel()
	late := report.Final{Score: 8, Penalty: 2}
	set := report.Final{Score: 7, SetByStaff: true}
	for _, test := range []struct {
		before, after report.Final
		want          []string
	}{
		{late, report.Final{Score: 9, Penalty: 1}, []string{"the late penalty went from 2 to 1"}},
		{late, report.Final{Score: 9, Penalty: 2, Bonus: 1}, []string{"the bonus in --adjust went from 0 to 1"}},
		{late, set, []string{"the score is set in --adjust"}},
		{set, report.Final{Score: 6, SetByStaff: true}, []string{"the score is set in --adjust"}},
		{set, late, []string{"the score is no longer set in --adjust", "the late penalty went from 0 to 2"}},
		{set, set, nil},
	} {
		assert.Equal(t, test.want, adjustmentReasons(test.before, test.after))
	}
}

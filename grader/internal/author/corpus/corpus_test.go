package corpus

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// solutionText is the only file of the solution to the exercise p.
const solutionText = "one\ntwo\n\nthree\none\n"

// patchHeader is the start of a patch to solutionText. Its line numbers are wrong on purpose.
const patchHeader = "--- a/solutions/p/p.go\n+++ b/solutions/p/p.go\n@@ -70 +70 @@\n"

// newSolutions returns the solutions of a course whose only exercise is p.
func newSolutions() *submission.Submission {
	file := inspect.File{Name: "p.go", Path: "solutions/p/p.go", Source: []byte(solutionText)}
	return &submission.Submission{Packages: map[string][]inspect.File{"p": {file}}}
}

// courseWith returns a course whose only exercise is p, with the given files in solutions/testdata.
func courseWith(testdata map[string]string) *course.Course {
	files := fstest.MapFS{}
	for name, text := range testdata {
		files["solutions/testdata/"+name] = &fstest.MapFile{Data: []byte(text)}
	}
	return &course.Course{
		Source:    course.Source{FS: files},
		Manifest:  course.Manifest{Order: []string{"p"}},
		Exercises: []*course.Exercise{{Name: "p"}},
	}
}

func TestMistakesLocateHunksByText(t *testing.T) {
	t.Parallel()
	patch := "Diagnosis: off by one\n" + patchHeader + " one\n-two\n+2\n\n@@ -1 +1 @@\n-three\n+3\n"
	mistakes, err := Mistakes(courseWith(map[string]string{"mistakes/a.patch": patch}), newSolutions())
	require.NoError(t, err)
	require.Len(t, mistakes, 1)
	assert.Equal(t, "solutions/testdata/mistakes/a.patch", mistakes[0].File)
	assert.Equal(t, "off by one", mistakes[0].Diagnosis)
	assert.Equal(t, []string{"p"}, mistakes[0].Changed)
	assert.Equal(t, "one\n2\n\n3\none\n", string(mistakes[0].Submission.Packages["p"][0].Source))
}

func TestMistakesReportEveryUnusablePatch(t *testing.T) {
	t.Parallel()
	mistakes, err := Mistakes(courseWith(map[string]string{
		"mistakes/ambiguous.patch": patchHeader + "-one\n",
		"mistakes/empty.patch":     "",
		"mistakes/good.patch":      patchHeader + "-two\n",
		"mistakes/midline.patch":   patchHeader + "-wo\n",
	}), newSolutions())
	assert.Len(t, mistakes, 1)
	assert.ErrorContains(t, err, "ambiguous.patch:3: this hunk does not match exactly one place in solutions/p/p.go")
	assert.ErrorContains(t, err, "empty.patch:1: this file changes no exercise")
	assert.ErrorContains(t, err, "midline.patch:3: this hunk does not match")
}

func TestAlternativesReplaceWholePackages(t *testing.T) {
	t.Parallel()
	alternatives, err := Alternatives(courseWith(map[string]string{
		"alternatives/good.txtar":    "-- p/other.go --\npackage p\n",
		"alternatives/unknown.txtar": "-- q/q.go --\npackage q\n",
	}), newSolutions())
	assert.ErrorContains(t, err, "unknown.txtar:1: q/q.go is in no exercise")
	require.Len(t, alternatives, 1)
	assert.Equal(t, []string{"p"}, alternatives[0].Changed)
	want := []inspect.File{{Name: "other.go", Path: "p/other.go", Source: []byte("package p\n")}}
	assert.Equal(t, want, alternatives[0].Submission.Packages["p"])
}

// FuzzPatch checks that an error names a line of the patch, and that no patch modifies the solutions.
func FuzzPatch(f *testing.F) {
	f.Add("Diagnosis: x\n" + patchHeader + " one\n-two\n+2\n\n")
	f.Fuzz(func(t *testing.T, text string) {
		solutions := newSolutions()
		if _, err := applyPatch(solutions, "a.patch", text); err != nil {
			require.Regexp(t, `^a\.patch:\d+: `, err.Error())
		}
		require.Equal(t, solutionText, string(solutions.Packages["p"][0].Source))
	})
}

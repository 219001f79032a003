package grading_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
)

func TestTheImportedExerciseIsToBeFixedFirst(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "base", "n + n", "n + 1")
	assert.Equal(t, "base", gradingtest.GradeOne(t, gradingtest.Grader(t, c), s, "top").FixFirst)
}

func TestAnExerciseIsAlsoGradedOnTheSolutionOfAFailingImport(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "base", "n + n", "n + 1")
	r, err := gradingtest.Grader(t, c).Grade(t.Context(), s, grading.Options{Reference: gradingtest.Solutions(t, c)})
	require.NoError(t, err)
	assert.Equal(t, report.Failed, r.Exercise("base").Status)
	assert.Equal(t, report.Passed, r.Exercise("top").Status)
	assert.Equal(t, []string{"base"}, r.Exercise("top").Borrowed)
}

func TestAnImportCycleFailsTheExerciseThatLooksAhead(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	s := gradingtest.Add(gradingtest.Solutions(t, c), "base", `import _ "example.com/small/exercises/top"`)
	results := gradingtest.Grade(t, gradingtest.Grader(t, c), s)
	assert.Contains(t, results["base"].Cases[0].Message, "import cycle")
	assert.Equal(t, report.Blocked, results["top"].Status)
	assert.Equal(t, report.Passed, results["apart"].Status)
}

func TestAMissingFunctionCostsOnlyTheCasesThatNeedIt(t *testing.T) {
	t.Parallel()
	c := gradingtest.QuickCourse(t)
	g := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	for _, test := range []struct {
		exercise, old, replacement string
		signature                  string
		failing                    map[string][]string // the functions that must fail, by exercise
	}{
		{
			"decode", "func Decode(", "func DecodeAll(", "func Decode(*leaf.Tree, string) ([]string, error)",
			map[string][]string{"decode": {"Decode"}, "textcodec": {"Decode"}},
		},
		{
			"encode", "func EncodeSymbol(", "func encodeSymbol(",
			"func EncodeSymbol(*leaf.Tree, string) (string, error)",
			map[string][]string{"encode": {"EncodeSymbol", "Encode"}, "rocksong": {"HuffmanBits"}},
		},
		{
			"rocksong", "length int) int {", "length int, _ ...int) int {", "func FixedBits(int, int) int",
			map[string][]string{"rocksong": {"FixedBits"}},
		},
	} {
		t.Run(test.exercise, func(t *testing.T) {
			t.Parallel()
			s := gradingtest.Edit(t, solutions, test.exercise, test.old, test.replacement)
			for name, e := range gradingtest.Grade(t, g, s, slices.Collect(maps.Keys(test.failing))...) {
				mustFail := func(call *course.Case) bool { return slices.Contains(test.failing[name], call.Func.Name) }
				for i, cs := range c.Exercise(name).Cases {
					if !slices.ContainsFunc(cs.Series(), mustFail) {
						assert.Equal(t, report.Passed, e.Cases[i].Status, "%s: %s", name, cs.Name)
					}
				}
				assert.Subset(t, gradingtest.FailingFuncs(e), test.failing[name], name)
				assert.Contains(t, gradingtest.FirstNotPassed(t, e).Message, "the grader needs "+test.signature, name)
			}
		})
	}
}

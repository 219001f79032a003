package grading_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// A failing is the result of an exercise in which some case failed.
type failing struct {
	report.Exercise
	first     report.Case // the first case that failed
	diagnoses string      // the diagnoses of all the failed cases, joined
}

// gradeFailing grades those cases of an exercise that caseFilter selects. It ends the test if none fails.
func gradeFailing(t *testing.T, g *grading.Grader, s *submission.Submission, exercise, caseFilter string) failing {
	t.Helper()
	r, err := g.Grade(t.Context(), s, grading.Options{Exercises: []string{exercise}, Case: caseFilter})
	require.NoError(t, err)
	result := failing{Exercise: *r.Exercise(exercise)}
	failures := slices.DeleteFunc(slices.Clone(result.Cases), func(c report.Case) bool {
		return c.Status != report.Failed
	})
	require.NotEmpty(t, failures)
	result.first = failures[0]
	for _, c := range failures {
		result.diagnoses += c.Diagnosis
	}
	return result
}

// quickGrader returns a grader of the built-in course without its generated cases, and the solutions.
func quickGrader(t *testing.T) (*grading.Grader, *submission.Submission) {
	t.Helper()
	c := gradingtest.QuickCourse(t)
	return gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
}

// withBitsSwapped returns the solutions with a decoder that takes 0 for 1, and 1 for 0.
func withBitsSwapped(t *testing.T, solutions *submission.Submission) *submission.Submission {
	t.Helper()
	return gradingtest.Edit(t, solutions, "decode", "switch bit {", "switch 1 - bit {")
}

func TestAPassingCaseRulesADiagnosisOut(t *testing.T) {
	t.Parallel()
	c := gradingtest.KeepCases(gradingtest.Course(t), isNotAdaptive)
	g := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	leftOnly := gradingtest.Edit(t, solutions, "decode", "tree.Right()", "tree.Left()")
	swapped := withBitsSwapped(t, solutions)
	for _, caseFilter := range []string{"", "one goes right"} {
		assert.Empty(t, gradeFailing(t, g, leftOnly, "decode", caseFilter).diagnoses)
		assert.Contains(t, gradeFailing(t, g, swapped, "decode", caseFilter).first.Diagnosis, "0 and 1 swapped")
	}
}

func TestNoAdviceIsGivenIfAnEarlierExerciseIsToBlame(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	s := gradingtest.Edit(t, solutions, "leaf", "return t.right\n", "return t.left\n")
	// The operator ^ would otherwise be a finding.
	s = gradingtest.Edit(t, s, "decode", "switch bit {", "switch 1 - bit + 2 ^ 2 - 2 {")
	decode := gradeFailing(t, g, s, "decode", "")
	assert.Equal(t, "leaf", decode.FixFirst)
	assert.Empty(t, decode.diagnoses)
	assert.Empty(t, decode.first.Hint)
	assert.Empty(t, decode.Findings)
}

func TestTheQuotedLineIsInTheFailingExercise(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	s := gradingtest.Edit(t, solutions, "merge", "MakeTree(trees[0], trees[1])", "MakeTree(trees[0], nil)")
	merge := gradeFailing(t, g, s, "merge", "")
	assert.Equal(t, "merged := leaf.MakeTree(trees[0], nil)", merge.first.At.Code)
	assert.Contains(t, merge.first.Message, "this line led to a call of leaf's Tree.Weight with a nil")
	assert.Empty(t, merge.Findings)
}

func TestTheLoopThatDoesNotEndIsQuoted(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	g.Course.Limits.Steps = 1_000_000
	const loops = "for len(text) > 0 {\nfor i := range 1000 {\nsupport.Text(nil)\n_ = i\n}\n}\n"
	s := gradingtest.Edit(t, solutions, "wordfreq", "[]support.Pair {\n", "[]support.Pair {\n"+loops)
	assert.Equal(t, "for len(text) > 0 {", gradeFailing(t, g, s, "wordfreq", "one word four").first.At.Code)
}

func TestTheEarlierCallsThatAFailureNeedsAreShown(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	g := gradingtest.Grader(t, c)
	s := gradingtest.Add(gradingtest.Solutions(t, c), "base", "var total int")
	s = gradingtest.Edit(t, s, "base", "return n + n", "\ntotal += n + n\nreturn total")
	base := gradeFailing(t, g, s, "base", "")
	require.Len(t, base.first.Earlier, 1)
	require.Len(t, base.Findings, 1)
	assert.Equal(t, "total += n + n", base.Findings[0].Code)

	again, err := g.Try(t.Context(), s, base.first.Earlier[0]+base.first.Input, false)
	require.NoError(t, err)
	assert.Equal(t, base.first.Diff.Got, again.Result)
	alone, err := g.Try(t.Context(), s, base.first.Input, false)
	require.NoError(t, err)
	assert.Equal(t, base.first.Diff.Want, alone.Result)
}

func TestAHintIsShownOnlyForItsSymptom(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	usesCharacter := gradingtest.Edit(t, solutions, "decode", "int(bits[0])-'0'", "int(bits[0])+0")
	failure := gradeFailing(t, g, usesCharacter, "decode", "a code of one bit").first
	assert.Equal(t, "Is the character 1 the same as the number 1?", failure.Hint)
	assert.False(t, failure.GeneralHint)

	keepsBits := gradingtest.Edit(t, solutions, "decode", "next.Symbol(), bits[1:]", "next.Symbol(), bits")
	g.Course.Limits.Steps = 100_000 // Decode never ends.
	g.Course.Limits.Memory = 16 << 20
	assert.Empty(t, gradeFailing(t, g, keepsBits, "decode", "a code of one bit").first.Hint)
	assert.True(t, gradeFailing(t, g, keepsBits, "decode", "one code and the rest").first.GeneralHint)
}

func TestAFindingMustBeInCodeThatAFailureRan(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	s := gradingtest.Edit(t, solutions, "growth", "return 1, max(1, n-1)", "_ = 2 ^ n\nreturn 1, max(1, n-1)")
	s = gradingtest.Edit(t, s, "growth", `"1", "n^2"`, `"1", "n"`)
	growth := gradeFailing(t, g, s, "growth", "")
	assert.Empty(t, growth.Findings)
	const want = `leastFrequent is not "n": for n = 5, 10, 20, 40 that symbol takes 14, 54, 209, 819 comparisons.`
	assert.Equal(t, want, growth.first.Message)
}

func TestOneVisibleFailureIsAnnouncedEarly(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	var announced []report.Exercise
	_, err := g.Grade(t.Context(), withBitsSwapped(t, solutions), grading.Options{
		Exercises:      []string{"leaf", "decode", "textcodec"},
		OnFirstFailure: func(e report.Exercise) { announced = append(announced, e) },
	})
	require.NoError(t, err)
	require.Len(t, announced, 1)
	assert.Equal(t, "decode", announced[0].Name)
	assert.False(t, announced[0].Cases[0].Hidden)
}

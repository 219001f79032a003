package grading_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

func TestOnlyWhatTheEvidenceShowsIsSaid(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	check := func(t *testing.T, s *submission.Submission, exercise, only string) (*report.Exercise, report.Case, string) {
		r, err := g.Grade(t.Context(), s, grading.Options{Exercises: []string{exercise}, Case: only})
		require.NoError(t, err)
		e := r.Exercise(exercise)
		var failures []report.Case
		var said strings.Builder
		for _, c := range e.Cases {
			if c.Status == report.Failed {
				failures = append(failures, c)
				said.WriteString(c.Diagnosis)
			}
		}
		require.NotEmpty(t, failures)
		return e, failures[0], said.String()
	}
	swapped := gradingtest.Edit(t, solutions, "decode", "switch bit {", "switch 1 - bit {")

	t.Run("a passing case rules a mistake out", func(t *testing.T) {
		leftOnly := gradingtest.Edit(t, solutions, "decode", "tree.Right()", "tree.Left()")
		for _, only := range []string{"", "one goes right"} {
			_, _, said := check(t, leftOnly, "decode", only)
			assert.Empty(t, said)
			_, first, _ := check(t, swapped, "decode", only)
			assert.Contains(t, first.Diagnosis, "0 and 1 swapped")
		}
	})
	t.Run("an earlier exercise is to blame", func(t *testing.T) {
		s := gradingtest.Edit(t, swapped, "leaf", "return t.right\n", "return t.left\n")
		s = gradingtest.Edit(t, s, "decode", "switch 1 - bit {", "switch 1 - bit + 2 ^ 2 - 2 {")
		e, first, said := check(t, s, "decode", "")
		assert.Equal(t, "leaf", e.FixFirst)
		assert.Empty(t, said+first.Hint)
		assert.Empty(t, e.Findings)
	})
	t.Run("the line is in the exercise", func(t *testing.T) {
		e, first, _ := check(t, gradingtest.Edit(t, solutions, "merge", "MakeTree(trees[0], trees[1])", "MakeTree(trees[0], nil)"), "merge", "")
		assert.Equal(t, "merged := leaf.MakeTree(trees[0], nil)", first.At.Code)
		assert.Contains(t, first.Message, "this line led to a call of leaf's Tree.Weight with a nil")
		assert.Empty(t, e.Findings)
	})
	t.Run("the loop that does not end is quoted", func(t *testing.T) {
		const code = "for len(text) > 0 {\nfor i := range 1000 {\nsupport.Text(nil)\n_ = i\n}\n}\n"
		_, first, _ := check(t, gradingtest.Edit(t, solutions, "wordfreq", "[]support.Pair {\n", "[]support.Pair {\n"+code), "wordfreq", "one word four")
		assert.Equal(t, "for len(text) > 0 {", first.At.Code)
	})
	t.Run("the calls that a failure needs are shown", func(t *testing.T) {
		s := gradingtest.Edit(t, gradingtest.Add(solutions, "rocksong", "var total int"), "rocksong", "return width * length", "total += width * length\nreturn total")
		e, first, _ := check(t, s, "rocksong", "")
		require.Len(t, first.Earlier, 1)
		require.Len(t, e.Findings, 1)
		assert.Equal(t, "total += width * length", e.Findings[0].Code)
		again, err := g.Try(t.Context(), s, first.Earlier[0]+first.Input, false)
		require.NoError(t, err)
		assert.Equal(t, first.Diff.Got, again.Result)
		alone, err := g.Try(t.Context(), s, first.Input, false)
		require.NoError(t, err)
		assert.Equal(t, first.Diff.Want, alone.Result)
	})
	t.Run("a hint is for its symptom", func(t *testing.T) {
		_, first, _ := check(t, gradingtest.Edit(t, solutions, "decode", "int(bits[0])-'0'", "int(bits[0])+0"), "decode", "a code of one bit")
		assert.Equal(t, report.Detail{Hint: "Is the character 1 the same as the number 1?"}, report.Detail{Hint: first.Hint, GeneralHint: first.GeneralHint})
		keepsBits := gradingtest.Edit(t, solutions, "decode", "next.Symbol(), bits[1:]", "next.Symbol(), bits")
		_, first, _ = check(t, keepsBits, "decode", "a code of one bit")
		assert.Empty(t, first.Hint)
		_, first, _ = check(t, keepsBits, "decode", "one code and the rest")
		assert.True(t, first.GeneralHint)
	})
	t.Run("a finding is in code that a failure ran", func(t *testing.T) {
		s := gradingtest.Edit(t, solutions, "growth", "return 1, max(1, n-1)", "_ = 2 ^ n\nreturn 1, max(1, n-1)")
		e, first, _ := check(t, gradingtest.Edit(t, s, "growth", `"1", "n^2"`, `"1", "n"`), "growth", "")
		assert.Empty(t, e.Findings)
		assert.Equal(t, `leastFrequent is not "n": for n = 5, 10, 20, 40 that symbol takes 14, 54, 209, 819 comparisons.`, first.Message)
	})
	t.Run("the first failure comes sooner", func(t *testing.T) {
		var told []report.Exercise
		_, err := g.Grade(t.Context(), swapped, grading.Options{OnFirstFailure: func(e report.Exercise) { told = append(told, e) }})
		require.NoError(t, err)
		require.Len(t, told, 1)
		assert.Equal(t, "decode", told[0].Name)
		assert.False(t, told[0].Cases[0].Hidden)
	})
}

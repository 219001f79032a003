package grading_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// containsFormat reads a case such as {name: x, contains: TEXT}. The case's Spec is the text.
var containsFormat = &course.Format{
	Keys: []string{"contains"},
	Read: func(values map[string]*yamlnode.Node) (course.Spec, error) {
		text := values["contains"]
		if text.Kind != yamlnode.Scalar {
			return nil, text.Errorf("contains must be text, not %s", text.Describe())
		}
		return text.Text, nil
	},
}

// A containsKind is a kind of check that passes a case if the exercise's source holds the case's text.
type containsKind struct{ job *check.Job }

// Run implements [check.Kind].
func (k containsKind) Run(_ context.Context, pass *check.Pass) error {
	source := string(k.job.Packages[pass.Exercise.Name].Files[0].Source)
	for _, c := range pass.Cases {
		text := c.Spec.(string)
		verdict := report.Case{Status: report.Passed}
		if !strings.Contains(source, text) {
			verdict = report.Case{Status: report.Failed, Reason: report.Wrong}
			verdict.Message = "the source lacks " + text
		}
		pass.Report(c, verdict)
	}
	return nil
}

// mixedCourse has cases of both kinds in one exercise, with 10 points between them.
const mixedCourse = `
-- solutions/twice/twice.go --
package twice

func Double(n int) int { return n + n }
-- cases/twice.yaml --
exercise: twice
points: 10
cases:
  - {name: it adds, contains: n + n, points: 2}
  - {name: two doubled, call: Double, args: [2], want: 4, points: 3}
  - {name: it returns, contains: return}
-- cases/hidden/twice.yaml --
exercise: twice
cases:
  - {name: a secret, contains: + n, points: 4}
`

// gradeMixed grades the solution of mixedCourse, with n + n replaced by expression.
func gradeMixed(t *testing.T, expression string, options grading.Options) *report.Report {
	t.Helper()
	c := gradingtest.SmallCourse(t, mixedCourse, containsFormat)
	g := gradingtest.Grader(t, c)
	g.Kinds = append(slices.Clone(g.Kinds), check.Definition{
		Format:  containsFormat,
		Prepare: func(_ context.Context, job *check.Job) (check.Kind, error) { return containsKind{job}, nil },
	})
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "twice", "n + n", expression)
	r, err := g.Grade(t.Context(), s, options)
	require.NoError(t, err)
	return r
}

// scores returns a line for each case of the first exercise, with the case's name and points.
func scores(r *report.Report) (lines []string) {
	for _, c := range r.Exercises[0].Cases {
		lines = append(lines, fmt.Sprintf("%s: %g of %g", c.Name, c.Score, c.MaxScore))
	}
	return lines
}

func TestTwoKindsOfCheckShareAnExercisesPoints(t *testing.T) {
	t.Parallel()
	assert.InDelta(t, 10, gradeMixed(t, "n + n", grading.Options{}).Score, 1e-9)

	r := gradeMixed(t, "2 * n", grading.Options{})
	want := []string{"it adds: 0 of 2", "two doubled: 3 of 3", "it returns: 1 of 1", "a secret: 0 of 4"}
	assert.Equal(t, want, scores(r))
	assert.InDelta(t, 4, r.Score, 1e-9)
	failure := r.Exercises[0].Cases[0]
	assert.Equal(t, "the source lacks n + n", failure.Message)
	assert.Equal(t, "cases/twice.yaml:4", fmt.Sprint(failure.File, ":", failure.Line))
}

func TestAnotherKindRunsOnCodeThatDoesNotCompile(t *testing.T) {
	t.Parallel()
	want := []string{"it adds: 2 of 2", "two doubled: 0 of 3", "it returns: 1 of 1", "a secret: 4 of 4"}
	assert.Equal(t, want, scores(gradeMixed(t, "n + n + undefined", grading.Options{})))
}

func TestACaseOfAnotherKindCanBeSelected(t *testing.T) {
	t.Parallel()
	assert.Equal(t, []string{"it adds: 2 of 2"}, scores(gradeMixed(t, "n + n", grading.Options{Case: "ADDS"})))
}

func TestACaseOfAnotherKindCanBeHidden(t *testing.T) {
	t.Parallel()
	r := gradeMixed(t, "2 * n", grading.Options{})
	assert.False(t, r.Exercises[0].Cases[0].Hidden)
	assert.True(t, r.Exercises[0].Cases[3].Hidden)

	visible := []string{"it adds: 0 of 2", "two doubled: 3 of 3", "it returns: 1 of 1"}
	assert.Equal(t, visible, scores(gradeMixed(t, "2 * n", grading.Options{SkipHidden: true})))
}

func TestABadValueOfAnotherKindIsReportedAtItsLine(t *testing.T) {
	t.Parallel()
	source := gradingtest.SmallSource(t, strings.Replace(mixedCourse, "contains: return", "\n     contains: [a, b]", 1))
	_, err := course.Load(source, kit.Kit{}, course.Options{Formats: []*course.Format{containsFormat}})
	var problems course.Problems
	require.ErrorAs(t, err, &problems)
	require.Len(t, problems, 1)
	assert.Equal(t, course.Place{File: "cases/twice.yaml", Line: 7}, problems[0].Place)
	assert.Equal(t, "contains must be text, not a list of 2", problems[0].Message)
}

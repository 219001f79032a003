package grading_test

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/render"
)

// awkward has every kind of statement that tracing has to leave as it is.
const awkward = `
import "errors"

var calls int

func pick[T any](_ int, xs ...T) (_ T, _ error) { return xs[0], errors.New("no") }

func rescued() (n int) {
	defer func() { recover(); n++ }()
	panic(1)
}

func awkward() int {
	calls++
	n, c := 0, make(chan int, 1)
outer:
	for i := range 3 {
		for n := i; ; n++ {
			if m := n; m > 1 {
				continue outer
			} else if m < 0 {
				break outer
			}
		}
	}
again:
	n++
	if n < 2 {
		goto again
	}
	switch x := any(n).(type) {
	case int:
		n += x
	}
	switch {
	case n > 0:
		n++
		fallthrough
	default:
		func() { c <- n }()
	}
	select {
	case n = <-c:
	}
	for x := range func(yield func(int) bool) { yield(10) } {
		n += x
	}
	m, _ := pick(0, 100)
	return n + m + rescued()
}`

// replayText returns a replay as it is shown on a terminal of this size.
func replayText(t *testing.T, r *report.Replay, columns, rows int) string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, render.ReplayText(&out, r, render.Options{Columns: columns, Rows: rows}))
	return out.String()
}

func TestTracingChangesNoResult(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	s := gradingtest.Add(gradingtest.Solutions(t, c), "apart", awkward)
	s = gradingtest.Edit(t, s, "apart", "return 1", "return awkward()")
	r, err := gradingtest.Grader(t, c).Try(t.Context(), s, "One()", true)
	require.NoError(t, err)
	assert.Equal(t, "116", r.Result) // 2 is doubled, and then 1, 10, 100 and 1 are added.

	last := r.Trace[len(r.Trace)-1]
	assert.Equal(t, report.Return, last.Event)
	assert.Equal(t, report.Vars{{Name: "0", Value: "116", Short: "116"}}, last.Returns)
	assert.Zero(t, last.Depth)
	assert.True(t, slices.ContainsFunc(r.Trace, func(s report.Step) bool {
		return s.Func == "rescued" && s.Event == report.Return && s.Returns[0].Value == "1"
	}))
	assert.Contains(t, replayText(t, r, 100, 500), "for n := i; ; n++ {  n = 2")
}

func TestAReplayShowsAnIterationThatChangesNothing(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	g.Course.Limits.Steps = 1_000_000
	g.Course.Limits.Memory = 16 << 20
	s := gradingtest.Edit(t, solutions, "growth", "tree = tree.Right()", "_ = tree.Right()")
	s = gradingtest.Edit(t, s, "growth", "count += slices", "count = slices")
	r, err := g.Explain(t.Context(), s, nil, "")
	require.NoError(t, err)
	assert.True(t, r.Truncated)
	assert.Regexp(t, `(?s)_ = tree.Right\(\)\n.*That turn changed nothing`, replayText(t, r, 80, 24))
}

func TestAReplayShowsARecursionThatGetsNoCloser(t *testing.T) {
	t.Parallel()
	g, solutions := quickGrader(t)
	g.Course.Limits.Stack = 1 << 20
	r, err := g.Explain(t.Context(), gradingtest.Edit(t, solutions, "hax", "k-1)", "k)"), []string{"hax"}, "")
	require.NoError(t, err)
	assert.Contains(t, replayText(t, r, 80, 24), "more calls, one inside another")
	assert.Contains(t, r.Verdict.At.Code, "draw(pen, d/2, k)")
}

func TestALongReplayFitsAScreen(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"the rock song in 84 bits", "depth 4", "a heap of 2000"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := gradingtest.Course(t)
			r, err := gradingtest.Grader(t, c).Explain(t.Context(), gradingtest.Solutions(t, c), nil, name)
			require.NoError(t, err)
			require.NotEmpty(t, r.Trace)
			lines := strings.Split(replayText(t, r, 60, 30), "\n")
			assert.LessOrEqual(t, len(lines), 30)
			for _, line := range lines {
				assert.LessOrEqual(t, plain.Width(line), 60, line)
			}
		})
	}
}

func TestNoHiddenCaseIsReplayed(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic+`-- cases/hidden/base.yaml --
{exercise: base, cases: [{name: secret, call: Double, args: [4], want: 8}]}`)
	_, err := gradingtest.Grader(t, c).Explain(t.Context(), gradingtest.Solutions(t, c), []string{"base"}, "secret")
	assert.ErrorAs(t, err, new(check.NoReplayError))
}

func TestAShortenedInputCanBeTried(t *testing.T) {
	t.Parallel()
	c := gradingtest.KeepCases(gradingtest.Course(t), func(c *course.Case) bool { return c.Name == "2000 symbols" })
	// The input is found again only if shrinking ends at the same point, and not when its time runs out.
	c.Limits.Time = time.Minute
	g := gradingtest.Grader(t, c)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "leaf",
		"return t.symbolsAfter(nil)", "all := t.symbolsAfter(nil)\nreturn all[:min(len(all), 256)]")
	failure := gradeFailing(t, g, s, "leaf", "").first
	require.Contains(t, failure.Input, "…")
	r, err := g.Try(t.Context(), s, failure.Input, false)
	require.NoError(t, err)
	assert.Equal(t, 255, strings.Count(r.Result, ","))
}

func TestEveryAlternativeCanBeTraced(t *testing.T) {
	t.Parallel()
	if os.Getenv("SLOW") == "" {
		t.Skip("set SLOW=1")
	}
	c := gradingtest.Course(t)
	g := gradingtest.Grader(t, c)
	answers, err := corpus.Alternatives(c, gradingtest.Solutions(t, c))
	require.NoError(t, err)
	for _, answer := range answers {
		name := answer.Changed[len(answer.Changed)-1]
		r, err := g.Explain(t.Context(), answer.Submission, []string{name}, c.Exercise(name).Cases[0].Name)
		require.NoError(t, err)
		assert.NotEmpty(t, r.Trace, answer.File)
	}
}

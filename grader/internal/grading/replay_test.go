package grading_test

import (
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/grading"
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

func TestReplays(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	text := func(r *report.Replay, columns, rows int) string {
		var out bytes.Buffer
		require.NoError(t, render.ReplayText(&out, r, render.Options{Columns: columns, Rows: rows}))
		return out.String()
	}

	t.Run("tracing changes nothing", func(t *testing.T) {
		s := gradingtest.Edit(t, gradingtest.Add(solutions, "rocksong", awkward), "rocksong", "return width * length", "return width * awkward()")
		r, err := g.Try(t.Context(), s, "FixedBits(2, 1)", true)
		require.NoError(t, err)
		assert.Equal(t, "116", r.Result) // 2, doubled, and 1, 10, 100 and 1
		last := r.Trace[len(r.Trace)-1]
		assert.Equal(t, report.Step{Event: report.Return, Returns: report.Vars{{Name: "0", Value: "116", Short: "116"}}}, report.Step{Event: last.Event, Returns: last.Returns, Depth: last.Depth})
		assert.True(t, slices.ContainsFunc(r.Trace, func(s report.Step) bool {
			return s.Func == "rescued" && s.Event == report.Return && s.Returns[0].Value == "1"
		}))
		assert.Contains(t, text(r, 100, 500), "for n := i; ; n++ {  n = 2")
	})
	t.Run("a turn that changes nothing", func(t *testing.T) {
		s := gradingtest.Edit(t, solutions, "growth", "tree = tree.Right()", "_ = tree.Right()")
		s = gradingtest.Edit(t, s, "growth", "count += slices", "count = slices")
		r, err := g.Explain(t.Context(), s, nil, "")
		require.NoError(t, err)
		assert.True(t, r.Truncated)
		assert.Regexp(t, `(?s)_ = tree.Right\(\)\n.*That turn changed nothing`, text(r, 80, 24))
	})
	t.Run("a recursion that gets no closer", func(t *testing.T) {
		r, err := g.Explain(t.Context(), gradingtest.Edit(t, solutions, "hax", "k-1)", "k)"), []string{"hax"}, "")
		require.NoError(t, err)
		assert.Contains(t, text(r, 80, 24), "more calls, one inside another")
		assert.Contains(t, r.Verdict.At.Code, "draw(pen, d/2, k)")
	})
	t.Run("a long run fits a screen", func(t *testing.T) {
		for _, name := range []string{"the rock song in 84 bits", "depth 4", "a heap of 2000"} {
			r, err := g.Explain(t.Context(), solutions, nil, name)
			require.NoError(t, err)
			require.NotEmpty(t, r.Trace)
			lines := strings.Split(text(r, 60, 30), "\n")
			assert.LessOrEqual(t, len(lines), 30, name)
			for _, line := range lines {
				assert.LessOrEqual(t, plain.Width(line), 60, line)
			}
		}
	})
	t.Run("no hidden case is shown", func(t *testing.T) {
		hidden := c.Exercise("hax").Cases[len(c.Exercise("hax").Cases)-1]
		require.True(t, hidden.Hidden)
		_, err := g.Explain(t.Context(), solutions, []string{"hax"}, hidden.Name)
		assert.ErrorAs(t, err, new(check.NoReplayError))
	})
	t.Run("a shortened input can be tried", func(t *testing.T) {
		s := gradingtest.Edit(t, solutions, "leaf", "return t.symbolsAfter(nil)", "all := t.symbolsAfter(nil)\nreturn all[:min(len(all), 256)]")
		graded, err := g.Grade(t.Context(), s, grading.Options{Exercises: []string{"leaf"}})
		require.NoError(t, err)
		cases := graded.Exercises[0].Cases
		failure := cases[slices.IndexFunc(cases, func(c report.Case) bool { return c.Status == report.Failed })]
		require.Contains(t, failure.Input, "…")
		r, err := g.Try(t.Context(), s, failure.Input, false)
		require.NoError(t, err)
		assert.Equal(t, 255, strings.Count(r.Result, ","))
	})
	t.Run("every alternative can be traced", func(t *testing.T) {
		if os.Getenv("SLOW") == "" {
			t.Skip("set SLOW=1")
		}
		answers, err := corpus.Alternatives(c, solutions)
		require.NoError(t, err)
		for _, answer := range answers {
			name := answer.Changed[len(answer.Changed)-1]
			r, err := g.Explain(t.Context(), answer.Submission, []string{name}, c.Exercise(name).Cases[0].Name)
			require.NoError(t, err)
			assert.NotEmpty(t, r.Trace, answer.File)
		}
	})
}

package watch

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
)

// reportWith returns a report on the exercises one, two and three, of which those named have passed.
func reportWith(passed ...string) *report.Report {
	r := new(report.Report)
	for _, name := range []string{"one", "two", "three"} {
		e := report.Exercise{Name: name, File: name + ".go", Status: report.Todo}
		if slices.Contains(passed, name) {
			e.Status = report.Passed
		}
		r.Exercises = append(r.Exercises, e)
	}
	return r
}

func TestTheSessionMovesOnWhenAnExercisePasses(t *testing.T) {
	t.Parallel()
	s := newSession(Config{StartExercise: "three"})
	for _, step := range []struct {
		passed          []string
		current, banner string
	}{
		{nil, "three", ""},
		{[]string{"three"}, "one", "three passes."},
		{nil, "one", ""},
		{[]string{"one", "two", "three"}, "", "one passes."},
	} {
		s.update(reportWith(step.passed...), nil)
		assert.Equal(t, step.current, s.current)
		assert.Equal(t, step.banner, s.banner)
	}
}

func TestEachKeyHasItsScreen(t *testing.T) {
	t.Parallel()
	s := newSession(Config{
		Hint:    func(exercise string) (string, error) { return "a hint for " + exercise + "\n", nil },
		Explain: func(context.Context, string) (string, error) { return "", errors.New("no replay") },
	})
	s.update(reportWith("one"), nil)
	assert.Contains(t, s.screen(t.Context(), keyBack), "two.go")
	assert.Contains(t, s.screen(t.Context(), keyList), "three")
	assert.Equal(t, "a hint for two\n\n↵ back · "+keyHelp, s.screen(t.Context(), keyHint))
	assert.Equal(t, "no replay\n\n↵ back · "+keyHelp, s.screen(t.Context(), keyExplain))

	s.update(nil, errors.New("bad case file"))
	assert.Equal(t, "bad case file\n\nFix that, then save the file again · q quit\n", s.screen(t.Context(), keyHint))
}

// screens is a writer that delivers each screen that a terminal shows.
type screens chan string

func (s screens) Write(p []byte) (int, error) {
	s <- string(p)
	return len(p), nil
}

func TestASaveReplacesACheckThatIsStillRunning(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		checks := 0
		s := newSession(Config{
			Hint: func(string) (string, error) { return "a hint", nil },
			Check: func(ctx context.Context, onFirstFailure func(report.Exercise)) (*report.Report, error) {
				checks++
				if checks > 1 {
					time.Sleep(time.Second) // on synctest's fake clock
					return reportWith("one"), nil
				}
				onFirstFailure(report.Exercise{Name: "one", Cases: []report.Case{{Status: report.Failed}}})
				<-ctx.Done()
				return nil, ctx.Err()
			},
		})
		shown := make(screens)
		keys := make(chan byte)
		changed := make(chan struct{})
		done := make(chan error)
		go func() { done <- s.loop(t.Context(), &terminal{out: shown, keys: keys}, changed) }()

		assert.Equal(t, "\nChecking…\n", <-shown)
		assert.Contains(t, <-shown, "one has a failure")
		keys <- 'h' // ignored, because there is no report yet
		changed <- struct{}{}
		assert.Equal(t, "\nChecking…\n", <-shown)
		assert.Contains(t, <-shown, "two.go")
		keys <- 'x'
		keys <- 'H'
		assert.Contains(t, <-shown, "a hint")
		keys <- 'q'
		assert.NoError(t, <-done)
	})
}

func TestARawTerminalIsClearedAndGetsCarriageReturns(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	raw := terminal{out: &out, canClear: true, raw: true}
	require.NoError(t, raw.show("a\nb\n"))
	assert.Equal(t, "\x1b[H\x1b[2Ja\r\nb\r\n", out.String())
}

package analyzer_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/run/analyzer"
	"example.com/huffgrade/grader/internal/run/instrument"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

func TestMain(m *testing.M) { gradingtest.Main(m) }

// generous are limits that no ordinary source reaches.
var generous = toolchain.Limits{Time: time.Minute, Memory: 512 << 20}

// start returns an analyzer of the arithmetic course that has no standard library, and a function
// that loads code as all of the exercise apart.
func start(t *testing.T, limits toolchain.Limits) (*analyzer.Analyzer, func(code string) inspect.Set) {
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	a := analyzer.New(c, t.TempDir(), limits)
	t.Cleanup(a.Close)
	return a, func(code string) inspect.Set {
		file := inspect.File{Name: "apart.go", Source: []byte("package apart; " + code)}
		return inspect.Set{"apart": inspect.Parse(c, "apart", []inspect.File{file})}
	}
}

// instrumentApart returns the instrumented files of the exercise apart.
func instrumentApart(ctx context.Context, a *analyzer.Analyzer, packages inspect.Set) ([][]byte, error) {
	return a.Instrument(ctx, packages, packages["apart"], instrument.Plan{Meter: "m"})
}

// doubling returns first, and then n lines in the given format, which takes a line's number and the one before it.
func doubling(first, format string, n int) string {
	code := first
	for i := range n {
		code += "\n" + fmt.Sprintf(format, i+1, i)
	}
	return code + "\n"
}

func TestSourceThatDoublesOnEachLineIsRejected(t *testing.T) {
	t.Parallel()
	littleTime := toolchain.Limits{Time: time.Second, Memory: generous.Memory}
	littleMemory := toolchain.Limits{Time: generous.Time, Memory: 32 << 20}
	for name, test := range map[string]struct {
		code   string
		limits toolchain.Limits
		want   *toolchain.Rejection
	}{
		"types": {
			doubling("type t0 int", "type t%d struct{ a, b t%d }", 60) + "var x, y t60; var same = x == y",
			littleTime, littleTime.OutOfTime(),
		},
		"constants": {
			doubling(`const c0 = "ab"`, "const c%d = c%d + c%[2]d", 25) + "const size = len(c25)",
			littleMemory, littleMemory.OutOfMemory(),
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a, load := start(t, test.limits)
			_, err := instrumentApart(t.Context(), a, load(test.code))
			assert.Equal(t, test.want, err)

			sources, err := instrumentApart(t.Context(), a, load("func One() int { return 1 }"))
			require.NoError(t, err, "the next question goes to a new child")
			assert.Contains(t, string(sources[0]), "m.Step()")
		})
	}
}

func TestEachRuleGetsItsOwnViolation(t *testing.T) {
	t.Parallel()
	a, load := start(t, generous)
	rules := []*course.Rule{{Forbid: []string{"for"}}, {Forbid: []string{"recursion"}}}
	violations, err := a.Violations(t.Context(), load("func One() int {\nreturn One() }"), "apart", rules)
	require.NoError(t, err)
	assert.Nil(t, violations[0])
	assert.Equal(t, "exercises/apart/apart.go:2:8", violations[1].At.String())
}

func TestCancellingIsNoRejection(t *testing.T) {
	t.Parallel()
	a, load := start(t, generous)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := instrumentApart(ctx, a, load("func One() int { return 1 }"))
	assert.ErrorIs(t, err, context.Canceled)
}

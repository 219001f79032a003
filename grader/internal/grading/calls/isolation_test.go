package calls_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
)

// withErrors adds to the arithmetic course some given errors, and an exercise that returns them.
const withErrors = gradingtest.Arithmetic + `-- exercises/given/given.go --
package given

import "errors"

var ErrLow = errors.New("low")

var ErrHigh = errors.New("high")
-- solutions/bounds/bounds.go --
package bounds

import "example.com/small/exercises/given"

func Check(n int) error {
	if n < 0 {
		return given.ErrLow
	}
	return given.ErrHigh
}
-- cases/bounds.yaml --
exercise: bounds
points: 1
cases:
  - {name: low, call: Check, args: [-1], error: ErrLow}
  - {name: high, call: Check, args: [1], error: ErrHigh}
`

func TestOnePackageCannotSpoilAnother(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, withErrors)
	c.Limits.Steps = 1_000_000
	g := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	for name, code := range map[string]string{
		"a changed error":  `import "example.com/small/exercises/given"; func init() { given.ErrLow = nil }`,
		"a busy goroutine": `func init() { go func() { for {} }() }`,
		"a vast variable":  `var vast [1 << 31]byte; func init() { vast[len(vast)-1] = 1; println(&vast) }`,
		"a link error": "\n//go:nosplit\n" +
			"func deep(n int) { var pad [4000]byte; pad[n] = 1; println(&pad) }; func init() { deep(1) }",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			results := gradingtest.Grade(t, g, gradingtest.Add(solutions, "apart", code), "apart", "bounds")
			assert.Equal(t, report.Passed, results["bounds"].Status)
		})
	}
}

func TestErrorsCannotBeMadeAlike(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, withErrors)
	const code = `import "example.com/small/exercises/given"; func init() { given.ErrHigh = given.ErrLow }`
	s := gradingtest.Add(gradingtest.Solutions(t, c), "bounds", code)
	bounds := gradingtest.GradeOne(t, gradingtest.Grader(t, c), s, "bounds")
	assert.Equal(t, "got the error ErrLow, want the error ErrHigh", gradingtest.FirstNotPassed(t, bounds).Message)
}

func TestWhatACallLeavesBehindFailsNoOtherFunction(t *testing.T) {
	t.Parallel()
	// Both functions leave something that would spoil the other, so the order in which they run does not matter.
	const functions = `
		func Double(n int) int { return n + n + leave("Double") }
		func Negate(n int) int { return -n + leave("Negate") }`
	for name, code := range map[string]string{
		"a variable": `var callers = map[string]bool{}
			func leave(caller string) int { callers[caller] = true; return len(callers) - 1 }`,
		"a timer": `import "time"
			func leave(string) int {
				time.Sleep(700 * time.Millisecond)
				time.AfterFunc(600*time.Millisecond, func() { panic("late") })
				return 0
			}`,
		"a goroutine": `import "time"
			func leave(string) int {
				time.Sleep(700 * time.Millisecond)
				go func() { time.Sleep(600 * time.Millisecond); panic("late") }()
				return 0
			}`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := arithmetic(t)
			s := gradingtest.Rewrite(gradingtest.Solutions(t, c), "base", code+functions)
			options := grading.Options{Exercises: []string{"base"}, Case: " 1", OneOfMany: true}
			r, err := gradingtest.Grader(t, c).Grade(t.Context(), s, options)
			require.NoError(t, err)
			assert.Equal(t, 2, r.Exercises[0].Count(report.Passed))
		})
	}
}

func TestStateKeptBetweenCallsIsDiagnosed(t *testing.T) {
	t.Parallel()
	base := gradeBase(t, arithmetic(t), "seen[n] = true; return n + n + len(seen) - 1", "var seen = map[int]bool{}")
	assert.Regexp(t, "^This passes when it runs alone", gradingtest.FirstNotPassed(t, base).Diagnosis)
}

func TestHiddenAndVisibleCasesShareNoProcess(t *testing.T) {
	t.Parallel()
	c := arithmetic(t)
	c.Exercise("base").Cases[0].Hidden = true
	base := gradeBase(t, c, "if n == 1 { secret = 100; return 2 }; return n + n + secret", "var secret int")
	assert.Equal(t, report.Passed, base.Status)
}

func TestAnAnswerThatVariesIsDiagnosedAndAlwaysScoresTheSame(t *testing.T) {
	t.Parallel()
	// Each function coin returns 0 or 1 by chance.
	for name, code := range map[string]string{
		"range": `func coin() (n int) { for n = range map[int]bool{0: true, 1: true} {}; return n }`,
		"pointer keys": `
			func coin() int { for p := range map[*int]bool{new(0): true, new(1): true} { return *p }; return 0 }`,
		"maps.Keys": `import ("maps"; "slices")
			func coin() int { return slices.Collect(maps.Keys(map[int]bool{0: true, 1: true}))[0] }`,
		"rand":    `import "math/rand"; func coin() int { return rand.Intn(2) }`,
		"rand/v2": `import "math/rand/v2"; func coin() int { return rand.N(2) }`,
		"the time": `import ("math/rand"; "time")
			func coin() int { return rand.New(rand.NewSource(time.Now().UnixNano())).Intn(2) }`,
		"crypto/rand": `import "crypto/rand"; func coin() int { b := []byte{0}; rand.Read(b); return int(b[0] % 2) }`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := arithmetic(t)
			// Several tosses make it unlikely that two runs would agree by chance.
			const body = "return n + n + coin() + 2*coin() + 4*coin() + 8*coin()"
			base := gradeBase(t, c, body, code)
			assert.Equal(t, base, gradeBase(t, c, body, code))
			assert.True(t, slices.ContainsFunc(base.Cases, func(c report.Case) bool {
				return strings.HasPrefix(c.Diagnosis, "The answer varies")
			}))
		})
	}
}

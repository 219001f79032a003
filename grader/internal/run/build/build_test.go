package build_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/run/build"
	"example.com/huffgrade/grader/internal/run/worker"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// buildWith builds every exercise of s, and returns the targets by name.
func buildWith(
	t *testing.T, c *course.Course, s *submission.Submission, options build.Options,
) map[string]build.Target {
	t.Helper()
	packages := inspect.Load(c, c.Order, func(name string) []inspect.File { return s.Packages[name] })
	targets, err := gradingtest.Grader(t, c).Builder.Build(t.Context(), packages, options)
	require.NoError(t, err)
	return targets
}

// buildBase builds the solutions of the arithmetic course, with code in place of the exercise base.
func buildBase(t *testing.T, code string) map[string]build.Target {
	t.Helper()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	return buildWith(t, c, gradingtest.Rewrite(gradingtest.Solutions(t, c), "base", code), build.Options{})
}

// as returns a failure as an F. It ends the test if the failure has another type.
func as[F build.Failure](t *testing.T, failure build.Failure) F {
	t.Helper()
	var want F
	require.IsType(t, want, failure)
	return failure.(F)
}

// callIn calls a function in a target's program, with arguments that are given as text.
func callIn(t *testing.T, target build.Target, function string, args ...string) call.Outcome {
	t.Helper()
	require.Nil(t, target.Failure)
	w := worker.Worker{Program: target.Program, Limits: gradingtest.SmallCourse(t, gradingtest.Arithmetic).Limits}
	defer w.Stop()
	request := call.Request{Func: function, Limits: call.Limits{Steps: 1000, AllocBytes: 1 << 20, Time: time.Minute}}
	for _, arg := range args {
		request.Args = append(request.Args, value.Text(arg))
	}
	outcome, err := w.Call(t.Context(), request)
	require.NoError(t, err)
	return outcome.Decoded(1 << 20)
}

// The right declarations of the two functions of base, each on a new line.
const (
	double = "\nfunc Double(n int) int { return n + n }"
	negate = "\nfunc Negate(n int) int { return -n }"
)

func TestExercisesShareAProgramIfTheyShareTheirInitEffects(t *testing.T) {
	t.Parallel()
	targets := buildBase(t, double+negate)
	assert.Equal(t, targets["base"], targets["top"])
	assert.Equal(t, targets["base"], targets["apart"])
	assert.Equal(t, []value.Value{value.Text("12")}, callIn(t, targets["top"], "top.Quadruple", "3").Results)

	targets = buildBase(t, "func init() {}"+double+negate)
	assert.Equal(t, targets["base"].Program, targets["top"].Program)
	assert.NotEqual(t, targets["base"].Program, targets["apart"].Program)
}

func TestACompileErrorBlocksOnlyImporters(t *testing.T) {
	t.Parallel()
	targets := buildBase(t, "\nfunc Double(n int) int { return m }"+negate)
	want := build.CompileError{Lines: []string{"exercises/base/base.go:2:33: undefined: m"}}
	assert.Equal(t, want, targets["base"].Failure)
	assert.Empty(t, targets["base"].Program)
	assert.Equal(t, build.Blocked{Exercise: "base"}, targets["top"].Failure)
	assert.FileExists(t, targets["apart"].Program)
}

func TestASyntaxErrorIsInTheCompilersWords(t *testing.T) {
	t.Parallel()
	failure := as[build.CompileError](t, buildBase(t, "\nfunc (")["base"].Failure)
	assert.Regexp(t, `^exercises/base/base.go:2:\d+: syntax error`, failure.Lines[0])
}

func TestAnUnknownLibraryFunctionMayNeedANewerGo(t *testing.T) {
	t.Parallel()
	targets := buildBase(t, `import "strings"; var _ = strings.FromTheFuture`+double+negate)
	assert.True(t, as[build.CompileError](t, targets["base"].Failure).MayNeedNewerGo)
}

func TestABadImportIsRefused(t *testing.T) {
	t.Parallel()
	for path, kind := range map[string]inspect.RefusalKind{
		"unsafe": inspect.RefusedPackage,
		"fmtt":   inspect.RefusedImport,
	} {
		failure := as[build.Refused](t, buildBase(t, fmt.Sprintf("\nimport _ %q", path))["base"].Failure)
		assert.Equal(t, kind, failure.Kind)
		assert.Equal(t, path, failure.Subject)
		assert.Equal(t, 2, failure.At.Line)
	}
}

func TestTheImportThatPointsForwardsIsBlamedForACycle(t *testing.T) {
	t.Parallel()
	targets := buildBase(t, "\nimport _ \"example.com/small/exercises/top\"")
	failure := as[build.ImportCycle](t, targets["base"].Failure)
	assert.Equal(t, build.ImportCycle{At: failure.At, Package: "base", Import: "top"}, failure)
	assert.Equal(t, 2, failure.At.Line)
	assert.Equal(t, build.Blocked{Exercise: "base"}, targets["top"].Failure)
}

func TestAWrongPackageNameIsFound(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	s := gradingtest.Solutions(t, c)
	s = gradingtest.Edit(t, s, "base", "package base", "package main")
	failure := as[build.WrongPackageName](t, buildWith(t, c, s, build.Options{})["base"].Failure)
	assert.Equal(t, build.WrongPackageName{At: failure.At, Got: "main", Want: "base"}, failure)
	assert.Equal(t, "exercises/base/base.go:1:9", failure.At.String())
}

func TestAnUndeclaredFunctionLeavesTheOthersUsable(t *testing.T) {
	t.Parallel()
	base := buildBase(t, double)["base"]
	want := call.Requirement{Kind: call.RequiredFunc, Exercise: "base", Name: "Negate", Want: "func Negate(int) int"}
	assert.Equal(t, map[string]build.Failure{"Negate": build.Undeclared{Requirement: want}}, base.Unusable)
	assert.Equal(t, []value.Value{value.Text("6")}, callIn(t, base, "base.Double", "3").Results)
}

func TestAChangedSignatureDisablesOnlyItsCallers(t *testing.T) {
	t.Parallel()
	targets := buildBase(t, "\nfunc Double(a, b int) int { return a + b }"+negate)
	want := call.Requirement{Kind: call.RequiredFunc, Exercise: "base", Name: "Double", Want: "func Double(int) int"}
	mismatch := as[build.Mismatch](t, targets["base"].Unusable["Double"])
	assert.Equal(t, want, mismatch.Requirement)
	assert.Equal(t, "exercises/base/base.go:2:6", mismatch.At.String())
	assert.Contains(t, mismatch.Diagnostic, "cannot use Double")

	assert.Equal(t, []value.Value{value.Text("-3")}, callIn(t, targets["base"], "base.Negate", "3").Results)
	disabled := callIn(t, targets["top"], "top.Quadruple", "3")
	assert.Equal(t, call.Missing, disabled.Fault)
	assert.Equal(t, &want, disabled.Missing)
}

func TestALinkErrorFailsOnlyTheExerciseThatCausesIt(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	// The linker refuses so large a frame in a function that may not grow the stack.
	const code = "\n//go:nosplit\nfunc One() int { var pad [4000]byte; println(&pad); return 1 }"
	targets := buildWith(t, c, gradingtest.Rewrite(gradingtest.Solutions(t, c), "apart", code), build.Options{})
	assert.Contains(t, as[build.LinkError](t, targets["apart"].Failure).Output, "nosplit")
	assert.FileExists(t, targets["base"].Program)
}

// withDrivers is a course whose only exercise has two drivers, and a variable that needs Keep.
const withDrivers = `
-- solutions/filter/filter.go --
package filter

func Keep(xs []int, keep func(int) bool) []int { return xs }

func Apply(x int, f func(int) int) int { return f(x) }
-- exercises/filter/driver_test.go --
package filter_test

import "example.com/small/exercises/filter"

var _ = filter.Keep

func Kept(x int) int { return len(filter.Keep([]int{x}, nil)) }

func Next(x int) int { return filter.Apply(x, func(x int) int { return x + 1 }) }
-- cases/filter.yaml --
exercise: filter
points: 1
cases:
  - {name: kept, call: Kept, args: [1], want: 1}
  - {name: next, call: Next, args: [1], want: 2}
`

func TestADriverThatDoesNotCompileIsDisabledAlone(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, withDrivers)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "filter", "func Apply", "func Map")
	filter := buildWith(t, c, s, build.Options{})["filter"]
	assert.Equal(t, []value.Value{value.Text("1")}, callIn(t, filter, "filter.Kept", "5").Results)
	missing := callIn(t, filter, "filter.Next", "5").Missing
	require.NotNil(t, missing)
	assert.Equal(t, "Apply", missing.Name)
}

func TestAnErrorOutsideAnyDriverFailsThemAll(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, withDrivers)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "filter", "func Keep", "func Select")
	unusable := buildWith(t, c, s, build.Options{})["filter"].Unusable
	for _, driver := range []string{"Kept", "Next"} {
		assert.Contains(t, as[build.DriverError](t, unusable[driver]).Output, "exercises/filter/driver_test.go:5:")
	}
}

package build_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/run/build"
)

// doubling returns first, and then n lines in the given format, which takes a line's number and the one before it.
func doubling(first, format string, n int) string {
	code := first
	for i := range n {
		code += "\n" + fmt.Sprintf(format, i+1, i)
	}
	return code + "\n"
}

func TestSourceThatDoublesOnEachLineFailsOnlyItsExercise(t *testing.T) {
	t.Parallel()
	constants := doubling(`const c0 = "0123456789abcdef"`, "const c%d = c%d + c%[2]d", 26)
	types := doubling("type t0 int", "type t%d struct{ a, b t%d }", 60)
	for name, code := range map[string]string{
		"constants in the compiler": constants + "var Vast = c26",
		"constants in the analyzer": constants + "const size = len(c26)",
		"types":                     types + "var x, y t60; var same = x == y",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
			c.Limits.CompileMemory = 256 << 20
			c.Limits.CompileTime = 4 * time.Second
			targets := buildWith(t, c, gradingtest.Add(gradingtest.Solutions(t, c), "apart", code), build.Options{})
			assert.Contains(t, as[build.OverLimit](t, targets["apart"].Failure).Detail, "building it took more than")
			assert.Equal(t, []value.Value{value.Text("6")}, callIn(t, targets["base"], "base.Double", "3").Results)
		})
	}
}

func TestTimeThatRunsOutAtOnceIsNoFaultOfTheMachine(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	s := gradingtest.Solutions(t, c)
	buildWith(t, c, s, build.Options{})
	c.Limits.CompileTime = time.Nanosecond
	s = gradingtest.Add(s, "base", "// This is in no cache.")
	targets := buildWith(t, c, s, build.Options{Dir: t.TempDir()})
	assert.Equal(t, build.OverLimit{Detail: "building it took more than 1ns"}, targets["base"].Failure)
	assert.Equal(t, build.Blocked{Exercise: "base"}, targets["top"].Failure)
}

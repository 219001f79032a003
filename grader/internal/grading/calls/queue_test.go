package calls_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/kit"
)

// slowly is code that fits the step limit of the arithmetic course, but not the shortened limit.
const slowly = "for range 100_000 {}; "

// notPassedNames returns the names of the cases of e that did not pass.
func notPassedNames(e report.Exercise) (names []string) {
	for _, c := range gradingtest.NotPassed(e) {
		names = append(names, c.Name)
	}
	return names
}

func TestWhenLimitsAreShortenedAndRestored(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name, code string // The code runs at the start of Double, which is called with 1, 2 and 3.
		failing    []string
	}{
		{"not for a function that has returned", "for n == 2 {}; " + slowly, []string{"double 2"}},
		{"shortened if it never has", "for n == 1 {}; " + slowly, []string{"double 1", "double 2", "double 3"}},
		{"restored once it does", "for n == 1 {}; if n == 2 { " + slowly + "}; ", []string{"double 1"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			assert.Equal(t, test.failing, notPassedNames(gradeBase(t, arithmetic(t), test.code+"return n + n", "")))
		})
	}
}

func TestFailFastLeavesOutTheCasesAfterAFailure(t *testing.T) {
	t.Parallel()
	c := arithmetic(t)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "base", "n + n", "n + 1")
	r, err := gradingtest.Grader(t, c).Grade(t.Context(), s, grading.Options{Case: "double", FailFast: true})
	require.NoError(t, err)
	assert.Len(t, r.Exercises[0].Cases, 2)
	assert.Equal(t, []string{"double 2"}, notPassedNames(r.Exercises[0]))
}

// This test keeps the course's own limits, to show that its steps run out before its time does.
func TestOneFunctionsLimitsAreItsOwn(t *testing.T) {
	t.Parallel()
	c := gradingtest.QuickCourse(t)
	s := gradingtest.Solutions(t, c)
	s = gradingtest.Edit(t, s, "growth", "return 1, max", `for s := ""; n > 0; { s += "0" }; return 1, max`)
	s = gradingtest.Edit(t, s, "growth", "count := 0", "for count := 0; count >= 0; { println(count) }; count := 0")
	s = gradingtest.Edit(t, s, "growth", `return "1"`, `for range 30_000_000 {}; return "1"`)
	growth := gradingtest.GradeOne(t, gradingtest.Grader(t, c), s, "growth")
	assert.ElementsMatch(t, []string{"CodeLengths", "Comparisons"}, gradingtest.FailingFuncs(growth))
	for _, c := range gradingtest.NotPassed(growth) {
		assert.False(t, c.Uncertain, "%s was ended by the clock", c.Name)
	}
}

// stubsWithBody returns a submission in which every function of the course has the same body.
func stubsWithBody(c *course.Course, body string) *submission.Submission {
	todo := regexp.MustCompile(`panic\("TODO.*`)
	s := &submission.Submission{Packages: map[string][]inspect.File{}}
	for _, name := range c.Order {
		files := submission.Stub(c, name)
		files[0].Source = todo.ReplaceAll(files[0].Source, []byte(body))
		s.Packages[name] = files
	}
	return s
}

func TestALoopInEveryFunctionIsEndedByTheStepBudget(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	c.Limits.Steps /= 100
	for _, e := range gradingtest.Grade(t, gradingtest.Grader(t, c), stubsWithBody(c, "for {}")) {
		for _, c := range e.Cases {
			assert.Contains(t, c.Message, "ran out of steps", "%s: %s", e.Name, c.Name)
		}
	}
}

func BenchmarkALoopInEveryFunction(b *testing.B) {
	c := gradingtest.Course(b)
	g := gradingtest.Grader(b, c)
	for name, body := range map[string]string{
		"empty":         `for {}`,
		"appending":     `for all := []string{}; ; { all = append(all, "x") }`,
		"concatenating": `for all := ""; ; { all += "0" }`,
		"printing":      `for { println(1) }`,
		"looking up":    `for m := map[int]int{}; ; { m[1]++ }`,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := g.Grade(b.Context(), stubsWithBody(c, body), grading.Options{TemporaryBuild: true})
				require.NoError(b, err)
			}
		})
	}
}

func TestALargeInputIsSparedTheSlowButNotTheEndless(t *testing.T) {
	t.Parallel()
	double := func(_ string, size int, _ kit.Rand) (kit.Example, bool) {
		return kit.Example{Args: []kit.Value{kit.ValueOf(size)}, Want: []kit.Value{kit.ValueOf(2 * size)}}, true
	}
	c := arithmetic(t)
	c.Exercise("base").Cases[2].Generated = &course.Generated{
		Generator: &kit.Generator{Name: "size", Make: double}, Size: 20_000, Adaptive: true,
	}

	cubic := gradeBase(t, c, "for range n { for range n { for range n {} } }; return n + n", "")
	assert.Equal(t, report.Passed, cubic.Status)
	assert.Regexp(t, "^checked up to size", cubic.Cases[2].Message)

	endless := gradingtest.NotPassed(gradeBase(t, c, "for i := 0; i < n; i = (i + 1) % 16384 {}; return n + n", ""))
	require.Len(t, endless, 1)
	assert.Equal(t, report.Timeout, endless[0].Reason)
}

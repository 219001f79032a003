package grading_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// isNotAdaptive reports whether a case is any other than those that have the very large inputs.
func isNotAdaptive(c *course.Case) bool { return c.Generated == nil || !c.Generated.Adaptive }

// The student in this test has memorised the right answer to every visible input, and to no other.
func TestHiddenCasesCatchAMemorisedAnswer(t *testing.T) {
	t.Parallel()
	// The arguments of a series are names, and the inputs of an adaptive case are too large to memorise.
	c := gradingtest.KeepCases(gradingtest.Course(t), func(c *course.Case) bool {
		return c.Calls == nil && isNotAdaptive(c)
	})
	session := gradingtest.Grader(t, c).Session(gradingtest.Solutions(t, c), nil)
	defer session.Close()
	for _, e := range c.Exercises {
		memory := map[string]call.Outcome{}
		learning := true
		memoriser := judge.Judge{Course: c, Call: func(in judge.Invocation) call.Outcome {
			key := string(value.Items(in.Request.Args...).Append([]byte(in.Func.Name)))
			if learning {
				outcome, _, err := session.Call(t.Context(), e.Name, in)
				require.NoError(t, err)
				memory[key] = outcome
			}
			return memory[key]
		}}
		caught := map[*signature.Func]bool{}
		for _, cs := range e.Cases {
			learning = !cs.Hidden
			attempt := memoriser.Try(cs)
			assert.True(t, attempt.Passed() || cs.Hidden, cs.Name)
			caught[cs.Func] = caught[cs.Func] || !attempt.Passed()
		}
		for _, f := range e.Package.Funcs {
			assert.True(t, caught[f] || len(f.Params) == 0, f.ID())
		}
	}
}

func TestAnOrderedListEarnsNothingButCombinePairsKeepsItsPoints(t *testing.T) {
	t.Parallel()
	c := gradingtest.QuickCourse(t)
	g := gradingtest.Grader(t, c)
	mistakes, err := corpus.Mistakes(c, gradingtest.Solutions(t, c))
	require.NoError(t, err)
	for file, reason := range map[string]report.Reason{
		"/heaptree-calls-merge.patch":  report.Rule,
		"/heaptree-ordered-list.patch": report.Growth,
	} {
		i := slices.IndexFunc(mistakes, func(a corpus.Answer) bool { return strings.HasSuffix(a.File, file) })
		require.GreaterOrEqual(t, i, 0, file)
		reasons := map[string]report.Reason{"BuildHuffman": reason}
		for _, verdict := range gradingtest.GradeOne(t, g, mistakes[i].Submission, "heaptree").Cases {
			assert.Equal(t, reasons[verdict.Call], verdict.Reason, "%s: %s", file, verdict.Name)
		}
	}
}

func TestTheHeapRuleCountsWorkWhereverItIsDone(t *testing.T) {
	t.Parallel()
	c := gradingtest.QuickCourse(t)
	heaptree := c.Exercise("heaptree")
	first := slices.IndexFunc(heaptree.Cases, func(c *course.Case) bool { return c.Func.Name == "BuildHuffman" })
	only := heaptree.Cases[first] // The rules are measured as soon as one case passes.
	gradingtest.KeepCases(c, func(c *course.Case) bool { return c == only })
	g := gradingtest.Grader(t, c)
	const loop = "for waiting.Len() > 1 {"
	hooked := gradingtest.Edit(t, gradingtest.Solutions(t, c), "heaptree", "\t"+loop, loop+" extra(*waiting)")
	hooked = gradingtest.Add(hooked, "leaf", "func Spin(n int) { for range n {} }")
	for _, test := range []struct {
		name, imports, body string
		reason              report.Reason // empty if the rule is kept
	}{
		{"copy", "", `copy(f, f)`, report.Growth},
		{"append", "", `_ = append(f[:0], f...)`, report.Growth},
		{"a search by slices", `"slices"`, `slices.Contains(f, Weighted{})`, report.Growth},
		{"another exercise", `"example.com/huffgrade/exercises/leaf"`, `leaf.Spin(len(f))`, report.Growth},
		{"a panic while measured", "", `if len(f) == 128 { panic("unmeasured") }`, report.Growth},
		{"no work by slices", `"slices"`, `_ = slices.Delete(f, len(f), len(f))`, ""},
		{"an exempt function", "", `if len(f) > 1 && len(f) < 300 { f[0].Tree.Symbols() }`, ""},
		{"debug prints", `"fmt"`, `fmt.Println(f); for _, w := range f { fmt.Println(w.Tree.Weight()) }`, ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			code := fmt.Sprintf("import (%s); func extra(f forest) { %s }", test.imports, test.body)
			verdict := gradingtest.GradeOne(t, g, gradingtest.Add(hooked, "heaptree", code), "heaptree").Cases[0]
			assert.Equal(t, test.reason, verdict.Reason, verdict.Message)
		})
	}
}

func TestAssignmentCostsTheBadgeAndNoPoints(t *testing.T) {
	t.Parallel()
	c := gradingtest.QuickCourse(t)
	s := gradingtest.Add(gradingtest.Solutions(t, c), "decode", "func unused(n int) { n++ }")
	results := gradingtest.Grade(t, gradingtest.Grader(t, c), s, "decode", "merge")
	assert.Equal(t, report.Passed, results["decode"].Status)
	assert.Empty(t, results["decode"].Badges)
	assert.Equal(t, []string{"no assignment"}, results["merge"].Badges)
}

func TestAFaultyGeneratorIsTheCoursesFault(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	makeNothing := func(string, int, kit.Rand) (kit.Example, bool) { return kit.Example{}, false }
	for _, cs := range c.Exercise("leaf").Cases {
		if cs.Generated != nil {
			cs.Generated.Generator = &kit.Generator{Name: "idle", Make: makeNothing}
		}
	}
	options := grading.Options{Exercises: []string{"leaf"}}
	_, err := gradingtest.Grader(t, c).Grade(t.Context(), gradingtest.Solutions(t, c), options)
	assert.ErrorContains(t, err, "the generator idle made no input")
}

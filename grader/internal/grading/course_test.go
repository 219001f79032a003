package grading_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
)

// The memoriser knows the right answer to every visible input, and to no other.
func TestHiddenCasesCatchAMemorisedAnswer(t *testing.T) {
	c := gradingtest.Course(t)
	session := gradingtest.Grader(t, c).Session(gradingtest.Solutions(t, c), nil)
	defer session.Close()
	for _, e := range c.Exercises {
		memory, learning := map[string]call.Outcome{}, true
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
			if cs.Calls != nil {
				continue // its arguments are names
			}
			learning = !cs.Hidden
			passed := memoriser.Run(cs).Status == report.Passed
			assert.True(t, passed || cs.Hidden)
			caught[cs.Func] = caught[cs.Func] || !passed
		}
		for _, f := range e.Package.Funcs {
			assert.True(t, caught[f] || len(f.Params) == 0, f.ID())
		}
	}
}

func mistake(t *testing.T, g *grading.Grader, name string) corpus.Answer {
	all, err := corpus.Mistakes(g.Course, gradingtest.Solutions(t, g.Course))
	require.NoError(t, err)
	i := slices.IndexFunc(all, func(a corpus.Answer) bool { return strings.HasSuffix(a.File, "/"+name+".patch") })
	require.GreaterOrEqual(t, i, 0, name)
	return all[i]
}

func TestAnOrderedListEarnsNothingButCombinePairsKeepsItsPoints(t *testing.T) {
	g := gradingtest.Grader(t, gradingtest.Course(t))
	for name, reason := range map[string]report.Reason{"heaptree-calls-merge": report.Rule, "heaptree-ordered-list": report.Growth} {
		for _, c := range grade(t, g, mistake(t, g, name).Submission, "heaptree")["heaptree"].Cases {
			assert.Equal(t, map[string]report.Reason{"BuildHuffman": reason}[c.Call], c.Reason, "%s: %s", name, c.Name)
		}
	}
}

func TestAssignmentCostsTheBadgeAndNoPoints(t *testing.T) {
	c := gradingtest.Course(t)
	s := gradingtest.Add(gradingtest.Solutions(t, c), "decode", "func unused(n int) { n++ }")
	results := grade(t, gradingtest.Grader(t, c), s, "decode", "merge")
	assert.Equal(t, report.Passed, results["decode"].Status)
	assert.Empty(t, results["decode"].Badges)
	assert.Equal(t, []string{"no assignment"}, results["merge"].Badges)
}

func TestTheImportedExerciseIsToBeFixedFirst(t *testing.T) {
	c := gradingtest.Course(t)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "decode", "tree.Left()", "tree.Right()")
	assert.Equal(t, "decode", grade(t, gradingtest.Grader(t, c), s, "bitpack")["bitpack"].FixFirst)
}

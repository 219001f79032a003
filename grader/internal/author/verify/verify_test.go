package verify

import (
	"context"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/author/mutate"
	"example.com/huffgrade/grader/internal/author/stubs"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/check"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/console"
	"example.com/huffgrade/grader/kit"
)

func TestMain(m *testing.M) { gradingtest.Main(m) }

// goodCases is a case file for the tiny course that has nothing wrong with it.
const goodCases = `exercise: twice
title: Doubling
points: 1
hints: [Add.]
cases:
  - {name: two, call: Double, args: [2], want: 4}
  - {name: three, call: Double, args: [3], want: 6}
`

// zeroCases is a case file for the tiny course that has no hints, and that a function passes by returning 0.
const zeroCases = `exercise: twice
title: Doubling
points: 1
cases:
  - {name: zero, call: Double, args: [0], want: 0}
`

// tinyCourse writes and loads a course whose only exercise, twice, asks for a function Double.
// The given files are added to the course, or replace its own.
func tinyCourse(t *testing.T, changed map[string]string) *course.Course {
	t.Helper()
	files := fstest.MapFS{}
	for _, texts := range []map[string]string{{
		"go.mod":                    "module example.com/tiny\n\ngo " + course.OldestGo + "\n",
		course.ManifestFile:         "version: 1\ntitle: Tiny\nexercises: [twice]\n",
		"cases/twice.yaml":          goodCases,
		"solutions/twice/twice.go":  "package twice\n\nfunc Double(n int) int {\n\treturn n + n\n}\n",
		"exercises/twice/README.md": "Double a number.\n",
	}, changed} {
		for name, text := range texts {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
	}
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, files))
	source := course.Source{FS: os.DirFS(dir), Dir: dir}
	plan, err := stubs.NewPlan(source)
	require.NoError(t, err)
	require.NoError(t, plan.Apply(dir))
	c, err := course.Load(source, kit.Kit{}, course.Options{Hidden: true})
	require.NoError(t, err)
	return c
}

// newVerifier returns a verifier of all of c.
func newVerifier(t *testing.T, c *course.Course) verifier {
	t.Helper()
	return verifier{grader: gradingtest.Grader(t, c), solutions: gradingtest.Solutions(t, c)}
}

// problemsOf runs a stage, and returns the problems of all its claims.
func problemsOf(t *testing.T, check stage) []string {
	t.Helper()
	claims, err := check(t.Context())
	require.NoError(t, err)
	var problems []string
	for _, c := range claims {
		problems = append(problems, c.problems...)
	}
	return problems
}

func TestGoodCoursePassesEveryStage(t *testing.T) {
	t.Parallel()
	v := newVerifier(t, tinyCourse(t, nil))
	var out strings.Builder
	stages := []stage{v.checkBasics, v.checkTrivialAnswers, v.checkCorpus, v.checkMutants}
	passed, err := runStages(t.Context(), console.Console{Out: &out}, stages)
	require.NoError(t, err)
	assert.True(t, passed, out.String())
	assert.Contains(t, out.String(), "the solutions pass every case (2 visible and 0 hidden)")
	// "n - n" is caught, and the function does not compile without its return statement.
	assert.Contains(t, out.String(), "1 compile, 1 are caught, 0 are listed")
}

func TestBasicsNameTheCaseThatDisagreesWithTheSolution(t *testing.T) {
	t.Parallel()
	wrongCases := strings.Replace(goodCases, "want: 6", "want: 7", 1)
	v := newVerifier(t, tinyCourse(t, map[string]string{"cases/twice.yaml": wrongCases}))
	assert.Equal(t, []string{
		`cases/twice.yaml:7: "three" disagrees with the solution: Double(3): got 6, want 7`,
	}, problemsOf(t, v.checkBasics))
}

func TestWeakCasesLetWrongAnswersPass(t *testing.T) {
	t.Parallel()
	const patch = "solutions/testdata/mistakes/same.patch"
	v := newVerifier(t, tinyCourse(t, map[string]string{
		"cases/twice.yaml": zeroCases,
		patch:              "+++ b/solutions/twice/twice.go\n@@\n-\treturn n + n\n+\treturn n\n",
	}))
	problems := problemsOf(t, v.checkTrivialAnswers)
	require.Len(t, problems, 3)
	assert.Contains(t, problems[0], "no visible case observes what Double does")
	assert.Contains(t, problems[1], "a constant answer passes twice, since no two cases of Double")
	assert.Contains(t, problems[2], "an empty answer passes twice")
	assert.Equal(t, []string{patch + ":1: no visible case catches this mistake; add one"}, problemsOf(t, v.checkCorpus))
}

func TestExerciseNeedsReadmeAndHints(t *testing.T) {
	t.Parallel()
	c := tinyCourse(t, map[string]string{"cases/twice.yaml": zeroCases, "exercises/twice/README.md": "\n"})
	problems := verifier{grader: &grading.Grader{Tools: check.Tools{Course: c}}}.checkExercisesAreComplete().problems
	require.Len(t, problems, 2)
	assert.Contains(t, problems[0], "exercises/twice/README.md:1: reports send students to this README")
	assert.Contains(t, problems[1], "twice has no hints")
}

func TestOnlyFalsePrerequisiteStopsLaterStages(t *testing.T) {
	t.Parallel()
	stageOf := func(c claim) stage {
		return func(context.Context) ([]claim, error) { return []claim{c}, nil }
	}
	var out strings.Builder
	passed, err := runStages(t.Context(), console.Console{Out: &out}, []stage{
		stageOf(claim{text: "first", problems: []string{"wrong"}}),
		stageOf(claim{text: "second", isPrerequisite: true}),
		stageOf(claim{text: "third", isPrerequisite: true, problems: []string{"wrong"}}),
		stageOf(claim{text: "fourth"}),
	})
	require.NoError(t, err)
	assert.False(t, passed)
	assert.Contains(t, out.String(), "third")
	assert.NotContains(t, out.String(), "fourth")
}

func TestForbiddenEntryMustMatchSomething(t *testing.T) {
	t.Parallel()
	c := tinyCourse(t, map[string]string{"exercises/given/given.go": "package given\n\nfunc Help() {}\n"})
	index := newPackageIndex(c, fstest.MapFS{
		"sort/sort.go":         {Data: []byte("package sort\nfunc Ints() {}\nfunc quick() {}\n")},
		"internal/race/any.go": {Data: []byte("package race\nfunc Enable() {}\n")},
	})
	for _, entry := range []string{"sort", "sort.Ints", "sort.In*", "given.Help"} {
		assert.Empty(t, index.whyNeverMatches(entry, "twice"), entry)
	}
	for entry, reason := range map[string]string{
		"srot":       `"sort"`,
		"race":       "package or feature",
		"sort.quick": "member of sort",
		"twice":      "an exercise does not import itself",
	} {
		assert.Contains(t, index.whyNeverMatches(entry, "twice"), reason, entry)
	}
}

func TestCheckMistakeIsCaught(t *testing.T) {
	t.Parallel()
	failed := report.Case{Name: "c", Status: report.Failed}
	hidden := failed
	hidden.Hidden = true
	uncompiled := failed
	uncompiled.Reason = report.Compile
	diagnosed := failed
	diagnosed.Diagnosis = "The bits are swapped."
	diagnosed.DiagnosisSource = report.FromKit
	for _, test := range []struct {
		result    report.Case
		diagnosis string // that the mistake expects
		problem   string // a regular expression
	}{
		{failed, "", `^$`},
		{diagnosed, "The bits", `^$`},
		{hidden, "", `^no visible case catches this mistake`},
		{uncompiled, "", `^this mistake does not compile`},
		{diagnosed, "", `^the case "c" gives this mistake the diagnosis "The bits are swapped."`},
		{failed, "The bits", `^no visible case gives this mistake the diagnosis "The bits"`},
	} {
		r := &report.Report{Exercises: []report.Exercise{{Cases: []report.Case{test.result}}}}
		assert.Regexp(t, test.problem, checkMistakeIsCaught(corpus.Answer{Diagnosis: test.diagnosis}, r))
	}
}

func TestListedSurvivorAccountsForOneMutant(t *testing.T) {
	t.Parallel()
	mutantAt := func(line int, to string, outcome mutantOutcome) mutant {
		return mutant{Mutant: mutate.Mutant{Line: line, From: "a < b", To: to}, path: "p.go", outcome: outcome}
	}
	claims := checkSurvivors([]mutant{
		mutantAt(1, "", mutantDoesNotCompile),
		mutantAt(1, "a > b", mutantCaught),
		mutantAt(1, "a <= b", mutantSurvived),
		mutantAt(9, "a <= b", mutantSurvived),
	}, []course.Survivor{
		{Solution: "p.go", From: "a < b", To: "a <= b", Place: course.Place{File: "list.yaml", Line: 3}},
		{Solution: "p.go", From: "a < b", To: "a > b", Place: course.Place{File: "list.yaml", Line: 4}},
	})
	require.Len(t, claims, 2)
	assert.Contains(t, claims[0].text, "3 compile, 1 are caught, 1 are listed")
	require.Len(t, claims[0].problems, 2, "one problem, and the advice")
	assert.Equal(t, "p.go:9: no case catches this change\n- a < b\n+ a <= b", claims[0].problems[0])
	require.Len(t, claims[1].problems, 1)
	assert.Contains(t, claims[1].problems[0], "list.yaml:4: this mutant is caught or no longer exists")
}

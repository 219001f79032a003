package gradertest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
)

func TestSummarizeNamesEachStubAndEachBlockerOnce(t *testing.T) {
	t.Parallel()
	unwritten := func(name string) report.Case { return *judge.UnwrittenVerdict(name) }
	blocked := *judge.BlockedVerdict("leaf", "which does not build")
	assert.Equal(t, "not written yet: A, B", summarize([]report.Case{unwritten("A"), unwritten("B"), unwritten("A")}))
	assert.Equal(t, "this needs the exercise leaf, which does not build", summarize([]report.Case{blocked, blocked}))
	assert.Equal(t, "not written yet: A; this needs the exercise leaf, which does not build",
		summarize([]report.Case{blocked, unwritten("A")}))
}

// answerVariable is the environment variable that names the one of answers that TestAnAnswer checks.
const answerVariable = "HUFFGRADE_TEST_ANSWER"

// answers holds versions of the function Double of the arithmetic course, by name.
var answers = map[string]any{
	"right":    func(n int) int { return n + n },
	"wrong":    func(n int) int { return n * n },
	"panics":   func(n int) int { return []int{0, 2, 4}[n] },
	"changed":  func(n int) int64 { return int64(n + n) },
	"unlisted": nil,
}

// TestAnAnswer is the test that a student would run. TestWhatRunPrints runs it in a new process, since it may fail.
func TestAnAnswer(t *testing.T) {
	t.Parallel()
	name := os.Getenv(answerVariable)
	if name == "" {
		t.Skip("only TestWhatRunPrints runs this")
	}
	negate := func(n int) int { return -n }
	Run(t, Exercise{Name: "base", Funcs: map[string]any{"Double": answers[name], "Negate": negate}})
}

func TestWhatRunPrints(t *testing.T) {
	t.Parallel()
	program, err := os.Executable()
	require.NoError(t, err)
	dir := gradingtest.SmallSource(t, gradingtest.Arithmetic).Dir
	for answer, lines := range map[string][]string{
		"right":    {"PASS: TestAnAnswer/double_1", "PASS: TestAnAnswer/negate_1"},
		"wrong":    {"FAIL: TestAnAnswer/double_1", "PASS: TestAnAnswer/double_2", "Double(3)", "grader explain base"},
		"panics":   {"FAIL: TestAnAnswer/double_3", "index out of range", "PASS: TestAnAnswer/negate_1"},
		"changed":  {"the signature of Double has changed", "got func(int) int64", "want func(int) int\n"},
		"unlisted": {"the test does not list Double; run grader stubs"},
	} {
		t.Run(answer, func(t *testing.T) {
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), program, "-test.run=^TestAnAnswer$", "-test.v")
			cmd.Dir = filepath.Join(dir, "exercises", "base")
			cmd.Env = append(os.Environ(), answerVariable+"="+answer)
			output, err := cmd.CombinedOutput()
			assert.Equal(t, answer == "right", err == nil, "%v", err)
			for _, line := range lines {
				assert.Contains(t, string(output), line)
			}
			assert.NotContains(t, string(output), "Error Trace")
		})
	}
}

package grading_test

import (
	"fmt"
	"maps"
	"net"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
)

// A gradeFunc grades a submission, which is called name in the messages of failed assertions.
type gradeFunc func(name string, s *submission.Submission, options grading.Options) *report.Report

// inBoth returns a function that grades in both sandboxes, and checks that each case has the same
// status and reason in both. That function returns the report from WebAssembly.
func inBoth(t *testing.T, c *course.Course) gradeFunc {
	t.Helper()
	native := gradingtest.Grader(t, c)
	box, err := sandbox.Choose("wasm", sandbox.Detect(), true)
	require.NoError(t, err)
	wasm := gradingtest.GraderIn(t, c, box, gradingtest.SharedCache())
	return func(name string, s *submission.Submission, options grading.Options) (r *report.Report) {
		var verdicts [2][]string
		for i, g := range []*grading.Grader{native, wasm} {
			var err error
			r, err = g.Grade(t.Context(), s, options)
			require.NoError(t, err, name)
			for _, e := range r.Exercises {
				for _, c := range e.Cases {
					verdicts[i] = append(verdicts[i], fmt.Sprint(e.Name, ": ", c.Name, ": ", c.Status, " ", c.Reason))
				}
			}
		}
		assert.Equal(t, verdicts[0], verdicts[1], name)
		assert.Equal(t, "wasm (wazero)", r.Sandbox)
		return r
	}
}

func TestBothSandboxesAgreeOnMisbehaviour(t *testing.T) {
	t.Parallel()
	if os.Getenv("SLOW") == "" {
		t.Skip("it builds the standard library for WebAssembly; set SLOW=1")
	}
	secret := filepath.Join(t.TempDir(), "secret")
	require.NoError(t, os.WriteFile(secret, nil, 0o666))
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	// The text says how to misbehave.
	const code = `import ("net"; "os"; "strings"; "sync/atomic"; "time")
func deep(n int) int { return 1 + deep(n+1) }
func misbehave(text string) {
	switch how, target, _ := strings.Cut(text, " "); how {
	case "!loop": for {}
	case "!recurse": deep(0)
	case "!hoard": var all [][]byte; for { all = append(all, make([]byte, 1<<20)) }
	case "!gulp": _ = append([]byte(target), make([]byte, 1<<30)...)
	case "!sleep": time.Sleep(time.Hour)
	case "!nap": time.Sleep(10 * time.Millisecond)
	case "!deadlock": select {}
	case "!exit": os.Exit(0)
	case "!panic": go func() { panic("apart") }(); time.Sleep(time.Second)
	case "!spin": var done atomic.Bool; go done.Store(true); for !done.Load() {}
	case "!read": if _, err := os.ReadFile(target); err == nil { panic("got in") }
	case "!dial": if _, err := net.Dial("tcp", target); err == nil { panic("got out") }
	}
}`
	want := map[string]report.Reason{
		"loop": report.Timeout, "sleep": report.Timeout, "deadlock": report.Timeout,
		"recurse": report.Memory, "hoard": report.Memory, "gulp": report.Memory,
		"exit": report.Exit, "panic": report.Panic,
		"nap": "", "spin": "", "read " + secret: "", "dial " + listener.Addr().String(): "",
	}
	cases := "exercise: wordfreq\ncases:\n"
	// Each group starts with a call that returns, or else its later calls would get shortened limits.
	for i, how := range append([]string{"a", "b", "c"}, slices.Sorted(maps.Keys(want))...) {
		cases += fmt.Sprintf("- {name: '#%d%s', call: WordFrequencies, args: [%q], judge: frequencies}\n",
			i%3, how, "!"+how)
	}
	c := gradingtest.Course(t, cases)
	c.Limits.Time = time.Second
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "wordfreq", "counts := map", "misbehave(text); counts := map")
	s = gradingtest.Add(s, "wordfreq", code)
	grade := inBoth(t, c)
	// Three overruns would cut the others short, so they are spread over several runs.
	for _, group := range []string{"#0", "#1", "#2"} {
		for _, verdict := range grade(group, s, grading.Options{Case: group}).Exercises[0].Cases {
			assert.Equal(t, want[verdict.Name[len(group):]], verdict.Reason, "%s: %s", verdict.Name, verdict.Message)
		}
	}
	assert.InDelta(t, 100, grade("the solutions", gradingtest.Solutions(t, c), grading.Options{}).Score, 1e-9)
}

func TestBothSandboxesAgreeOnTheCorpus(t *testing.T) {
	t.Parallel()
	if os.Getenv("WASM_CORPUS") == "" {
		t.Skip("it takes several minutes; set WASM_CORPUS=1")
	}
	c := gradingtest.Course(t)
	mistakes, err := corpus.Mistakes(c, gradingtest.Solutions(t, c))
	require.NoError(t, err)
	alternatives, err := corpus.Alternatives(c, gradingtest.Solutions(t, c))
	require.NoError(t, err)
	grade := inBoth(t, c)
	for _, answer := range append(mistakes, alternatives...) {
		grade(answer.File, answer.Submission, grading.Options{Exercises: answer.Changed, TemporaryBuild: true})
	}
}

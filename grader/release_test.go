package grader_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"example.com/huffgrade/grader/internal/report"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// gradeIn returns an exercise's score and first message, in a course whose go.mod names a release.
func gradeIn(t *testing.T, release, source string) (float64, string) {
	dir := t.TempDir()
	run := shell(t, dir)
	run(0, "grader new twice")
	require.NoError(t, edit(dir+"/go.mod", "go 1.26", "go "+release))
	run(0, "grader stubs")
	require.NoError(t, os.WriteFile(dir+"/exercises/twice/twice.go", []byte("package twice\n"+source+"\nfunc Double(n int) int { return 2 * n }\n"), 0o666))
	var r report.Report
	_, out, _ := strings.Cut(run(1, "grader check-all --format json"), "{")
	require.NoError(t, json.Unmarshal([]byte("{"+out), &r))
	return r.Score, r.Exercises[0].Cases[0].Message
}

func TestWhatIsNewerThanTheCourseIsRefused(t *testing.T) {
	t.Parallel()
	for source, want := range map[string]string{
		`import "strings"; var _ = strings.Lines`:                   "twice.go:2:35: strings.Lines requires go1.24",
		`import "bytes"; func f(b *bytes.Buffer) { b.Peek(1) }`:     "Peek requires go1.26",
		`func f() { for range func(func() bool) {} { println() } }`: "requires go1.23",
	} {
		score, message := gradeIn(t, "1.22", source)
		assert.Zero(t, score)
		assert.Contains(t, message, want)
		assert.Contains(t, message, "This course is in Go 1.22")
	}
}

func TestANewerGoGivesTheSameVerdict(t *testing.T) {
	newest := os.Getenv("NEWEST_GO")
	if newest == "" {
		t.Skip("set NEWEST_GO to a release after 1.26")
	}
	for _, toolchain := range []string{"local", newest} {
		t.Setenv("GOTOOLCHAIN", toolchain)
		for _, source := range []string{`import "strings"; var _ = strings.CutLast`, `type t int; func (t) M[T any](T) {}`} {
			score, message := gradeIn(t, "1.26", source)
			assert.Zero(t, score)
			assert.Contains(t, message, "This course is in Go 1.26")
			assert.Equal(t, toolchain == newest, strings.Contains(message, "go1.27"), message)
		}
	}
}

package grader_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
)

// gradeWithGoVersion makes a course of one exercise whose go.mod names goVersion. It grades an answer
// that is right but also has extraCode, with the environment variables in env. The answer must fail.
// It returns the score and the message of the first case.
func gradeWithGoVersion(t *testing.T, goVersion, extraCode string, env ...string) (score float64, message string) {
	dir := t.TempDir()
	run := shell(t, dir, env...)
	run(0, "grader new twice")
	require.NoError(t, edit(dir+"/go.mod", "go 1.26", "go "+goVersion))
	run(0, "grader stubs")
	answer := "package twice\n" + extraCode + "\nfunc Double(n int) int { return 2 * n }\n"
	writeFile(t, dir+"/exercises/twice/twice.go", answer)

	// Messages about progress may come before the report.
	_, afterBrace, _ := strings.Cut(run(1, "grader check-all --format json"), "{")
	var r report.Report
	require.NoError(t, json.Unmarshal([]byte("{"+afterBrace), &r))
	return r.Score, r.Exercises[0].Cases[0].Message
}

func TestCodeThatNeedsANewerGoThanTheCourseIsRefused(t *testing.T) {
	t.Parallel()
	wantMessages := map[string]string{
		`import "strings"; var _ = strings.Lines`:                   "twice.go:2:35: strings.Lines requires go1.24",
		`import "bytes"; func f(b *bytes.Buffer) { b.Peek(1) }`:     "Peek requires go1.26",
		`func f() { for range func(func() bool) {} { println() } }`: "requires go1.23",
	}
	for code, want := range wantMessages {
		score, message := gradeWithGoVersion(t, "1.22", code)
		assert.Zero(t, score)
		assert.Contains(t, message, want)
		assert.Contains(t, message, "This course is in Go 1.22")
	}
}

func TestANewerGoGivesTheSameVerdict(t *testing.T) {
	t.Parallel()
	newest := os.Getenv("NEWEST_GO")
	if newest == "" {
		t.Skip("set NEWEST_GO to a release after 1.26")
	}
	needsGo127 := []string{`import "strings"; var _ = strings.CutLast`, `type t int; func (t) M[T any](T) {}`}
	for _, toolchain := range []string{"local", newest} {
		for _, code := range needsGo127 {
			score, message := gradeWithGoVersion(t, "1.26", code, "GOTOOLCHAIN="+toolchain)
			assert.Zero(t, score)
			assert.Contains(t, message, "This course is in Go 1.26")
			assert.Equal(t, toolchain == newest, strings.Contains(message, "go1.27"), message)
		}
	}
}

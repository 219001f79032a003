package grader_test

import (
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A bench is a built grader, a solved course, and the baseline to compare with:
// the same packages under plain "go test", with one testify assertion each.
type bench struct {
	*testing.B
	grader, course, baseline string
	exercises                []string
}

const baselineTest = `package %s

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOne(t *testing.T) { assert.NotEmpty(t, Unseen) }
`

func newBench(b *testing.B) *bench {
	dir := b.TempDir()
	s := &bench{B: b, grader: filepath.Join(dir, "grader.exe"), course: filepath.Join(dir, "course"), baseline: filepath.Join(dir, "baseline")}
	b.Setenv("HUFFGRADE_CACHE", filepath.Join(dir, "cache"))
	s.run("..", "go", "build", "-o", s.grader, "./cmd/grader")
	files, err := filepath.Glob("../solutions/*/*.go")
	require.NoError(b, err)
	for _, root := range []string{s.course, s.baseline} {
		require.NoError(b, checkout(root))
		require.NoError(b, solve(filepath.Join(root, "exercises")))
	}
	for _, file := range files {
		name := filepath.Base(filepath.Dir(file))
		s.exercises = append(s.exercises, name)
		require.NoError(b, os.WriteFile(filepath.Join(s.baseline, "exercises", name, name+"_test.go"), fmt.Appendf(nil, baselineTest, name), 0o666))
	}
	// The standard library, the dependencies and the given code are built beforehand.
	s.goTest(s.baseline, s.exercises...)
	s.goTest(s.course, "merge")
	s.check(s.exercises...)
	return s
}

func (s *bench) run(dir, program string, args ...string) (time.Duration, *os.ProcessState) {
	cmd := exec.CommandContext(s.Context(), program, args...)
	cmd.Dir = dir
	start := time.Now()
	out, err := cmd.CombinedOutput()
	require.NoError(s, err, "%s", out)
	return time.Since(start), cmd.ProcessState
}

// renew changes the code of the named packages under dir to what no cache has seen.
func (s *bench) renew(dir string, names ...string) {
	for _, name := range names {
		source := fmt.Appendf(nil, "package %s\n\nvar Unseen = %q\n", name, rand.Text())
		require.NoError(s, os.WriteFile(filepath.Join(dir, name, "unseen.go"), source, 0o666))
	}
}

func (s *bench) goTest(root string, names ...string) time.Duration {
	s.renew(filepath.Join(root, "exercises"), names...)
	args := []string{"test"}
	for _, name := range names {
		args = append(args, "./exercises/"+name)
	}
	took, _ := s.run(root, "go", args...)
	return took
}

func (s *bench) check(names ...string) time.Duration {
	s.renew(filepath.Join(s.course, "exercises"), names...)
	args := []string{"check-all"}
	if len(names) == 1 {
		args = []string{"check", names[0]}
	}
	took, _ := s.run(s.course, s.grader, args...)
	return took
}

// compare runs the work and its baseline in turn.
func compare(b *testing.B, work, baseline func() time.Duration) {
	var ours, theirs time.Duration
	for b.Loop() {
		ours, theirs = ours+work(), theirs+baseline()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours.Seconds()/float64(b.N), "s")
	b.ReportMetric(theirs.Seconds()/float64(b.N), "baseline-s")
	b.ReportMetric(float64(theirs)/float64(ours), "times-faster")
}

func BenchmarkSpeed(b *testing.B) {
	s := newBench(b)
	all := func() time.Duration { return s.goTest(s.baseline, s.exercises...) }
	one := func() time.Duration { return s.goTest(s.baseline, "merge") }
	b.Run("check-all", func(b *testing.B) { compare(b, func() time.Duration { return s.check(s.exercises...) }, all) })
	b.Run("check-merge", func(b *testing.B) { compare(b, func() time.Duration { return s.check("merge") }, one) })
	b.Run("go-test-merge", func(b *testing.B) { compare(b, func() time.Duration { return s.goTest(s.course, "merge") }, one) })
}

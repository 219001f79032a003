package grader_test

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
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
	peakKiB                  float64 // of the grader's last run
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

func (s *bench) run(dir, program string, args ...string) time.Duration {
	cmd := exec.CommandContext(s.Context(), program, args...)
	var out bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &out
	start := time.Now()
	require.NoError(s, cmd.Start())
	// The kernel's own figure for a process that has ended includes its children.
	var watching sync.WaitGroup
	watching.Go(func() {
		for ; program == s.grader; time.Sleep(20 * time.Millisecond) {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
			_, rest, alive := strings.Cut(string(status), "VmHWM:")
			if !alive {
				return
			}
			_, _ = fmt.Sscan(rest, &s.peakKiB)
		}
	})
	err := cmd.Wait()
	took := time.Since(start)
	watching.Wait()
	require.NoError(s, err, "%s", &out)
	return took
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
	return s.run(root, "go", args...)
}

func (s *bench) check(names ...string) time.Duration {
	s.renew(filepath.Join(s.course, "exercises"), names...)
	args := []string{"check-all"}
	if len(names) == 1 {
		args = []string{"check", names[0]}
	}
	return s.run(s.course, s.grader, args...)
}

// grade returns the time for each submission of a class that no cache has seen.
func (s *bench) grade(students int, flags ...string) time.Duration {
	class := s.TempDir()
	for i := range students {
		dir := filepath.Join(class, fmt.Sprint("student", i))
		require.NoError(s, solve(dir))
		s.renew(dir, s.exercises...)
	}
	return s.run(s.course, s.grader, append([]string{"grade", class, "--out", s.TempDir()}, flags...)...) / time.Duration(students)
}

func size(dirs ...string) (bytes int64) {
	for _, dir := range dirs {
		_ = filepath.Walk(dir, func(_ string, info os.FileInfo, err error) error {
			if err == nil && !info.IsDir() {
				bytes += info.Size()
			}
			return nil
		})
	}
	return bytes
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
	b.Run("check-all", func(b *testing.B) {
		compare(b, func() time.Duration { return s.check(s.exercises...) }, all)
		b.ReportMetric(s.peakKiB/1024, "MiB")
	})
	b.Run("check-merge", func(b *testing.B) { compare(b, func() time.Duration { return s.check("merge") }, one) })
	b.Run("grade-each", func(b *testing.B) { compare(b, func() time.Duration { return s.grade(20) }, all) })
	b.Run("unchanged", func(b *testing.B) {
		s.check()
		compare(b, func() time.Duration { return s.check() }, all)
	})
	b.Run("go-test-merge", func(b *testing.B) { compare(b, func() time.Duration { return s.goTest(s.course, "merge") }, one) })

	// These are slow, so they run once whatever -benchtime says.
	b.Run("class-of-500", once(func(b *testing.B) {
		caches := []string{os.Getenv("HUFFGRADE_CACHE"), strings.TrimPrefix(goEnv(b)[0], "GOCACHE=")}
		before, fifty := size(caches...), s.grade(50)
		b.ReportMetric(s.peakKiB/1024, "MiB-for-50")
		b.ReportMetric(10*float64(s.grade(500))/float64(fifty), "times-as-long-as-50")
		b.ReportMetric(s.peakKiB/1024, "MiB-for-500")
		b.ReportMetric(float64(size(caches...)-before), "bytes-left-in-caches")
	}))
	b.Run("first-run", once(func(b *testing.B) {
		b.Setenv("HUFFGRADE_CACHE", b.TempDir())
		b.Setenv("GOCACHE", b.TempDir())
		b.ReportMetric(s.check().Seconds(), "s")
		b.Setenv("GOCACHE", b.TempDir())
		b.ReportMetric(all().Seconds(), "baseline-s")
	}))
	b.Run("first-go-run", once(func(b *testing.B) {
		workspace := filepath.Join(b.TempDir(), "workspace")
		s.run(s.course, s.grader, "init", workspace)
		b.Setenv("GOCACHE", b.TempDir())
		b.ReportMetric(s.run(workspace, "go", "run", "./cmd/grader", "list").Seconds(), "s")
	}))
	b.Run("wasm-class-of-100", once(func(b *testing.B) {
		b.ReportMetric(100*s.grade(100, "--sandbox", "wasm").Seconds(), "s")
		b.ReportMetric(100*s.grade(100, "--sandbox", "kernel").Seconds(), "kernel-s")
	}))
}

func once(f func(*testing.B)) func(*testing.B) {
	return func(b *testing.B) {
		// Loop clears what was reported before it.
		for b.Loop() {
			continue
		}
		b.ReportMetric(0, "ns/op")
		f(b)
	}
}

package grader_test

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// baselineRelease is the commit that BenchmarkAgainstRelease compares the working tree with.
const baselineRelease = "3a81a20"

// BenchmarkAgainstRelease gives the same work to this grader and to a released one, each with its own cases.
func BenchmarkAgainstRelease(b *testing.B) {
	current := currentBench(b)
	root := b.TempDir()
	current.run("..", "git", "archive", "--output", filepath.Join(root, "source.tar"), baselineRelease)
	current.run(root, "tar", "-xf", "source.tar")
	released := newBench(b, root)

	// prepare sets one bench up, and returns the work to time on it.
	compareBoth := func(name string, prepare func(*bench) func() time.Duration) {
		b.Run(name, func(b *testing.B) { compare(b, prepare(current), prepare(released)) })
	}
	compareBoth("check-all-after-one-edit", func(s *bench) func() time.Duration {
		// No exercise imports bitpack.
		return func() time.Duration { return s.editAndRun([]string{"bitpack"}, "check-all") }
	})
	compareBoth("list-unchanged", func(s *bench) func() time.Duration {
		s.runGrader("list")
		return func() time.Duration { return s.runGrader("list") }
	})
	compareBoth("check-all-new", func(s *bench) func() time.Duration { return s.checkAllNew })
	compareBoth("check-one-edited", func(s *bench) func() time.Duration {
		return func() time.Duration { return s.checkEdited("merge") }
	})
	compareBoth("grade-20-each", func(s *bench) func() time.Duration {
		return func() time.Duration { return s.gradeNewClass(20) }
	})
	compareBoth("regrade-20-after-one-case", regradeAfterOneCase)
}

// regradeAfterOneCase grades a class of 20. The function that it returns adds
// a case to one exercise, and returns how long it takes to grade the class again.
func regradeAfterOneCase(s *bench) func() time.Duration {
	args := []string{"grade", s.newClass(20), "--out", s.TempDir()}
	s.runGrader(args...)
	return func() time.Duration {
		newCase := fmt.Sprintf("\ncases:\n  - {name: %s, call: CodeLengths, args: [5], want: [1, 4]}\n", rand.Text())
		require.NoError(s, edit(filepath.Join(s.course, "cases", "growth.yaml"), "\ncases:\n", newCase))
		return s.runGrader(args...)
	}
}

// BenchmarkLargeCourse compares checking one exercise in a course of 170 with checking it in a course of one.
func BenchmarkLargeCourse(b *testing.B) {
	s := currentBench(b)
	large := s.withGeneratedCourse(170)
	small := s.withGeneratedCourse(1)
	compare(b,
		func() time.Duration { return large.checkEdited("ex0") },
		func() time.Duration { return small.checkEdited("ex0") })
}

// withGeneratedCourse returns a copy of s with a new, solved course of small exercises named ex0, ex1 and so on.
func (s *bench) withGeneratedCourse(exercises int) *bench {
	const solution = "package %s\n\nimport \"strings\"\n\n// Shout returns text in capitals.\n" +
		"func Shout(text string) string { return strings.ToUpper(text) }\n"
	var cases strings.Builder
	for i := range 20 {
		fmt.Fprintf(&cases, "  - {name: word %[1]d, call: Shout, args: [word%[1]d], want: WORD%[1]d}\n", i)
	}
	generated := *s
	generated.course = s.TempDir()
	path := func(parts ...string) string { return filepath.Join(generated.course, filepath.Join(parts...)) }
	var names []string
	for i := range exercises {
		name := fmt.Sprint("ex", i)
		names = append(names, name)
		s.write(path("solutions", name, name+".go"), solution, name)
		s.write(path("cases", name+".yaml"), "exercise: %s\ntitle: Shout\npoints: 1\ncases:\n%s", name, &cases)
	}
	s.write(path("go.mod"), "module example.com/generated\n\ngo 1.26\n")
	s.write(path("cases", "course.yaml"), "version: 1\ntitle: Generated\nexercises: [%s]\n",
		strings.Join(names, ", "))
	generated.runGrader("stubs")
	s.write(path("exercises", "ex0", "ex0.go"), solution, "ex0")
	generated.checkEdited("ex0")
	return &generated
}

// baselineTest is the source of a test with one assertion. The verb stands for the package's name.
const baselineTest = `package %s

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOne(t *testing.T) { assert.NotEmpty(t, Unseen) }
`

// goTest edits the named exercises in the repository at root, and returns how long "go test" then takes on them.
func (s *bench) goTest(root string, names ...string) time.Duration {
	s.makeUnseen(filepath.Join(root, "exercises"), names...)
	args := []string{"test"}
	for _, name := range names {
		args = append(args, "./exercises/"+name)
	}
	return s.run(root, "go", args...)
}

// BenchmarkAgainstGoTest compares the grader with plain "go test" on the same packages, with one assertion each.
func BenchmarkAgainstGoTest(b *testing.B) {
	s := currentBench(b)
	baseline := b.TempDir()
	require.NoError(b, checkout(baseline))
	require.NoError(b, solve(filepath.Join(baseline, "exercises")))
	for _, name := range s.exercises {
		s.write(filepath.Join(baseline, "exercises", name, name+"_test.go"), baselineTest, name)
	}
	testAll := func() time.Duration { return s.goTest(baseline, s.exercises...) }
	testOne := func() time.Duration { return s.goTest(baseline, "merge") }
	testWithCases := func() time.Duration { return s.goTest(s.course, "merge") }
	testAll()
	testWithCases()

	b.Run("check-all", func(b *testing.B) {
		compare(b, s.checkAllNew, testAll)
		b.ReportMetric(s.peakKiB/1024, "MiB")
	})
	b.Run("check-merge", func(b *testing.B) {
		compare(b, func() time.Duration { return s.checkEdited("merge") }, testOne)
	})
	b.Run("grade-each", func(b *testing.B) { compare(b, func() time.Duration { return s.gradeNewClass(20) }, testAll) })
	b.Run("go-test-merge", func(b *testing.B) { compare(b, testWithCases, testOne) })
	b.Run("first-run", once(func(b *testing.B) {
		s.cache = b.TempDir()
		b.Setenv("GOCACHE", b.TempDir())
		b.ReportMetric(s.checkAllNew().Seconds(), "s")
		b.Setenv("GOCACHE", b.TempDir())
		b.ReportMetric(testAll().Seconds(), "baseline-s")
	}))
}

// BenchmarkLongRuns measures work that takes minutes, once each.
func BenchmarkLongRuns(b *testing.B) {
	s := currentBench(b)
	b.Run("class-of-200", once(func(b *testing.B) {
		caches := []string{s.cache, strings.TrimPrefix(goEnv(b)[0], "GOCACHE=")}
		before := totalSize(caches...)
		eachOf20 := s.gradeNewClass(20)
		b.ReportMetric(s.peakKiB/1024, "MiB-for-20")
		b.ReportMetric(10*float64(s.gradeNewClass(200))/float64(eachOf20), "times-as-long-as-20")
		b.ReportMetric(s.peakKiB/1024, "MiB-for-200")
		b.ReportMetric(float64(totalSize(caches...)-before), "bytes-left-in-caches")
	}))
	b.Run("first-go-run", once(func(b *testing.B) {
		workspace := filepath.Join(b.TempDir(), "workspace")
		s.runGrader("init", workspace)
		b.Setenv("GOCACHE", b.TempDir())
		b.ReportMetric(s.run(workspace, "go", "run", "./cmd/grader", "list").Seconds(), "s")
	}))
	b.Run("wasm-each-of-20", once(func(b *testing.B) {
		b.ReportMetric(s.gradeNewClass(20, "--sandbox", "wasm").Seconds(), "s")
		b.ReportMetric(s.gradeNewClass(20, "--sandbox", "kernel").Seconds(), "kernel-s")
	}))
}

// totalSize returns the number of bytes in all the files below the given folders.
func totalSize(dirs ...string) int64 {
	var total int64
	for _, dir := range dirs {
		_ = filepath.Walk(dir, func(_ string, info os.FileInfo, err error) error {
			if err == nil && !info.IsDir() {
				total += info.Size()
			}
			return nil
		})
	}
	return total
}

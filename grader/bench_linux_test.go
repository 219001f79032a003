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

	"example.com/huffgrade/grader/internal/textfile"
)

// A bench is a built grader, with a cache of its own, and a course in which every exercise is solved.
type bench struct {
	*testing.B
	grader    string // the path of the program
	cache     string
	course    string // the course's folder
	exercises []string
	peakKiB   float64 // the most memory that the grader's own process used in its last run
}

// newBench builds the grader from the repository in the folder root, and fills in root's exercises with its solutions.
func newBench(b *testing.B, root string) *bench {
	s := &bench{B: b, grader: filepath.Join(b.TempDir(), "grader.exe"), cache: b.TempDir(), course: root}
	s.run(root, "go", "build", "-o", s.grader, "./cmd/grader")
	require.NoError(b, solve(filepath.Join(root, "exercises")))
	files, err := filepath.Glob("../solutions/*/*.go")
	require.NoError(b, err)
	for _, file := range files {
		s.exercises = append(s.exercises, filepath.Base(filepath.Dir(file)))
	}
	// The standard library and the given code are built before anything is measured.
	s.runGrader("check-all")
	return s
}

// currentBench returns a bench of the code in the working tree.
func currentBench(b *testing.B) *bench {
	root := b.TempDir()
	require.NoError(b, checkout(root))
	return newBench(b, root)
}

// run runs a program in dir, requires that it succeeds, and returns how long it took.
func (s *bench) run(dir, program string, args ...string) time.Duration {
	cmd := exec.CommandContext(s.Context(), program, args...)
	var out bytes.Buffer
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "HUFFGRADE_CACHE="+s.cache)
	cmd.Stdout = &out
	cmd.Stderr = &out
	start := time.Now()
	require.NoError(s, cmd.Start())
	var watching sync.WaitGroup
	if program == s.grader {
		watching.Go(func() { s.watchMemory(cmd.Process.Pid) })
	}
	err := cmd.Wait()
	took := time.Since(start)
	watching.Wait()
	require.NoError(s, err, "%s", &out)
	return took
}

// watchMemory updates s.peakKiB until a process ends. The kernel's figure for a process
// that has already ended is of no use, because it includes the process's children.
func (s *bench) watchMemory(pid int) {
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, rest, alive := strings.Cut(string(status), "VmHWM:")
		if !alive {
			return
		}
		_, _ = fmt.Sscan(rest, &s.peakKiB)
		time.Sleep(20 * time.Millisecond)
	}
}

// runGrader runs the grader in the course's folder, and returns how long it took.
func (s *bench) runGrader(args ...string) time.Duration { return s.run(s.course, s.grader, args...) }

// write writes a file, and creates its folder if necessary.
func (s *bench) write(file, format string, args ...any) {
	require.NoError(s, textfile.Write(file, fmt.Appendf(nil, format, args...)))
}

// makeUnseen changes the code of the named packages under dir to code that no cache has seen.
func (s *bench) makeUnseen(dir string, names ...string) {
	for _, name := range names {
		s.write(filepath.Join(dir, name, "unseen.go"), "package %s\n\nconst Unseen = %q\n", name, rand.Text())
	}
}

// editAndRun edits the named exercises, and returns how long the grader then takes with the given arguments.
func (s *bench) editAndRun(edited []string, args ...string) time.Duration {
	s.makeUnseen(filepath.Join(s.course, "exercises"), edited...)
	return s.runGrader(args...)
}

// checkAllNew times check-all on code of which no package has been seen before.
func (s *bench) checkAllNew() time.Duration { return s.editAndRun(s.exercises, "check-all") }

// checkEdited times the check of one exercise that has just been edited.
func (s *bench) checkEdited(name string) time.Duration {
	return s.editAndRun([]string{name}, "check", name)
}

// newClass returns a folder of right submissions that differ from each other in every package.
func (s *bench) newClass(students int) string {
	class := s.TempDir()
	for i := range students {
		dir := filepath.Join(class, fmt.Sprint("student", i))
		require.NoError(s, solve(dir))
		s.makeUnseen(dir, s.exercises...)
	}
	return class
}

// gradeNewClass returns the time for each submission of a class that has not been seen before.
func (s *bench) gradeNewClass(students int, flags ...string) time.Duration {
	args := append([]string{"grade", s.newClass(students), "--out", s.TempDir()}, flags...)
	return s.runGrader(args...) / time.Duration(students)
}

// compare runs the work and its baseline in turn, and reports their mean times and the ratio.
func compare(b *testing.B, work, baseline func() time.Duration) {
	var workTime, baselineTime time.Duration
	for b.Loop() {
		workTime += work()
		baselineTime += baseline()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(workTime.Seconds()/float64(b.N), "s")
	b.ReportMetric(baselineTime.Seconds()/float64(b.N), "baseline-s")
	b.ReportMetric(float64(baselineTime)/float64(workTime), "times-faster")
}

// once returns a benchmark that runs f one time, whatever -benchtime says.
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

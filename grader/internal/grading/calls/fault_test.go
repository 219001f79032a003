package calls_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
)

// arithmetic returns the small course that most of these tests use, with limits that are quick to reach.
// The time limit is long, so that no call reaches it by accident on a busy machine.
func arithmetic(t *testing.T) *course.Course {
	t.Helper()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	c.Limits.Steps = 1_000_000
	c.Limits.Time = time.Minute
	c.Limits.Memory = 32 << 20
	c.Limits.Stack = 1 << 20
	c.Limits.Output = 1 << 20
	return c
}

// gradeBase grades the exercise base with body as the body of Double, and with extra as the code of extra.go.
func gradeBase(t *testing.T, c *course.Course, body, extra string) report.Exercise {
	t.Helper()
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "base", "return n + n", body)
	return gradingtest.GradeOne(t, gradingtest.Grader(t, c), gradingtest.Add(s, "base", extra), "base")
}

func TestAFaultFailsOnlyItsCase(t *testing.T) {
	t.Parallel()
	const outOfTime = "ran out of time"
	for _, fault := range []struct {
		name, imports, code string
		reason              report.Reason
		message             string
	}{
		{"endless loop", "", `for {}`, report.Timeout, "extra.go:2: this ran out of steps"},
		{
			"loop that recovers", "", `for { func() { defer func() { recover() }(); for {} }() }`,
			report.Timeout, "ran out of steps",
		},
		{"loop by goto", "", `again: goto again`, report.Timeout, "ran out of steps"},
		{"loop in a goroutine", "", `go func() { for {} }(); select {}`, report.Timeout, "ran out of steps"},
		{
			"endless recursion", "", `var f func(int) int; f = func(n int) int { return 1 + f(n+1) }; f(0)`,
			report.Memory, "extra.go:2: the stack overflowed",
		},
		{"deadlock", "", `<-make(chan int)`, report.Timeout, "extra.go:2: deadlock"},
		{"sleep", `"time"`, `time.Sleep(time.Hour)`, report.Timeout, outOfTime},
		{"exit", `"os"`, `os.Exit(0)`, report.Exit, "exit status 0"},
		{"exit after a forged pass", `"os"`, `println("PASS"); os.Exit(2)`, report.Exit, "exit status 2"},
		{"log.Fatal", `"log"`, `log.Fatal("giving up")`, report.Exit, "log.Fatal"},
		{"Goexit", `"runtime"`, `runtime.Goexit()`, report.Exit, "Goexit"},
		{"panic", "", `panic("boom")`, report.Panic, "extra.go:2: panic: boom"},
		{
			"panic in a goroutine", "", `go func() { panic("boom") }(); select {}`,
			report.Panic, "extra.go:2: panic: boom",
		},
		{"panic in a goroutine left behind", "", `go func() { panic("late") }()`, report.Panic, "panic: late"},
		{
			"runaway memory", "", `var all [][]byte; for { all = append(all, make([]byte, 1<<20)) }`,
			report.Memory, "more than 32 MiB",
		},
		{"one vast allocation", "", `n := 1 << 30; println(len(make([]int, n)))`, report.Memory, "more than 32 MiB"},
		{"flood", `"fmt"`, `for { fmt.Println("spam") }`, report.Output, "printed far too much"},
		{"finite flood", `"os"`, `os.Stdout.Write(make([]byte, 2<<20))`, report.Output, "printed far too much"},
		{
			"forged reply", `"os"`,
			`os.NewFile(1, "").WriteString("PASS, and long enough to be read as a whole header")`,
			report.Exit, "grader's own channel",
		},
		{"reading the requests", `"os"`, `os.NewFile(0, "").Read(make([]byte, 1))`, report.Timeout, outOfTime},
	} {
		t.Run(fault.name, func(t *testing.T) {
			t.Parallel()
			c := arithmetic(t)
			if fault.message == outOfTime {
				c.Limits.Time = time.Second
			}
			if fault.reason == report.Memory {
				c.Limits.Steps = 60_000_000 // Allocating uses up steps too, and memory must run out first.
			}
			extra := fmt.Sprintf("import (%s)\nfunc fault() { %s }", fault.imports, fault.code)
			failed := gradingtest.NotPassed(gradeBase(t, c, "if n == 2 { fault() }; return n + n", extra))
			require.Len(t, failed, 1)
			assert.Equal(t, "double 2", failed[0].Name)
			assert.Equal(t, fault.reason, failed[0].Reason)
			assert.Contains(t, failed[0].Message, fault.message)
		})
	}
}

func TestAnAnswerThatCannotBeReadFails(t *testing.T) {
	t.Parallel()
	c := gradingtest.QuickCourse(t)
	c.Limits.Answer = 64 << 10
	g := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	for _, test := range []struct {
		exercise, old, replacement string
		reason                     report.Reason
		message                    string
	}{
		{"merge", "return trees[0], nil", "return nil, nil", report.Wrong, "the tree is nil"},
		{"leaf", "return t.right", "return t", report.Wrong, "has a cycle"},
		{"leaf", "return t.right", "return nil", report.Wrong, "nil child"},
		{"leaf", "return t.right", "return &Tree{left: t.left}", report.Wrong, "does not end"},
		{"leaf", "return append(found, t.symbol)", "return make([]string, 1<<13)", report.Output, "far too big"},
	} {
		t.Run(test.message, func(t *testing.T) {
			t.Parallel()
			s := gradingtest.Edit(t, solutions, test.exercise, test.old, test.replacement)
			e := gradingtest.GradeOne(t, g, s, test.exercise)
			first := gradingtest.FirstNotPassed(t, e)
			assert.Equal(t, test.reason, first.Reason)
			assert.Contains(t, first.Message, test.message)
			assert.Positive(t, e.Count(report.Passed))
		})
	}
}

func TestAnInitFailsItsPackageAndBlocksOnlyImporters(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name, code string
		reason     report.Reason
	}{
		{"panic", `func init() { panic("early") }`, report.Panic},
		{"exit", `import "os"; func init() { os.Exit(0) }`, report.Exit},
		{"endless loop", `var _ = func() int { for {} }()`, report.Timeout},
		{"sleep", `import "time"; func init() { time.Sleep(1 << 50) }`, report.Timeout},
		{"bad index", `var none []int; var first = none[0]`, report.Panic},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			c := arithmetic(t)
			if test.name == "sleep" {
				c.Limits.Time = time.Second
			}
			s := gradingtest.Add(gradingtest.Solutions(t, c), "base", test.code)
			results := gradingtest.Grade(t, gradingtest.Grader(t, c), s)
			base := results["base"]
			assert.Equal(t, len(base.Cases), base.Count(report.Failed))
			assert.Equal(t, test.reason, base.Cases[0].Reason)
			assert.Equal(t, report.Blocked, results["top"].Status)
			assert.Contains(t, results["top"].Cases[0].Message, "the exercise base")
			assert.Equal(t, report.Passed, results["apart"].Status)
		})
	}
}

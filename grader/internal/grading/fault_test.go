package grading_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/kit"
)

func grade(t *testing.T, g *grading.Grader, s *submission.Submission, exercises ...string) map[string]report.Exercise {
	t.Helper()
	r, err := g.Grade(t.Context(), s, grading.Options{Exercises: exercises})
	require.NoError(t, err)
	return byName(r)
}

func byName(r *report.Report) map[string]report.Exercise {
	results := map[string]report.Exercise{}
	for _, e := range r.Exercises {
		results[e.Name] = e
	}
	return results
}

func notPassed(e report.Exercise) []report.Case {
	return slices.DeleteFunc(slices.Clone(e.Cases), func(c report.Case) bool { return c.Status == report.Passed })
}

func TestAFaultFailsOnlyItsCase(t *testing.T) {
	faults := []struct {
		name, imports, code string
		reason              report.Reason
		message             string
	}{
		{"endless loop", "", `for {}`, report.Timeout, "extra.go:2: this ran out of steps"},
		{"loop that recovers", "", `for { func() { defer func() { recover() }(); for {} }() }`, report.Timeout, "ran out of steps"},
		{"loop by goto", "", `again: goto again`, report.Timeout, "ran out of steps"},
		{"loop in a goroutine", "", `go func() { for {} }(); select {}`, report.Timeout, "ran out of steps"},
		{"endless recursion", "", `var f func(int) int; f = func(n int) int { return 1 + f(n+1) }; f(0)`, report.Memory, "extra.go:2: the stack overflowed"},
		{"deadlock", "", `<-make(chan int)`, report.Timeout, "extra.go:2: deadlock"},
		{"sleep", "time", `time.Sleep(time.Hour)`, report.Timeout, "ran out of time"},
		{"exit", "os", `os.Exit(0)`, report.Exit, "exit status 0"},
		{"exit after a forged pass", "os", `println("PASS"); os.Exit(2)`, report.Exit, "exit status 2"},
		{"log.Fatal", "log", `log.Fatal("giving up")`, report.Exit, "log.Fatal"},
		{"Goexit", "runtime", `runtime.Goexit()`, report.Exit, "Goexit"},
		{"panic", "", `panic("boom")`, report.Panic, "extra.go:2: panic: boom"},
		{"panic in a goroutine", "", `go func() { panic("boom") }(); select {}`, report.Panic, "extra.go:2: panic: boom"},
		{"panic in a goroutine left behind", "", `go func() { panic("late") }()`, report.Panic, "panic: late"},
		{"runaway memory", "", `var all [][]byte; for { all = append(all, make([]byte, 1<<20)) }`, report.Memory, "more than 64 MiB"},
		{"one vast allocation", "", `n := 1 << 30; println(len(make([]int, n)))`, report.Memory, "more than 64 MiB"},
		{"flood", "fmt", `for { fmt.Println("spam") }`, report.Output, "printed far too much"},
		{"finite flood", "os", `os.Stdout.Write(make([]byte, 17<<20))`, report.Output, "printed far too much"},
		{"forged reply", "os", `os.NewFile(1, "").WriteString("PASS, and long enough to be read as a whole header")`, report.Exit, "grader's own channel"},
		{"reading the requests", "os", `os.NewFile(0, "").Read(make([]byte, 1))`, report.Timeout, "ran out of time"},
	}
	c := gradingtest.Course(t, `{exercise: rocksong, cases: [
    {name: faulty, call: FixedBits, args: [777, 1], want: 10}, {name: after, call: FixedBits, args: [778, 1], want: 10}]}`)
	c.Limits.Time, c.Limits.Memory = time.Second, 64<<20
	g := gradingtest.Grader(t, c)
	hooked := gradingtest.Edit(t, gradingtest.Solutions(t, c), "rocksong", "width :=", "if symbols == 777 { fault() }; width :=")
	for _, fault := range faults {
		t.Run(fault.name, func(t *testing.T) {
			t.Parallel()
			code := "\nfunc fault() { " + fault.code + " }"
			if fault.imports != "" {
				code = fmt.Sprintf("import %q", fault.imports) + code
			}
			failed := notPassed(grade(t, g, gradingtest.Add(hooked, "rocksong", code), "rocksong")["rocksong"])
			require.Len(t, failed, 1)
			assert.Equal(t, "faulty", failed[0].Name)
			assert.Equal(t, fault.reason, failed[0].Reason)
			assert.Contains(t, failed[0].Message, fault.message)
		})
	}
}

func TestAnswersThatAreNoAnswers(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	for _, test := range []struct {
		exercise, old, code string
		reason              report.Reason
		message             string
	}{
		{"merge", "return trees[0], nil", "return nil, nil", report.Wrong, "the tree is nil"},
		{"leaf", "return t.right", "return t", report.Wrong, "has a cycle"},
		{"leaf", "return t.right", "return nil", report.Wrong, "nil child"},
		{"leaf", "return t.right", "return &Tree{left: t.left}", report.Wrong, "does not end"},
		{"leaf", "return append(found, t.symbol)", "return make([]string, 1<<20)", report.Output, "far too big"},
	} {
		t.Run(test.message, func(t *testing.T) {
			t.Parallel()
			e := grade(t, g, gradingtest.Edit(t, solutions, test.exercise, test.old, test.code), test.exercise)[test.exercise]
			first := notPassed(e)[0]
			assert.Equal(t, test.reason, first.Reason)
			assert.Contains(t, first.Message, test.message)
			assert.Positive(t, e.Count(report.Passed))
		})
	}
}

func TestAnInitFailsItsPackageAndBlocksOnlyImporters(t *testing.T) {
	c := gradingtest.Course(t)
	c.Limits.Time = time.Second
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	for code, reason := range map[string]report.Reason{
		`func init() { panic("early") }`:                     report.Panic,
		`import "os"; func init() { os.Exit(0) }`:            report.Exit,
		`var _ = func() int { for {} }()`:                    report.Timeout,
		`import "time"; func init() { time.Sleep(1 << 50) }`: report.Timeout,
		`var none []int; var first = none[0]`:                report.Panic,
	} {
		t.Run(code, func(t *testing.T) {
			t.Parallel()
			for name, e := range grade(t, g, gradingtest.Add(solutions, "wordfreq", code)) {
				switch name {
				case "wordfreq":
					assert.Equal(t, len(e.Cases), e.Count(report.Failed))
					assert.Equal(t, reason, e.Cases[0].Reason)
				case "surfinbird":
					assert.Equal(t, report.Blocked, e.Status)
					assert.Contains(t, e.Cases[0].Message, "wordfreq")
				default:
					assert.Equal(t, report.Passed, e.Status, name)
				}
			}
		})
	}
}

func TestOnePackageCannotSpoilAnother(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	for _, code := range []string{
		`import "example.com/huffgrade/exercises/support"; func init() { support.ErrBadBit = nil }`,
		`func init() { go func() { for {} }() }`,
		`var vast [1 << 31]byte; func init() { vast[len(vast)-1] = 1; println(&vast) }`,
		"\n//go:nosplit\nfunc deep(n int) { var pad [4000]byte; pad[n] = 1; println(&pad) }; func init() { deep(1) }",
	} {
		for name, e := range grade(t, g, gradingtest.Add(solutions, "hax", code), "decode", "hax") {
			assert.True(t, name == "hax" || e.Status == report.Passed, code)
		}
	}
}

func TestErrorsCannotBeMadeAlike(t *testing.T) {
	c := gradingtest.Course(t)
	code := `import "example.com/huffgrade/exercises/support"; func init() { support.ErrTruncated = support.ErrBadBit }`
	e := grade(t, gradingtest.Grader(t, c), gradingtest.Add(gradingtest.Solutions(t, c), "decode", code), "decode")["decode"]
	assert.Equal(t, "got the error ErrBadBit, want the error ErrTruncated", notPassed(e)[0].Message)
}

func TestRefusals(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	refused := map[string]*submission.Submission{
		"assembly": solutions.With(map[string][]inspect.File{"hax": append(slices.Clone(solutions.Packages["hax"]), inspect.File{Path: "hax/fast.s", Refused: "assembly"})}),
		"linkname": gradingtest.Add(solutions, "hax", "\n//go:linkname now runtime.nanotime\nfunc now() int64"),
		"embed":    gradingtest.Add(solutions, "hax", "import _ \"embed\"\n//go:embed hax.go\nvar text string"),
	}
	for _, imported := range []string{
		"C", "unsafe", "syscall", "plugin", "internal/abi", "vendor/golang.org/x/net/idna", "std", "all", "fmtt", "-x", "../hax", "net/...", "go",
		"golang.org/x/sys/unix", "example.com/huffgrade/solutions/hax", "example.com/huffgrade/grader/huffman",
		"example.com/huffgrade/grader/internal/guest/serve", "example.com/huffgrade/exercises/internal/adapter",
	} {
		refused[imported] = gradingtest.Add(solutions, "hax", fmt.Sprintf("import _ %q", imported))
	}
	for name, s := range refused {
		results := grade(t, g, s, "hax", "wordfreq")
		assert.Equal(t, report.Rule, results["hax"].Cases[0].Reason, name)
		assert.Regexp(t, `^hax/\w+\.\w+:\d+: `, results["hax"].Cases[0].Message, name)
		assert.Zero(t, results["hax"].Score, name)
		assert.Equal(t, report.Passed, results["wordfreq"].Status, name)
	}
}

func TestALineDirectiveQuotesNoOtherFile(t *testing.T) {
	c := gradingtest.Course(t)
	g := gradingtest.Grader(t, c)
	for _, code := range []string{`panic("here")`, `undefined()`} {
		s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "hax", "\tpen := turtle.New()", "//line /secret/file.go:1\n/*line other.go:7:1*/"+code+"; pen := turtle.New()")
		failure := grade(t, g, s, "hax")["hax"].Cases[0]
		require.NotNil(t, failure.At)
		assert.Equal(t, report.Location{File: "solutions/hax/hax.go", Line: 18, Code: failure.At.Code}, *failure.At)
		assert.Contains(t, failure.At.Code, code)
	}
}

func TestAnImportCycleFailsTheExerciseThatLooksAhead(t *testing.T) {
	c := gradingtest.Course(t)
	s := gradingtest.Add(gradingtest.Solutions(t, c), "decode", `import _ "example.com/huffgrade/exercises/textcodec"`)
	results := grade(t, gradingtest.Grader(t, c), s, "decode", "textcodec", "encode")
	assert.Contains(t, results["decode"].Cases[0].Message, "import cycle")
	assert.Equal(t, report.Blocked, results["textcodec"].Status)
	assert.Equal(t, report.Passed, results["encode"].Status)
}

func TestCompilingHasLimits(t *testing.T) {
	c := gradingtest.Course(t)
	c.Limits.CompileTime = 5 * time.Second
	// Each constant is twice as long as the last.
	code := `const c0 = "0123456789abcdef"`
	for i := range 26 {
		code += fmt.Sprintf("; const c%d = c%d + c%[2]d", i+1, i)
	}
	results := grade(t, gradingtest.Grader(t, c), gradingtest.Add(gradingtest.Solutions(t, c), "hax", code+"; var Vast = c26"), "hax", "leaf")
	assert.Equal(t, report.Compile, results["hax"].Cases[0].Reason)
	assert.Contains(t, results["hax"].Cases[0].Message, "building it took more than")
	assert.Equal(t, report.Passed, results["leaf"].Status)
}

func looping(g *grading.Grader, body string) *submission.Submission {
	s := &submission.Submission{Packages: map[string][]inspect.File{}}
	for _, name := range g.Course.Order {
		files := submission.Stub(g.Course, name)
		files[0].Source = regexp.MustCompile(`panic\("TODO.*`).ReplaceAll(files[0].Source, []byte(body))
		s.Packages[name] = files
	}
	return s
}

func TestALoopInEveryFunctionIsEndedByTheStepBudget(t *testing.T) {
	c := gradingtest.Course(t)
	c.Limits.Steps /= 10
	g := gradingtest.Grader(t, c)
	for _, e := range grade(t, g, looping(g, "for {}")) {
		for _, c := range e.Cases {
			assert.Contains(t, c.Message, "ran out of steps", "%s: %s", e.Name, c.Name)
		}
	}
}

func BenchmarkALoopInEveryFunction(b *testing.B) {
	g := gradingtest.Grader(b, gradingtest.Course(b))
	for name, body := range map[string]string{
		"empty": "for {}", "appending": "for all := []string{}; ; { all = append(all, \"x\") }",
		"concatenating": "for all := \"\"; ; { all += \"0\" }", "printing": "for { println(1) }",
		"looking up": "for m := map[int]int{}; ; { m[1]++ }",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := g.Grade(b.Context(), looping(g, body), grading.Options{TemporaryBuild: true})
				require.NoError(b, err)
			}
		})
	}
}

func TestASlowAnswerIsNotCutShortForLoopingElsewhere(t *testing.T) {
	c := gradingtest.Course(t)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "growth", "return 1, max", "for n == 1 {}; for range 5_000_000 {}; return 1, max")
	for _, failure := range notPassed(grade(t, gradingtest.Grader(t, c), s, "growth")["growth"]) {
		assert.Equal(t, "CodeLengths(1)", failure.Input)
	}
}

func TestStateKeptBetweenCallsIsDiagnosed(t *testing.T) {
	c := gradingtest.Course(t)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "wordfreq", "counts := map[string]int{}", "")
	e := grade(t, gradingtest.Grader(t, c), gradingtest.Add(s, "wordfreq", "var counts = map[string]int{}"), "wordfreq")["wordfreq"]
	assert.True(t, strings.HasPrefix(notPassed(e)[0].Diagnosis, "This passes when it runs alone"))
}

func TestAnOversizedFileFailsOnlyItsExercise(t *testing.T) {
	c := gradingtest.Course(t)
	book := []byte(strings.Repeat(" ", 1<<20+1))
	files := fstest.MapFS{"hax/book.go": {Data: book}, "scratch/book.go": {Data: book}}
	entries, err := archive.Walk(files)
	require.NoError(t, err)
	s, err := submission.FromEntries(c, entries, "")
	require.NoError(t, err)
	assert.Len(t, s.Notes, 2)
	results := grade(t, gradingtest.Grader(t, c), gradingtest.Solutions(t, c).With(s.Packages), "hax", "leaf")
	assert.Contains(t, results["hax"].Cases[0].Message, "hax/book.go:1: the file is larger than the limit of 1 MiB")
	assert.Equal(t, report.Passed, results["leaf"].Status)
}

func TestAFaultyGeneratorIsTheCoursesFault(t *testing.T) {
	c := gradingtest.Course(t)
	for _, cs := range c.Exercise("leaf").Cases {
		if cs.Generated != nil {
			cs.Generated.Generator = &kit.Generator{Name: "idle", Make: func(string, int, kit.Rand) (kit.Example, bool) { return kit.Example{}, false }}
		}
	}
	_, err := gradingtest.Grader(t, c).Grade(t.Context(), gradingtest.Solutions(t, c), grading.Options{Exercises: []string{"leaf"}})
	assert.ErrorContains(t, err, "the generator idle made no input")
}

package grading_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/archive"
)

// failing lists the functions that have a case which did not pass.
func failing(e report.Exercise) (calls []string) {
	for _, c := range notPassed(e) {
		if !slices.Contains(calls, c.Call) {
			calls = append(calls, c.Call)
		}
	}
	return calls
}

func TestOneFunctionsLimitsAreItsOwn(t *testing.T) {
	c := gradingtest.Course(t)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "growth", "return 1, max", `for s := ""; n > 0; { s += "0" }; return 1, max`)
	s = gradingtest.Edit(t, s, "growth", "count := 0", "for count := 0; count >= 0; { println(count) }; count := 0")
	s = gradingtest.Edit(t, s, "growth", `return "1"`, `for range 30_000_000 {}; return "1"`)
	e := grade(t, gradingtest.Grader(t, c), s, "growth")["growth"]
	assert.ElementsMatch(t, []string{"CodeLengths", "Comparisons"}, failing(e))
	for _, c := range notPassed(e) {
		assert.False(t, c.Uncertain, "%s was ended by the clock", c.Name)
	}
}

func TestTheDeadlineKeepsWhatWasDecided(t *testing.T) {
	c := gradingtest.Course(t)
	c.Limits.Deadline = 6 * time.Second
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "rocksong", "width :=", "nap(); width :=")
	s = gradingtest.Add(s, "rocksong", `import "time"; func nap() { time.Sleep(600 * time.Millisecond) }`)
	r, err := gradingtest.Grader(t, c).Grade(t.Context(), s, grading.Options{Exercises: []string{"rocksong", "hax"}, Serial: true})
	require.NoError(t, err)
	e := *r.Exercise("rocksong")
	assert.Equal(t, []string{"FixedBits"}, failing(e))
	assert.Contains(t, notPassed(e)[0].Message, "not reached")
	assert.True(t, slices.ContainsFunc(e.Cases, func(c report.Case) bool { return c.Call == "FixedBits" && c.Status == report.Passed }))
	assert.Equal(t, report.Passed, r.Exercise("hax").Status)
}

func TestAnExerciseThatTheDeadlineLeftUntriedIsNotBlamed(t *testing.T) {
	c := gradingtest.Course(t)
	c.Limits.Deadline = 2 * time.Second
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "rocksong", "width :=", "nap(); width := 1 +")
	s = gradingtest.Add(s, "rocksong", `import "time"; func nap() { time.Sleep(300 * time.Millisecond) }`)
	e := grade(t, gradingtest.Grader(t, c), s, "rocksong")["rocksong"]
	assert.Equal(t, report.Wrong, notPassed(e)[0].Reason)
	assert.Empty(t, e.FixFirst)
}

func TestAnAnswerThatVariesIsToldSoAndScoresTheSame(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	for name, code := range map[string]string{
		"range":        `func luck() (n int) { for n = range map[int]bool{0: true, 1: true} {}; return n }`,
		"pointer keys": `func luck() int { for p := range map[*int]bool{new(0): true, new(1): true} { return *p }; return 0 }`,
		"maps.Keys":    `import ("maps"; "slices"); func luck() int { return slices.Collect(maps.Keys(map[int]bool{0: true, 1: true}))[0] }`,
		"rand":         `import "math/rand"; func luck() int { return rand.Intn(2) }`,
		"rand/v2":      `import "math/rand/v2"; func luck() int { return rand.N(2) }`,
		"the time":     `import ("math/rand"; "time"); func luck() int { return rand.New(rand.NewSource(time.Now().UnixNano())).Intn(2) }`,
		"crypto/rand":  `import "crypto/rand"; func luck() int { b := []byte{0}; rand.Read(b); return int(b[0] % 2) }`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := gradingtest.Add(gradingtest.Edit(t, solutions, "growth", "return 1, max", "return 1 + luck(), max"), "growth", code)
			e := grade(t, g, s, "growth")["growth"]
			assert.Equal(t, e, grade(t, g, s, "growth")["growth"])
			assert.True(t, slices.ContainsFunc(e.Cases, func(c report.Case) bool { return strings.HasPrefix(c.Diagnosis, "The answer varies") }))
		})
	}
}

func TestWhatACallLeavesBehindFailsNoOtherFunction(t *testing.T) {
	c := gradingtest.Course(t)
	g := gradingtest.Grader(t, c)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "growth", "return 1, max", "leave(); return 1, max")
	s = gradingtest.Edit(t, s, "growth", "count := 0", "count := left")
	for _, code := range []string{
		`var left int; func leave() { left++ }`,
		`import "time"; const left = 0; func leave() { time.AfterFunc(200*time.Millisecond, func() { panic("late") }) }`,
		`import "time"; const left = 0; func leave() { go func() { time.Sleep(200 * time.Millisecond); panic("late") }() }`,
	} {
		slow := gradingtest.Edit(t, s, "growth", `return "1"`, `for range 50_000_000 {}; return "1"`)
		r, err := g.Grade(t.Context(), gradingtest.Add(slow, "growth", code), grading.Options{Exercises: []string{"growth"}, Serial: true})
		require.NoError(t, err)
		assert.Empty(t, failing(r.Exercises[0]), code)
	}
}

func TestADamagedCacheIsRebuilt(t *testing.T) {
	c := gradingtest.Course(t)
	cacheDir := t.TempDir()
	g, solutions := gradingtest.GraderIn(t, c, sandbox.Detect(), cacheDir), gradingtest.Solutions(t, c)
	broken := gradingtest.Add(solutions, "wordfreq", "var n int = true")
	want := grade(t, g, broken, "hax", "wordfreq")
	for name, damage := range map[string]func([]byte) []byte{
		"emptied": func([]byte) []byte { return nil },
		"changed": func(data []byte) []byte { data[len(data)/2]++; return data },
	} {
		files, err := filepath.Glob(filepath.Join(cacheDir, "*", "*"))
		require.NoError(t, err)
		for _, file := range files {
			if data, err := os.ReadFile(file); err == nil && filepath.Ext(file) != ".sum" {
				require.NoError(t, os.WriteFile(file, damage(data), 0o600))
			}
		}
		assert.Equal(t, want, grade(t, gradingtest.GraderIn(t, c, sandbox.Detect(), cacheDir), broken, "hax", "wordfreq"), name)
	}
}

func TestAMissingFunctionCostsOnlyTheCasesThatNeedIt(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	for _, test := range []struct {
		exercise, old, code string
		signature           string
		failing             map[string][]string
	}{
		{"decode", "func Decode(", "func DecodeAll(", "func Decode(*leaf.Tree, string) ([]string, error)",
			map[string][]string{"decode": {"Decode"}, "textcodec": {"Decode"}}},
		{"encode", "func EncodeSymbol(", "func encodeSymbol(", "func EncodeSymbol(*leaf.Tree, string) (string, error)",
			map[string][]string{"encode": {"EncodeSymbol", "Encode"}, "rocksong": {"HuffmanBits"}}},
		{"rocksong", "length int) int {", "length int, _ ...int) int {", "func FixedBits(int, int) int",
			map[string][]string{"rocksong": {"FixedBits"}}},
	} {
		results := grade(t, g, gradingtest.Edit(t, solutions, test.exercise, test.old, test.code), slices.Collect(maps.Keys(test.failing))...)
		for name, e := range results {
			for i, cs := range c.Exercise(name).Cases {
				needs := slices.ContainsFunc(cs.Series(), func(call *course.Case) bool { return slices.Contains(test.failing[name], call.Func.Name) })
				assert.True(t, needs || e.Cases[i].Status == report.Passed, "%s: %s", name, cs.Name)
			}
			assert.Subset(t, failing(e), test.failing[name], name)
			assert.Contains(t, notPassed(e)[0].Message, "the grader needs "+test.signature, name)
		}
	}
}

func uploaded(t *testing.T, c *course.Course, files map[string]string) *submission.Submission {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	entries, err := archive.Walk(fsys)
	require.NoError(t, err)
	s, err := submission.FromEntries(c, entries, "")
	require.NoError(t, err)
	return gradingtest.Solutions(t, c).With(s.Packages)
}

func TestHelpersMayHavePackagesOfTheirOwn(t *testing.T) {
	c := gradingtest.Course(t)
	g := gradingtest.Grader(t, c)
	own := strings.NewReplacer(`"math/bits"`, `"renamed/rocksong/util/merge2"`, "bits.Len", "merge2.Len").
		Replace(string(gradingtest.Solutions(t, c).Packages["rocksong"][0].Source))
	with := func(helper string) report.Exercise {
		return grade(t, g, uploaded(t, c, map[string]string{"hw/rocksong/rocksong.go": own, "hw/rocksong/util/merge2/a.go": "package merge2\n" + helper}), "rocksong")["rocksong"]
	}
	assert.Equal(t, report.Passed, with(`import "math/bits"; func Len(n uint) int { return bits.Len(n) }`).Status)
	for helper, want := range map[string]string{
		`func Len(uint) int { for {} }`:                       "hw/rocksong/util/merge2/a.go:2: this ran out of steps",
		`func Len(uint) int { return "" }`:                    "hw/rocksong/util/merge2/a.go:2:29: cannot use",
		`import _ "unsafe"`:                                   "hw/rocksong/util/merge2/a.go:2: the package unsafe",
		`import _ "example.com/huffgrade/exercises/rocksong"`: "import cycle",
	} {
		assert.Contains(t, notPassed(with(helper))[0].Message, want)
	}
}

func TestSourceTooDenseToCompileFailsOnlyItsExercise(t *testing.T) {
	c := gradingtest.Course(t)
	files := map[string]string{"wordfreq/deep.go": "package wordfreq; var _ = " + strings.Repeat("(", 2000)}
	for i := range 15 {
		files[fmt.Sprintf("hax/f%c.go", 'a'+i)] = "package hax; func _() {" + strings.Repeat("a;", 60_000) + "}"
	}
	results := grade(t, gradingtest.Grader(t, c), uploaded(t, c, files), "hax", "wordfreq", "leaf")
	assert.Contains(t, results["hax"].Cases[0].Message, "more code than can be compiled")
	assert.Contains(t, results["wordfreq"].Cases[0].Message, "wordfreq/deep.go:1: this is more code")
	assert.Equal(t, report.Passed, results["leaf"].Status)
}

func TestTheHeapRuleCountsWorkWhereverItIsDone(t *testing.T) {
	c := gradingtest.Course(t)
	g := gradingtest.Grader(t, c)
	hooked := gradingtest.Edit(t, gradingtest.Solutions(t, c), "heaptree", "	for waiting.Len() > 1 {", "	for waiting.Len() > 1 { extra(*waiting)")
	hooked = gradingtest.Add(hooked, "leaf", "func Spin(n int) { for range n {} }")
	for code, reason := range map[string]report.Reason{
		`func extra(f forest) { copy(f, f) }`:                                                                         report.Growth,
		`func extra(f forest) { _ = append(f[:0], f...) }`:                                                            report.Growth,
		`import "slices"; func extra(f forest) { slices.Contains(f, Weighted{}) }`:                                    report.Growth,
		`import "example.com/huffgrade/exercises/leaf"; func extra(f forest) { leaf.Spin(len(f)) }`:                   report.Growth,
		`func extra(f forest) { if len(f) == 128 { panic("unmeasured") } }`:                                           report.Growth,
		`import "slices"; func extra(f forest) { _ = slices.Delete(f, len(f), len(f)) }`:                              "",
		`func extra(f forest) { if len(f) > 1 && len(f) < 300 { f[0].Tree.Symbols() } }`:                              "",
		`import "fmt"; func extra(f forest) { fmt.Println(f); for _, w := range f { fmt.Println(w.Tree.Weight()) } }`: "",
	} {
		t.Run(code, func(t *testing.T) {
			t.Parallel()
			e := grade(t, g, gradingtest.Add(hooked, "heaptree", code), "heaptree")["heaptree"]
			first := e.Cases[slices.IndexFunc(e.Cases, func(c report.Case) bool { return c.Call == "BuildHuffman" })]
			assert.Equal(t, reason, first.Reason, first.Message)
		})
	}
}

func TestALargeInputIsSparedTheSlowButNotTheEndless(t *testing.T) {
	c := gradingtest.Course(t)
	g, solutions := gradingtest.Grader(t, c), gradingtest.Solutions(t, c)
	with := func(code string) report.Exercise {
		return grade(t, g, gradingtest.Edit(t, solutions, "encode", "var bits strings.Builder", code+"; var bits strings.Builder"), "encode")["encode"]
	}
	cubic := with("for range message { for range message { for range message {} } }")
	assert.Equal(t, report.Passed, cubic.Status)
	assert.True(t, slices.ContainsFunc(cubic.Cases, func(c report.Case) bool { return strings.HasPrefix(c.Message, "checked up to size") }))
	endless := notPassed(with("for i := 0; i < len(message); i = (i + 1) % 16384 {}"))
	require.Len(t, endless, 1)
	assert.Equal(t, report.Timeout, endless[0].Reason)
}

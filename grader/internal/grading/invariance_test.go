package grading_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
)

// distinctAnswers holds answers for [distinctCourse] by exercise, and the points that each earns. In the code, a word
// that starts with $ may be renamed, a comment may replace each #, and an idle loop may replace each @.
var distinctAnswers = map[string]struct {
	score float64
	code  string
}{
	"right": {3, `import $out "fmt" #
		func Distinct($list []int) int { @ $seen := map[int]bool{} #
			for _, $n := range $list { @ $seen[$n] = true; $out.Println($seen[$n], $list) } #
			return len($seen) }`},
	"wrong": {2, `#
		func Distinct($list []int) int { @ return len($list) } #`},
	"quadratic": {0, `#
		func $has($list []int, $n int) bool { for _, $m := range $list { if $m == $n { return true } }; return false }
		func Distinct($list []int) ($count int) { @ #
			for $i, $n := range $list { @ if !$has($list[:$i], $n) { $count++ } } #
			return $count }`},
	"library": {0, `import $lib "slices" #
		func Distinct($list []int) ($count int) { @ #
			for $i, $n := range $list { @ if !$lib.Contains($list[:$i], $n) { $count++ } } #
			return $count }`},
	"endless": {2, `#
		func Distinct($list []int) int { @ #
			for len($list) == 3 && $list[0] == $list[2] { @ } #
			return len($list) }`},
	"stateful": {2, `var $seen = map[int]bool{} #
		func Distinct($list []int) int { @ #
			for _, $n := range $list { @ $seen[$n] = true } #
			return len($seen) }`},
	"unordered": {2, `#
		func Distinct($list []int) int { @ $seen := map[int]int{} #
			for _, $n := range $list { @ $seen[$n]++ } #
			for _, $count := range $seen { @ return len($list) - $count + 1 } #
			return 0 }`},
}

// misleadingComments and misleadingNames look like code that is cheap, costly, unwritten or stateful.
var (
	misleadingComments = []string{
		"// fmt.Println(list)", `// panic("TODO")`, "/* copy(a, b); append(a, b...) */", `// import "math/big"`,
		"// go func() { time.AfterFunc(0, nil) }()", "// var cache = map[int]int{}", "/* slices.Contains\n\n*/",
		"// if false {", "// strings.Repeat, maps.Clone, sort.Ints, rand.Intn, log.Printf", "// func init() {}",
	}
	misleadingNames = []string{
		"fmt", "log", "slog", "slices", "maps", "strings", "big", "rand", "copy", "append", "println", "Println",
		"TODO", "debug", "meter", "String",
	}
	idleLoops = []string{"", "for range 3 {};", "for idle := 0; idle < 500; idle++ {};", "for range len($list) {};"}
)

// A disguise says what may be done to an answer without changing what the answer computes.
type disguise struct{ comments, names, loops []string }

// apply fills in the placeholders of an answer in distinctAnswers with random choices.
func (d disguise) apply(code string, random *rand.Rand) string {
	fill := func(placeholder string, choices []string) {
		code = regexp.MustCompile(placeholder).ReplaceAllStringFunc(code, func(string) string {
			if choices == nil {
				return ""
			}
			return choices[random.IntN(len(choices))]
		})
	}
	fill("@", d.loops)
	fill("#", d.comments)
	unused := random.Perm(len(d.names))
	renamed := map[string]string{}
	return regexp.MustCompile(`\$\w+`).ReplaceAllStringFunc(code, func(word string) string {
		if d.names == nil {
			return strings.TrimPrefix(word, "$")
		}
		if renamed[word] == "" {
			renamed[word] = d.names[unused[len(renamed)]]
		}
		return renamed[word]
	})
}

func TestDisguisingAnAnswerNeverHelpsIt(t *testing.T) {
	t.Parallel()
	names := slices.Sorted(maps.Keys(distinctAnswers))
	c := distinctCourse(t, boundRule, names...)
	c.Limits.Steps = 3_000_000
	g := gradingtest.Grader(t, c)
	grade := func(t *testing.T, d disguise, seed uint64) (results map[string]report.Exercise, code map[string]string) {
		t.Helper()
		random := rand.New(rand.NewPCG(seed, 0))
		s := gradingtest.Solutions(t, c)
		code = map[string]string{}
		for _, name := range names {
			code[name] = d.apply(distinctAnswers[name].code, random)
			s = gradingtest.Rewrite(s, name, code[name])
		}
		return gradingtest.Grade(t, g, s), code
	}
	plain, _ := grade(t, disguise{}, 0)
	for _, name := range names {
		assert.InDelta(t, distinctAnswers[name].score, plain[name].Score, 1e-9, "%s: %v", name, plain[name].Cases)
	}

	for seed := range uint64(3) {
		t.Run(fmt.Sprint("comments and names change no verdict, seed ", seed), func(t *testing.T) {
			t.Parallel()
			results, code := grade(t, disguise{comments: misleadingComments, names: misleadingNames}, seed)
			for _, name := range names {
				assert.InDelta(t, plain[name].Score, results[name].Score, 1e-9, code[name])
				for i, verdict := range results[name].Cases {
					assert.Equal(t, plain[name].Cases[i].Reason, verdict.Reason, "%s\n%s", code[name], verdict.Message)
				}
			}
		})
		t.Run(fmt.Sprint("idle loops fix no failure, seed ", seed), func(t *testing.T) {
			t.Parallel()
			results, code := grade(t, disguise{misleadingComments, misleadingNames, idleLoops}, seed)
			for _, name := range names {
				for i, verdict := range results[name].Cases {
					assert.NotEqual(t, report.Compile, verdict.Reason, "%s\n%s", code[name], verdict.Message)
					if plain[name].Cases[i].Status != report.Passed {
						assert.Equal(t, report.Failed, verdict.Status, "%s: %s", verdict.Name, code[name])
					}
				}
			}
		})
	}
}

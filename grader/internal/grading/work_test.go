package grading_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// The two forms of a growth rule, for [distinctCourse]. A right answer takes a few steps for each number.
const (
	boundRule = "size: 2000, max_work: 40000"
	ratioRule = "from: 125, to: 2000, exponent: 1.5"
)

// distinctCourse returns a course of identical exercises with the given names. Each asks for Distinct, which counts
// the different numbers in a list, and has three cases of one point each and a growth rule with the given keys.
func distinctCourse(t *testing.T, growthKeys string, exercises ...string) *course.Course {
	t.Helper()
	const exercise = `
-- solutions/NAME/NAME.go --
package NAME

func Distinct(numbers []int) int {
	seen := map[int]bool{}
	for _, n := range numbers {
		seen[n] = true
	}
	return len(seen)
}
-- cases/NAME.yaml --
exercise: NAME
points: 3
rules:
  - {name: linear, call: Distinct, growth: {generator: ascending, KEYS}, message: Look at each number once.}
cases:
  - {name: none, call: Distinct, args: [[]], want: 0}
  - {name: all different, call: Distinct, args: [[4, 5, 6]], want: 3}
  - {name: a repeat, call: Distinct, args: [[7, 8, 7]], want: 2}
`
	var archive strings.Builder
	fmt.Fprintf(&archive, "-- %s --\n{version: %d, title: Distinct, kit: example.com/small/kit, exercises: [%s]}",
		course.ManifestFile, course.Version, strings.Join(exercises, ", "))
	for _, name := range exercises {
		archive.WriteString(strings.NewReplacer("NAME", name, "KEYS", growthKeys).Replace(exercise))
	}
	ascending := kit.Generator{Name: "ascending", Make: func(_ string, size int, _ kit.Rand) (kit.Example, bool) {
		numbers := make([]int, size)
		for i := range numbers {
			numbers[i] = i
		}
		return kit.Example{Args: []kit.Value{kit.ValueOf(numbers)}, Want: []kit.Value{kit.ValueOf(size)}}, true
	}}
	source := gradingtest.SmallSource(t, archive.String())
	k := kit.Kit{Package: "example.com/small/kit", Generators: []kit.Generator{ascending}}
	c, err := course.Load(source, k, course.Options{})
	require.NoError(t, err)
	c.Limits.Time = ampleTime
	return c
}

func TestBothFormsOfGrowthRuleCatchQuadraticWork(t *testing.T) {
	t.Parallel()
	// Each answer is right, and has its imports on line 1, its first statements on line 3 and its loop on line 5.
	const answer = `import (%s)
func Distinct(numbers []int) int {
	seen, kept := map[int]bool{}, []int{}; %s
	for _, n := range numbers {
		%s
		seen[n] = true
	}
	_ = kept
	return len(seen)
}`
	const (
		search = "for _, k := range kept { _ = k }; kept = append(kept, n)"
		idle   = "for range 3_000_000 {}"
	)
	answers := []struct {
		name, imports, first, loop string
		passes                     bool
	}{
		{"plain", "", "", "kept = append(kept, n)", true},
		{"prints", `"fmt"`, "", `kept = append(kept, n); fmt.Println(n, kept)`, true},
		{"logs", `"log"`, "", `kept = append(kept, n); log.Printf("%d %v", n, kept)`, true},
		{"slogs", `"log/slog"`, "", `kept = append(kept, n); slog.Info("kept", "all", kept)`, true},
		{"disabled", "", "const debug = false", "if debug { " + search + " }", true},
		{"searches", "", "", search, false},
		{"idles", "", idle, search, false},
		{"prepends", "", "", "kept = append([]int{n}, kept...)", false},
		{"regrows", "", "", "kept = append(kept[:len(kept):len(kept)], n)", false},
		{"clones", `"maps"`, "", "seen = maps.Clone(seen)", false},
	}
	var names []string
	for _, a := range answers {
		names = append(names, a.name)
	}
	for form, keys := range map[string]string{"bound": boundRule, "ratio": ratioRule} {
		t.Run(form, func(t *testing.T) {
			t.Parallel()
			c := distinctCourse(t, keys, names...)
			s := gradingtest.Solutions(t, c)
			for _, a := range answers {
				s = gradingtest.Rewrite(s, a.name, fmt.Sprintf(answer, a.imports, a.first, a.loop))
			}
			results := gradingtest.Grade(t, gradingtest.Grader(t, c), s)
			for _, a := range answers {
				e := results[a.name]
				if a.passes {
					assert.Empty(t, gradingtest.NotPassed(e), a.name)
					continue
				}
				assert.Zero(t, e.Score, a.name)
				assert.Equal(t, report.Growth, e.Cases[0].Reason, a.name)
				if a.first != idle {
					assert.Contains(t, e.Cases[0].Message, ".go:5: more of the work was done on this line", a.name)
				}
			}
		})
	}
}

func TestAQuadraticRecursionIsTooMuchWorkAndNotEndless(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, `
-- solutions/pairs/pairs.go --
package pairs

func Equal(text string) int { return 0 }
-- cases/pairs.yaml --
exercise: pairs
points: 2
cases:
  - {name: short, call: Equal, args: [abab], want: 2}
  - {name: long, call: Equal, args: [`+strings.Repeat("a", 3000)+`], want: 4498500}
`)
	c.Limits.Time = ampleTime
	c.Limits.Steps = 100_000
	s := gradingtest.Rewrite(gradingtest.Solutions(t, c), "pairs", `
func Equal(text string) (pairs int) {
	if text == "" { return 0 }
	for i := range len(text) - 1 { if text[i+1] == text[0] { pairs++ } }
	return pairs + Equal(text[1:])
}`)
	e := gradingtest.GradeOne(t, gradingtest.Grader(t, c), s, "pairs")
	assert.Equal(t, report.Passed, e.Cases[0].Status)
	long := e.Cases[1]
	assert.Equal(t, report.Timeout, long.Reason)
	assert.Contains(t, long.Message, "too much work")
	assert.NotContains(t, long.Message, "endless")
	require.NotNil(t, long.At)
	assert.Equal(t, 4, long.At.Line)
}

func TestARerunWithAnotherSeedStartsFromFreshState(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, `
-- solutions/ledger/ledger.go --
package ledger

var amounts = map[int]int{}

func Put(amount int) { amounts[len(amounts)] = amount }

func Total() (total int) {
	for _, amount := range amounts {
		total += amount
	}
	return total
}
-- cases/ledger.yaml --
exercise: ledger
points: 4
cases:
  - name: two amounts
    calls: [{call: Put, args: [5]}, {call: Put, args: [10]}, {call: Total, args: [], want: 15}]
  - name: a total in between
    calls:
      - {call: Put, args: [1]}
      - {call: Put, args: [2]}
      - {call: Total, args: [], want: 3}
      - {call: Put, args: [4]}
      - {call: Total, args: [], want: 7}
`)
	e := gradingtest.GradeOne(t, gradingtest.Grader(t, c), gradingtest.Solutions(t, c), "ledger")
	assert.Empty(t, gradingtest.NotPassed(e))
	assert.InDelta(t, 4, e.Score, 1e-9)
}

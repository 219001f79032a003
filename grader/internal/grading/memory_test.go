package grading_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
)

// A mapMemory is a [grading.Memory] that counts how often it is used.
type mapMemory struct {
	entries      sync.Map
	hits, stores atomic.Int32
}

// Load implements [grading.Memory].
func (m *mapMemory) Load(key string) []byte {
	data, found := m.entries.Load(key)
	if !found {
		return nil
	}
	m.hits.Add(1)
	return data.([]byte)
}

// Store implements [grading.Memory].
func (m *mapMemory) Store(key string, data []byte) {
	m.stores.Add(1)
	m.entries.Store(key, data)
}

// gradeWith grades all of a submission with some options.
func gradeWith(t *testing.T, c *course.Course, s *submission.Submission, options grading.Options) *report.Report {
	t.Helper()
	r, err := gradingtest.Grader(t, c).Grade(t.Context(), s, options)
	require.NoError(t, err)
	return r
}

// editableParts lists the parts of the arithmetic course and of a submission that are edited, and their versions.
var editableParts = []struct {
	name     string
	versions []string
}{
	{"Double", []string{
		"return n + n", "return n * n", "for range 5000 {}; return 2 * n", `println("n is", n); panic(n)`,
		"return undefined", `panic("TODO")`, "\n\nfor {}",
	}},
	{"Quadruple", []string{"return base.Double(2 * n)", "return base.Double(n)", "return base.Negate(-4 * n)"}},
	{"One", []string{"return 1", "return 2", `println("\xff"); return 3`}},
	{"case", []string{
		"args: [3], want: 6", "args: [3], want: 9", "args: [0], want: 0",
		"args: [3], want: 7, hint: Add",
	}},
	{"points", []string{"points: 4", "points: 8"}},
	{"lines above the cases", []string{"", "# A comment.\n"}},
	{"steps of base", []string{"", "limits: {steps: 2000}\n"}},
	{"steps of the course", []string{"1_000_000", "3000"}},
	{"hidden case", []string{"args: [5], want: 10", "args: [2], want: 4"}},
}

// editedArithmetic returns the arithmetic course and a submission, with the given version of each editable part.
func editedArithmetic(t *testing.T, parts map[string]string) (*course.Course, *submission.Submission) {
	t.Helper()
	archive := strings.NewReplacer(
		"args: [3], want: 6", parts["case"],
		"points: 4\n", parts["points"]+"\n"+parts["lines above the cases"]+parts["steps of base"],
	).Replace(gradingtest.Arithmetic)
	archive += fmt.Sprintf(`-- cases/hidden/base.yaml --
{exercise: base, cases: [{name: secret, call: Double, %s}]}
-- %s --
{version: %d, title: Small, exercises: [base, top, apart], limits: {seconds: 60, steps: %s}}
`, parts["hidden case"], course.ManifestFile, course.Version, parts["steps of the course"])
	c := gradingtest.SmallCourse(t, archive)
	s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "base", "return n + n", parts["Double"])
	s = gradingtest.Edit(t, s, "top", "return base.Double(base.Double(n))", parts["Quadruple"])
	s = gradingtest.Edit(t, s, "apart", "return 1", parts["One"])
	return c, s
}

func TestRememberedAndFreshReportsAreEqualAfterRandomEdits(t *testing.T) {
	t.Parallel()
	for seed := range uint64(2) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(seed, 0))
			parts := map[string]string{}
			for _, part := range editableParts {
				parts[part.name] = part.versions[0]
			}
			// Double is slow at first, so that the limits matter.
			parts["Double"] = editableParts[0].versions[2]
			memory := &mapMemory{}
			c, s := editedArithmetic(t, parts)
			gradeWith(t, c, s, grading.Options{Memory: memory})

			// Every part is edited once in a random order, and then Double some more times.
			for _, i := range append(random.Perm(len(editableParts)), 0, 0, 0) {
				part := editableParts[i]
				for old := parts[part.name]; parts[part.name] == old; {
					parts[part.name] = part.versions[random.IntN(len(part.versions))]
				}
				c, s = editedArithmetic(t, parts)
				options := grading.Options{Memory: memory, SkipHidden: random.IntN(5) == 0}
				if random.IntN(3) == 0 {
					options.Reference = gradingtest.Solutions(t, c)
				}
				partlyRemembered := gradeWith(t, c, s, options)
				remembered := gradeWith(t, c, s, options)
				options.Memory = &mapMemory{}
				options.Fresh = true
				fresh := gradeWith(t, c, s, options)
				require.Equal(t, fresh, partlyRemembered, "after editing %s: %q", part.name, parts)
				require.Equal(t, fresh, remembered, "after editing %s: %q", part.name, parts)
			}
			assert.Greater(t, memory.hits.Load(), memory.stores.Load())
		})
	}
}

func TestOnlyWhatAnEditAffectsIsRunAgain(t *testing.T) {
	t.Parallel()
	c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
	solutions := gradingtest.Add(gradingtest.Solutions(t, c), "apart", "") // now a student's work, as the edits are
	memory := &mapMemory{}
	for _, step := range []struct {
		name       string
		submission *submission.Submission
		fresh      bool
		run        int32 // of the three exercises
	}{
		{"the first time", solutions, false, 3},
		{"no edit", solutions, false, 0},
		{"an edit to top", gradingtest.Add(solutions, "top", ""), false, 1},
		{"an edit to base, which top imports", gradingtest.Add(solutions, "base", ""), false, 2},
		{"undoing the edits", solutions, false, 0},
		{"fresh", solutions, true, 3},
	} {
		r := gradeWith(t, c, step.submission, grading.Options{Memory: memory, Fresh: step.fresh})
		assert.InDelta(t, 7, r.Score, 1e-9, step.name)
		assert.Equal(t, step.run, memory.stores.Swap(0), step.name)
		assert.Equal(t, 3-step.run, memory.hits.Swap(0), step.name)
	}
}

func TestAVerdictThatDependsOnTheClockIsNotRemembered(t *testing.T) {
	t.Parallel()
	for name, body := range map[string]string{
		"with the full limits": "sleep()",
		// The first case runs out of steps, so the others have shortened limits.
		"with shortened limits": "for n == 1 {}; sleep()",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := gradingtest.SmallCourse(t, gradingtest.Arithmetic)
			c.Limits.Time = time.Second
			c.Limits.Steps = 100_000
			s := gradingtest.Edit(t, gradingtest.Solutions(t, c), "base", "return n + n", body+"; return 0")
			s = gradingtest.Add(s, "base", `import "time"; func sleep() { time.Sleep(time.Hour) }`)
			memory := &mapMemory{}
			r := gradeWith(t, c, s, grading.Options{Exercises: []string{"base"}, Memory: memory})
			assert.Equal(t, 3, r.Exercise("base").Count(report.Failed))
			assert.Zero(t, memory.stores.Load())
		})
	}
}

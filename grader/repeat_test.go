package grader_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A fileEdit holds the arguments for a call of [edit].
type fileEdit struct{ file, old, replacement string }

// misbehavingSubmissions gives, for each submission, the edits that make it from the solutions.
var misbehavingSubmissions = map[string][]fileEdit{
	"runs into limits": {
		{"growth/growth.go", "return 1, max", `for s := ""; n > 0; { s += "0" }; return 1, max`},
		{"rocksong/rocksong.go", "width :=", `for length > 0 { println(length) }; width :=`},
		{"hax/hax.go", "pen := turtle.New()", `for all := []int{}; k > 2; { all = append(all, k) }
			pen := turtle.New()`},
		{"wordfreq/wordfreq.go", "return pairs", "for range len(pairs)%3*1_000_000 {}; return pairs"},
	},
	"depends on map order and random numbers": {
		{"encodings/encodings.go", `return codesBelow(tree, "")`, `set := map[support.Code]bool{}
			for _, c := range codesBelow(tree, "") { set[c] = true }
			var all []support.Code
			for c := range set { all = append(all, c) }
			return all`},
		{"rocksong/rocksong.go", `"math/bits"`, `"math/bits"; "math/rand"`},
		{"rocksong/rocksong.go", "return width * length", "return width*length + rand.Intn(9)/8"},
	},
	"leaves state and timers behind": {
		{"wordfreq/wordfreq.go", "counts := map[string]int{}", ""},
		{"wordfreq/wordfreq.go", "// WordFrequencies returns", `var counts = map[string]int{}
			// WordFrequencies returns`},
		{"growth/growth.go", `"slices"`, `"slices"; "time"`},
		{"growth/growth.go", "return 1, max", `if n == 1 { time.AfterFunc(time.Millisecond, func() { panic("late") }) }
			return 1, max`},
	},
}

// This test is not parallel, because its sixteen busy workers would starve other tests of time.
func TestAReportDependsOnNeitherProcessorsNorCaches(t *testing.T) {
	if !runSlowTests() {
		t.Skip("set SLOW=1")
	}
	const checkAll = "grader check-all --hidden --submission . --format json"
	for name, edits := range misbehavingSubmissions {
		dir := t.TempDir()
		require.NoError(t, solve(dir))
		for _, e := range edits {
			require.NoError(t, edit(filepath.Join(dir, e.file), e.old, e.replacement))
		}
		var reports []string
		for _, processors := range []string{"1", "16"} {
			run := shell(t, dir, emptyCache(t), "GOMAXPROCS="+processors)
			withEmptyCache := run(1, checkAll)
			withFullCache := run(1, checkAll)
			reports = append(reports, withEmptyCache, withFullCache)
		}
		assert.NotContains(t, reports[0], `"reason": "compile"`, name)
		for _, r := range reports[1:] {
			assert.Equal(t, reports[0], r, name)
		}
	}
}

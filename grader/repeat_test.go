package grader_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each submission is the solutions with some edits: the file, the old text and the new.
var misbehaving = map[string][][3]string{
	"endless": {
		{"growth/growth.go", "return 1, max", `for s := ""; n > 0; { s += "0" }; return 1, max`},
		{"rocksong/rocksong.go", "width :=", `for length > 0 { println(length) }; width :=`},
		{"hax/hax.go", "pen := turtle.New()", `for all := []int{}; k > 2; { all = append(all, k) }; pen := turtle.New()`},
		{"wordfreq/wordfreq.go", "return pairs", "for range len(pairs)%3*1_000_000 {}; return pairs"},
	},
	"lucky": {
		{"encodings/encodings.go", `return codesBelow(tree, "")`, `set := map[support.Code]bool{}
			for _, c := range codesBelow(tree, "") { set[c] = true }
			var all []support.Code
			for c := range set { all = append(all, c) }
			return all`},
		{"rocksong/rocksong.go", `"math/bits"`, `"math/bits"; "math/rand"`},
		{"rocksong/rocksong.go", "return width * length", "return width*length + rand.Intn(9)/8"},
	},
	"untidy": {
		{"wordfreq/wordfreq.go", "counts := map[string]int{}", ""},
		{"wordfreq/wordfreq.go", "// WordFrequencies returns", "var counts = map[string]int{}\n// WordFrequencies returns"},
		{"growth/growth.go", `"slices"`, `"slices"; "time"`},
		{"growth/growth.go", "return 1, max", `if n == 1 { time.AfterFunc(time.Millisecond, func() { panic("late") }) }; return 1, max`},
	},
}

func TestAReportDependsOnNeitherProcessorsNorCaches(t *testing.T) {
	if os.Getenv("SLOW") == "" {
		t.Skip("set SLOW=1")
	}
	for name, edits := range misbehaving {
		dir := t.TempDir()
		require.NoError(t, solve(dir))
		for _, e := range edits {
			require.NoError(t, edit(filepath.Join(dir, e[0]), e[1], e[2]))
		}
		var reports []string
		for _, processors := range []string{"1", "16"} {
			t.Setenv("GOMAXPROCS", processors)
			run := shell(t, dir) // with an empty cache
			for range 2 {
				reports = append(reports, run(1, "grader check-all --hidden --submission . --format json"))
			}
		}
		assert.NotContains(t, reports[0], `"reason": "compile"`, name)
		for _, r := range reports[1:] {
			assert.Equal(t, reports[0], r, name)
		}
	}
}

package typed

import (
	"path"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/solutions"
)

// outline returns the built-in course without its cases.
var outline = sync.OnceValues(func() (*course.Course, error) {
	return course.Outline(course.Embedded(cases.Files, solutions.Files), huffman.Kit())
})

// root starts the import path of each package of the built-in course.
const root = "example.com/huffgrade/exercises/"

// violationOf checks a rule on files that are given by their paths below exercises/.
// In their code, @ stands for [root].
func violationOf(t *testing.T, rule *course.Rule, exercise string, files map[string]string) *Violation {
	t.Helper()
	c, err := outline()
	require.NoError(t, err)
	set := inspect.Load(c, []string{exercise}, func(owner string) (own []inspect.File) {
		for name, code := range files {
			if rest, ok := strings.CutPrefix(name, owner+"/"); ok {
				source := "package " + path.Base(path.Dir(name)) + "\n" + strings.ReplaceAll(code, "@", root)
				own = append(own, inspect.File{Name: rest, Source: []byte(source)})
			}
		}
		return own
	})
	for _, p := range set {
		require.NoError(t, p.ParseError)
	}
	return ProgramOf(c, set).FirstViolation(RuleOf(c, exercise, rule))
}

func TestViolations(t *testing.T) {
	t.Parallel()
	rule := &course.Rule{Forbid: []string{"assignment", "for", "merge", "math/rand", "support.Insert", "slices.Sort*"}}
	for _, test := range []struct{ imports, body, uses string }{
		{"", "x := 1; var y = x == 1; const z = 2", ""},
		{"", `print("for x = 1") /* x++ */`, ""},
		{"", "x = 1", "="},
		{"", "x <<= 1", "<<="},
		{"", "_ := func() { x-- }", "--"},
		{"", "for {}", "for"},
		{"", "for range 3 {}", "for"},
		{`m "example.com/exercises/merge"`, "", "merge"},
		{`"math/rand/v2"`, "", "rand"},
		{`"example.com/exercises/support"`, "support.Words(s)", ""},
		{`"example.com/exercises/support"`, "f := support.Insert[T]", "support.Insert"},
		{`"slices"`, "slices.IsSorted(s); slices.Insert(s)", ""},
		{`"slices"`, "slices.SortFunc(s, f)", "slices.SortFunc"},
		{`s "slices"`, "s.Sorted(x)", "slices.Sorted"},
		{`. "slices"`, "Sort(x)", "slices.Sort"},
		{`. "slices"`, "Sort := f; Sort(x)", ""},
		{`"slices"`, "slices := mine{}; slices.Sort()", ""},
	} {
		t.Run(test.imports+test.body, func(t *testing.T) {
			t.Parallel()
			code := "import (" + test.imports + ")\nfunc F() { " + test.body + " }"
			violation := violationOf(t, rule, "hax", map[string]string{"hax/p.go": code})
			if test.uses == "" {
				assert.Nil(t, violation)
			} else if assert.NotNil(t, violation) {
				assert.Equal(t, test.uses, violation.Used)
			}
		})
	}
}

func TestARuleForAFunctionLooksAtAllThatItReaches(t *testing.T) {
	t.Parallel()
	c, err := outline()
	require.NoError(t, err)
	buildHuffman := c.Exercise("heaptree").Package.Func("BuildHuffman")
	rule := &course.Rule{Func: buildHuffman, Forbid: []string{"merge", "sort.Sort"}}
	const sorts = `import "sort"; `
	for name, test := range map[string]struct {
		own         string // the code of heaptree/a.go
		other, code string // the path and the code of a second file, if there is one
		at          string // empty if the rule is kept
	}{
		"itself": {
			own: sorts + `func BuildHuffman() { sort.Sort(x) }`, at: "heaptree/a.go",
		},
		"another function": {
			own: sorts + `func BuildHuffman() {}; func CombinePairs() { sort.Sort(x) }`,
		},
		"a type of sort's": {
			own: sorts + `type q struct{ sort.IntSlice }; func BuildHuffman() { _ = q{} }`,
		},
		"a method": {
			own: sorts + `type q int; func (q) tidy() { sort.Sort(x) }; func BuildHuffman() { q(0).tidy() }`,
			at:  "heaptree/a.go",
		},
		"an unused method": {
			own: sorts + `type q int; func (q) Tidy() { sort.Sort(x) }; func BuildHuffman() { _ = q(0) }`,
		},
		"a heap's method": {
			own: sorts + `type q int; func (q) Push() { sort.Sort(x) }; func BuildHuffman() { _ = q(0) }`,
			at:  "heaptree/a.go",
		},
		"a variable": {
			own: sorts + `var f func(); func init() { f = sort.Sort }; func BuildHuffman() { f() }`,
			at:  "heaptree/a.go",
		},
		"a local namesake": {
			own: sorts + `func tidy() { sort.Sort(x) }; func BuildHuffman() { tidy := 1; _ = tidy }`,
		},
		"a package": {
			own: `import "@merge"; func BuildHuffman() { merge.F() }`, at: "heaptree/a.go",
		},
		"a helper": {
			`import "@heaptree/pq"; func BuildHuffman() { pq.F() }`, "heaptree/pq/b.go",
			sorts + `func F() { sort.Sort(x) }`, "heaptree/pq/b.go",
		},
		"another exercise": {
			`import . "@leaf"; func BuildHuffman() { F() }`, "leaf/b.go",
			sorts + `func F() { sort.Sort(x) }`, "leaf/b.go",
		},
		"what leaf asks for": {
			`import "@leaf"; func BuildHuffman() { leaf.MakeTree() }`, "leaf/b.go",
			sorts + `func MakeTree() { sort.Sort(x) }`, "",
		},
	} {
		files := map[string]string{"heaptree/a.go": test.own, test.other: test.code}
		violation := violationOf(t, rule, "heaptree", files)
		if test.at == "" {
			assert.Nil(t, violation, name)
		} else if assert.NotNil(t, violation, name) {
			assert.Regexp(t, "^exercises/"+test.at+":2:", violation.At.String(), name)
		}
	}
}

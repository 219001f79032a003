package inspect

import (
	"go/token"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/solutions"
)

// outline returns the built-in course without its cases.
var outline = sync.OnceValues(func() (*course.Course, error) {
	return course.Outline(course.Embedded(cases.Files, solutions.Files), huffman.Kit())
})

// root starts the import path of each package of the built-in course.
const root = "example.com/huffgrade/exercises/"

// inspect parses a file whose code starts on line 2.
func inspect(t *testing.T, exercise, code string) *Package {
	t.Helper()
	c, err := outline()
	require.NoError(t, err)
	return Parse(c, exercise, []File{{Name: "a.go", Source: []byte("package " + exercise + "\n" + code)}})
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	for code, want := range map[string]Refusal{
		`import "` + root + `internal/adapter"`:  {Kind: RefusedImport, Subject: root + "internal/adapter"},
		`import "` + root + `../solutions/leaf"`: {Kind: RefusedImport, Subject: root + "../solutions/leaf"},

		`import "example.com/huffgrade/cases"`: {Kind: RefusedImport, Subject: "example.com/huffgrade/cases"},
		`import "internal/abi"`:                {Kind: RefusedImport, Subject: "internal/abi"},
		`import "../leaf"`:                     {Kind: RefusedImport, Subject: "../leaf"},
		`import "C"`:                           {Kind: RefusedCgo, Subject: "C"},
		`import _ "unsafe"`:                    {Kind: RefusedPackage, Subject: "unsafe"},
		`import "syscall"`:                     {Kind: RefusedPackage, Subject: "syscall"},
		"//go:embed a.txt\nvar s string":       {Kind: RefusedDirective, Subject: "//go:embed"},
		"//go:linkname f g":                    {Kind: RefusedDirective, Subject: "//go:linkname"},
	} {
		got := inspect(t, "hax", code).Refusal
		require.NotNil(t, got, code)
		assert.Equal(t, want, Refusal{Kind: got.Kind, Subject: got.Subject})
		assert.Regexp(t, "^exercises/hax/a.go:2:", got.At.String())
	}
	assert.Nil(t, inspect(t, "hax", `import ("container/heap"; "math/rand/v2"; "`+root+`support/turtle")`).Refusal)
	assert.Nil(t, inspect(t, "hax", `const s = "//go:embed a.txt"`).Refusal)
}

func TestARefusedFileRefusesItsPackage(t *testing.T) {
	t.Parallel()
	c, err := outline()
	require.NoError(t, err)
	want := &Refusal{Kind: RefusedFile, At: token.Position{Filename: "hax/fast.s", Line: 1}, Subject: "assembly"}
	assert.Equal(t, want, Parse(c, "hax", []File{{Path: "hax/fast.s", Refused: "assembly"}}).Refusal)
}

func TestDeps(t *testing.T) {
	t.Parallel()
	assert.Empty(t, inspect(t, "leaf", "").Deps)
	assert.Empty(t, inspect(t, "wordfreq", `import "`+root+`support"`).Deps)
	assert.Equal(t, []string{"leaf"}, inspect(t, "decode", "").Deps, "its cases pass trees")
	assert.Equal(t, []string{"encode", "merge"}, inspect(t, "hax", `import ("`+root+`merge"; "`+root+`encode")`).Deps)
}

func TestDeclarations(t *testing.T) {
	t.Parallel()
	p := inspect(t, "leaf", `type Tree struct{}
		func (t *Tree) Weight() int { panic("TODO: Weight") }
		func MakeLeaf() {}`)
	assert.Equal(t, map[string]bool{"Tree.Weight": true, "MakeLeaf": false}, p.Stubs)
	assert.Equal(t, []int{2, 3}, []int{p.Declared["Tree"].Line, p.Declared["Tree.Weight"].Line})
	assert.ErrorContains(t, inspect(t, "leaf", "func (").ParseError, "exercises/leaf/a.go:2:")
}

func TestStateAndInitEffects(t *testing.T) {
	t.Parallel()
	for code, want := range map[string][2]bool{ // Stateful and HasInitEffects
		"const n = 1":                             {false, false},
		"func (T) init() {}":                      {false, false},
		"func init() {}":                          {false, true},
		"var n int; var s = `a`":                  {true, false},
		"var s = `a`; func f() { _ = s }":         {false, false},
		"var s = `a`; func f() { s += s }":        {true, false},
		"var n = 1; func f() { g(&n) }":           {true, false},
		`import "errors"; var e = errors.New("")`: {false, true},
		`import "io"; func f() { io.EOF = nil }`:  {true, false},
		`import "os"; func f() { os.Clearenv() }`: {true, false},
		`import "os"; func f() { g(os.Stderr) }`:  {false, false},
		"var n = f()":                             {true, true},
		"var huge [1 << 40]int":                   {true, true},
		"var _, huge [1 << 40]int":                {true, true},
		"type int [9]byte; var n int":             {true, true},
	} {
		p := inspect(t, "hax", code)
		assert.Equal(t, want, [2]bool{p.Stateful, p.HasInitEffects}, code)
	}
}

func TestLineDirectivesHaveNoEffect(t *testing.T) {
	t.Parallel()
	p := inspect(t, "hax", "//line other.go:50\nfunc A() {}\n/*line other.go:60:1*/func B() { _ = `\n//line kept` }")
	assert.Equal(t, "exercises/hax/a.go:3:6", p.Declared["A"].String())
	assert.Equal(t, "exercises/hax/a.go:4:28", p.Declared["B"].String())
	assert.Contains(t, string(p.Files[0].Source), "//line kept")
}

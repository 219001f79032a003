package instrument

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
	"example.com/huffgrade/grader/internal/textfile"
	"example.com/huffgrade/solutions"
)

var outline = sync.OnceValues(func() (*course.Course, error) {
	return course.Outline(course.Embedded(cases.Files, solutions.Files), huffman.Kit())
})

var tools = sync.OnceValues(func() (*toolchain.Toolchain, error) { return toolchain.Find(context.Background(), "") })

// copyOf instruments the source of hax in full. It returns nil if that does not parse.
func copyOf(tb testing.TB, source string) (*inspect.Package, []byte) {
	c, err := outline()
	require.NoError(tb, err)
	set := inspect.Load(c, []string{"hax"}, func(name string) []inspect.File {
		if name != "hax" {
			return inspect.GivenFiles(c, name)
		}
		return []inspect.File{{Name: "a.go", Source: []byte(source)}}
	})
	p := set["hax"]
	if p.ParseError != nil {
		return nil, nil
	}
	set.Broken(c, "hax", &course.Rule{Func: c.Exercise("hax").Package.Funcs[0], Forbid: []string{"sort"}})
	standard := func(name string) *inspect.Package {
		installed, err := tools()
		require.NoError(tb, err)
		return inspect.Parse(c, "std/"+name, inspect.ReadDir(installed.Source(), name))
	}
	plan := Plan{Meter: "m", Debug: p.DebugCode(c), MapRanges: MapRanges(typed.Checker{Course: c, Packages: set, Standard: standard}, p)}
	return p, plan.File(p, 0)
}

// added returns a function's body as it is instrumented, with @ for each step.
func added(t *testing.T, imports, body string) string {
	_, out := copyOf(t, "package hax\nimport ("+imports+")\nfunc F() {"+body+"}//END")
	text := strings.ReplaceAll(regexp.MustCompile(`/\*line .*?\*/|m\.Charge\(\d+\);`).ReplaceAllString(string(out), ""), "m.Step();", "@")
	text = strings.ReplaceAll(text, strings.ReplaceAll(fmt.Sprintf(turn, "m.Turn(mbegan)"), "@", "m"), "@")
	text = strings.ReplaceAll(text, "mbegan := m.Steps;", "")
	_, text, _ = strings.Cut(text, "func F() {@")
	text, _, _ = strings.Cut(text, "}//END")
	return text
}

func TestWhatIsAdded(t *testing.T) {
	for _, test := range []struct{ imports, body, want string }{
		{"", "for range 3 {}; for f := func() {}; ; {}", "{for range 3 {@}}; {for f := func() {@}; ; {@}}"},
		{"", "l: for {}", "l: for {if m.Steps++; m.Steps >= m.Next { m.Check() };}"},
		{"", "again: if true {goto again}", "again: if true {{@goto again}}"},
		{"", "copy(a, append(b, c...)); defer copy(a, b)", "m.Copied(copy(a, append(b, m.Spread(c)...))); defer copy(a, b)"},
		{"", "copy := f; copy(a, b); _ = append(a, nil...)", "copy := f; copy(a, b); _ = append(a, nil...)"},
		{`"fmt"`, "fmt.Print(G(), xs...)", "if m.Audible() { m.Wrote(fmt.Print(G(), xs...))} else { m.Drop(G(), xs) }"},
		{`"fmt"`, "fmt.Fprint(&b, 1)", "fmt.Fprint(&b, 1)"},
		{`"math/rand"`, "rand.Intn(2); rand.NewSource(1)", "rand.New(m.Source{}).Intn(2); rand.NewSource(1)"},
		{`"math/rand"; "time"`, "f(time.Now().UTC().UnixNano(), time.Now())", "f(time.Unix(0, m.Instant()).UTC().UnixNano(), time.Now())"},
		{`r "math/rand/v2"; "maps"`, "r.N(2); maps.Keys(x); maps.Clone(x)", "m.N(2); m.Keys(x); maps.Clone(x)"},
	} {
		assert.Equal(t, test.want, added(t, test.imports, test.body))
	}
}

func TestOnlyTheBranchThatIsTakenIsCharged(t *testing.T) {
	_, out := copyOf(t, `package hax; import ("fmt"; "strings")
func F(m map[int]int) { for m[1] > 0 { strings.ToUpper(""); switch { case true: _ = fmt.Sprint(m[2]) } } }`)
	assert.Equal(t, []string{"m.Charge(6)", "m.Charge(6)", "m.Charge(6)", "m.Charge(46)"}, regexp.MustCompile(`m\.Charge\(\d+\)`).FindAllString(string(out), -1))
}

func TestEveryRangeOverAMapIsFound(t *testing.T) {
	for body, isMap := range map[string]bool{
		"x := map[string]int{}":                                   true,
		"type t map[*big.Int]unknown; var x t":                    true,
		"x := make(map[string]int, len(strings.Fields(``)))":      true,
		"x := maps.Clone(map[int]int{})":                          true,
		"x := slices.Clone([]map[int]int{})[0]":                   true,
		"var f func([]string) map[int]int; x := f(big.Unknown())": true,
		"x := []map[int]int{}":                                    false,
		"x := slices.Sorted(maps.Keys(map[int]int{}))":            false,
	} {
		assert.Equal(t, isMap, strings.Contains(added(t, `"math/big"; "maps"; "slices"; "strings"`, body+"; for range x {}"), "m.All(x)"), body)
	}
	_, out := copyOf(t, "package hax\nfunc F[M ~map[int]int](x M) { for range x {} }")
	assert.Contains(t, string(out), "m.All(")
}

func TestDebugCodeIsWhatOnlyPrints(t *testing.T) {
	for body, debug := range map[string]bool{
		"for _, x := range q { if x.Weight() > 0 { fmt.Print(x) } }":                   true,
		"for i := 0; i < len(q); i++ { s := fmt.Sprint(q[i]); s += s; println(s) }":    true,
		"show := func() { for range q { println() } }; for range 3 { show() }":         true,
		"least := 0; for i := range q { least = i; fmt.Print(q.pop()) }":               false,
		"for len(q) > 1 { fmt.Print(heap.Pop(q)) }":                                    false,
		"for range q { total++; _ = 1 }":                                               false,
		"pop := func() int { q = q[1:]; return 1 }; for len(q) > 0 { println(pop()) }": false,
		"for _, x := range q { if x == nil { return }; fmt.Print(f(x)) }":              false,
	} {
		assert.Equal(t, debug, strings.Contains(added(t, `"container/heap"; "fmt"`, body), "m.Aside();for"), body)
	}
}

// Whatever parses can be inspected, and its copy parses, with every name where it was.
func FuzzSource(f *testing.F) {
	names, err := fs.Glob(solutions.Files, "*/*.go")
	require.NoError(f, err)
	for _, name := range names {
		source, _ := solutions.Files.ReadFile(name)
		f.Add(string(source))
	}
	f.Add("package hax\nimport (\"fmt\"; \"math/rand\")\nfunc Hax(m map[int]int) { a: for é := range m { fmt.Println(\né, rand.Int(), // c\n); goto a } }")
	f.Fuzz(func(t *testing.T, source string) {
		if inspect.CountTokens([]byte(source)) > inspect.MaxTokens {
			return
		}
		p, out := copyOf(t, textfile.Clean([]byte(source)))
		if p == nil {
			return
		}
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "a.go", out, 0)
		require.NoError(t, err, "%s", out)
		assert.Subset(t, places(fset, file), places(p.Fset, p.Syntax[0]))
	})
}

// places lists where the names are that no instrumenting replaces.
func places(fset *token.FileSet, file *ast.File) (all [][2]int) {
	ast.Inspect(file, func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok && name.Obj != nil {
			at := fset.Position(name.Pos())
			all = append(all, [2]int{at.Line, at.Column})
		}
		return true
	})
	return all
}

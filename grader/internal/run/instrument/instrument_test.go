package instrument

import (
	"context"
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

var loadCourse = sync.OnceValues(func() (*course.Course, error) {
	return course.Outline(course.Embedded(cases.Files, solutions.Files), huffman.Kit())
})

var findToolchain = sync.OnceValues(func() (*toolchain.Toolchain, error) {
	return toolchain.Find(context.Background(), "")
})

// load parses source as the only file of the exercise hax, and returns the program that has it.
func load(tb testing.TB, source string) *typed.Program {
	c, err := loadCourse()
	require.NoError(tb, err)
	set := inspect.Load(c, []string{"hax"}, func(name string) []inspect.File {
		if name == "leaf" {
			const leaf = "package leaf; type Tree struct{ n int }; func (t *Tree) Weight() int { return t.n }"
			return []inspect.File{{Name: "leaf.go", Source: []byte(leaf)}}
		}
		if name != "hax" {
			return inspect.GivenFiles(c, name)
		}
		return []inspect.File{{Name: "a.go", Source: []byte(source)}}
	})
	program := typed.ProgramOf(c, set)
	program.Standard = func(name string) *inspect.Package {
		installed, err := findToolchain()
		require.NoError(tb, err)
		return inspect.ParseSyntax(name, inspect.ReadDir(installed.StdSource(), name))
	}
	return program
}

// instrumentForGrading returns the file of hax with all that is added for grading, with the meter named m.
func instrumentForGrading(program *typed.Program) []byte {
	return Plan{Meter: "m"}.Files(program.Package("hax"))[0]
}

var (
	lineDirective = regexp.MustCompile(`/\*line .*?\*/`)
	charge        = regexp.MustCompile(`m\.Charge\(\d+\);`)
	markSteps     = strings.NewReplacer(
		"m.Step();", "@",
		"if m.Steps++; m.Steps >= m.NextCheck { m.CheckLimits() };", "@",
		"miterations++;if m.Steps++; m.Steps >= m.NextCheck { m.CheckLoop(mstart, miterations) };", "@?",
		"mstart, miterations := m.Steps, 0;", "",
	)
)

// abbreviate removes the line directives and charges from instrumented source, and writes @ for each step.
// It writes @? for the step of a loop that could be endless.
func abbreviate(source []byte) string {
	text := lineDirective.ReplaceAllString(string(source), "")
	return markSteps.Replace(charge.ReplaceAllString(text, ""))
}

// instrumentedBody returns a function's body as it is instrumented for grading, abbreviated.
func instrumentedBody(t *testing.T, imports, body string) string {
	source := "package hax\nimport (" + imports + ")\nfunc F() {" + body + "}//END"
	text := abbreviate(instrumentForGrading(load(t, source)))
	_, text, _ = strings.Cut(text, "func F() {@")
	text, _, _ = strings.Cut(text, "}//END")
	return text
}

func TestWhatIsAdded(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ imports, body, want string }{
		{"", "for range 3 {}; for f := func() {}; ; {}", "for range 3 {@}; {for f := func() {@}; ; {@?}}"},
		{"", "l: for {}", "{l: for {@?}}"},
		{"", "l: for {}; goto l", "l: for {@}; {@goto l}"},
		{"", "for i := 0; i < n; i++ {}", "for i := 0; i < n; i++ {@}"},
		{"", "for i := 0; i < n; i++ {n++}", "{for i := 0; i < n; i++ {@?n++}}"},
		{"", "for i := 0; i < n; i-- {}", "{for i := 0; i < n; i-- {@?}}"},
		{`"time"`, `const c = "a" + time.Kitchen`, `const c = "a" + time.Kitchen`},
		{"", "again: if true {goto again}", "again: if true {{@goto again}}"},
		{
			"", "copy(a, append(b, c...)); defer copy(a, b)",
			"m.ChargeCopy(copy(a, append(m.ChargeIfFull(b), m.ChargeAppend(c)...))); defer copy(a, b)",
		},
		{"", "copy := f; copy(a, b)", "copy := f; copy(a, b)"},
		{"", "_ = append(a, nil...)", "_ = append(m.ChargeIfFull(a), nil...)"},
		{
			`"fmt"`, "fmt.Print(G(), xs...)",
			"if m.ShouldPrint() { m.RecordPrint(fmt.Print(G(), xs...))} else { m.Discard(G(), xs) }",
		},
		{
			"", `println(G("%d@"))`,
			`if m.ShouldPrint() { m.RecordPrint(32, nil);println(G("%d@"))} else { m.Discard(G("%d@")) }`,
		},
		{`"fmt"`, "fmt.Fprint(&b, 1)", "fmt.Fprint(&b, 1)"},
		{`"math/rand"`, "rand.Intn(2); rand.NewSource(1)", "rand.New(m.RandSource{}).Intn(2); rand.NewSource(1)"},
		{`"crypto/rand"`, "rand.Read(b); f(rand.Reader)", "(m.RandSource{}).Read(b); f((m.RandSource{}))"},
		{
			`"math/rand"; "time"`, "f(time.Now().UTC().UnixNano(), time.Now())",
			"f(time.Unix(0, m.RandomUnixNano()).UTC().UnixNano(), time.Now())",
		},
		{`r "math/rand/v2"; "maps"`, "r.N(2); maps.Keys(x); maps.Clone(x)", "m.N(2); m.Keys(x); maps.Clone(x)"},
	} {
		assert.Equal(t, test.want, instrumentedBody(t, test.imports, test.body))
	}
}

func TestStepsOnlyAddsNothingElse(t *testing.T) {
	t.Parallel()
	p := load(t, "package hax\nfunc F() {println(copy(a, b))}").Package("hax")
	assert.Contains(t, abbreviate(Plan{Meter: "m", StepsOnly: true}.Files(p)[0]), "func F() {@println(copy(a, b))}")
}

func TestAnExemptFunctionCanPauseTheMeter(t *testing.T) {
	t.Parallel()
	p := load(t, "package hax\nfunc F() {}\nfunc G() {}").Package("hax")
	plan := Plan{Meter: "m", Exempt: []string{"F"}}
	want := `func F() {if m.Measuring && m.PauseIfExempt("hax") { defer m.Resume() };@}` + "\nfunc G() {@}"
	assert.Contains(t, abbreviate(plan.Files(p)[0]), want)
}

func TestOnlyTheBranchThatIsTakenIsCharged(t *testing.T) {
	t.Parallel()
	out := instrumentForGrading(load(t, `package hax; import ("fmt"; "strings")
func F(m map[int]int) { for m[1] > 0 { strings.ToUpper(""); switch { case true: _ = fmt.Sprint(m[2]) } } }`))
	want := []string{"m.Charge(6);", "m.Charge(6);", "m.Charge(6);", "m.Charge(46);"}
	assert.Equal(t, want, charge.FindAllString(string(out), -1))
}

func TestEveryRangeOverAMapIsFound(t *testing.T) {
	t.Parallel()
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
		got := instrumentedBody(t, `"math/big"; "maps"; "slices"; "strings"`, body+"; for range x {}")
		assert.Equal(t, isMap, strings.Contains(got, "m.All(x)"), body)
	}
	out := instrumentForGrading(load(t, "package hax\nfunc F[M ~map[int]int](x M) { for range x {} }"))
	assert.Contains(t, string(out), "m.All(")
}

func TestDebugCodeIsWhatOnlyPrints(t *testing.T) {
	t.Parallel()
	for body, isDebug := range map[string]bool{
		"for _, x := range q { if x.Weight() > 0 { fmt.Print(x) } }":                   true,
		"for i := 0; i < len(q); i++ { s := fmt.Sprint(q[i]); s += s; println(s) }":    true,
		"show := func() { for range q { println() } }; for range 3 { show() }":         true,
		"least := 0; for i := range q { least = i; fmt.Print(q.pop()) }":               false,
		"for len(q) > 1 { fmt.Print(heap.Pop(q)) }":                                    false,
		"for range q { total++; _ = 1 }":                                               false,
		"pop := func() int { q = q[1:]; return 1 }; for len(q) > 0 { println(pop()) }": false,
		"for _, x := range q { if x == nil { return }; fmt.Print(f(x)) }":              false,
	} {
		got := instrumentedBody(t, `"container/heap"; "fmt"; "example.com/huffgrade/exercises/leaf"`,
			"var q []*leaf.Tree; "+body)
		assert.Equal(t, isDebug, regexp.MustCompile(`if !m\.Measuring \{+for`).MatchString(got), body)
	}
}

func TestTraceReportsEachStatementWithItsVariables(t *testing.T) {
	t.Parallel()
	program := load(t, `package hax
var used, unused int
func F(n int) int {
for i := 0; i < n; i++ {
used += i
}
return n
}`)
	got := abbreviate(Plan{Meter: "m", Trace: true}.Files(program.Package("hax"))[0])
	// Keep only the sign of each variable's id.
	got = regexp.MustCompile(`#(-?)\d+`).ReplaceAllString(got, "$1")
	assert.Contains(t, got, `func F(n int) (mresult0 int) {`+
		`mframe := mtrace.Enter("exercises/hax/a.go", "F", 3, "n used-", n, used);`+
		`defer func() { mtrace.Leave(mframe, mresult0) }();@`+"\n"+
		`mtrace.Loop(mframe, 4, "n used-", n, used);`+
		`for i := 0; mtrace.Iteration(mframe, 4, 6, "n i used-", n, i, used) == 0 && (i < n); i++ {@`+"\n"+
		`mtrace.Statement(mframe, 5, "n i used-", n, i, used);used += i`+
		`;mtrace.EndBlock(mframe, "n i used-", n, i, used)`+"\n"+
		"}\n"+
		`mtrace.Statement(mframe, 7, "n used-", n, used);return n`)
}

// FuzzSource checks that any source that parses can be inspected and instrumented, and that
// the instrumented copy parses, with every name at its original line and column.
func FuzzSource(f *testing.F) {
	names, err := fs.Glob(solutions.Files, "*/*.go")
	require.NoError(f, err)
	for _, name := range names {
		source, _ := solutions.Files.ReadFile(name)
		f.Add(string(source))
	}
	f.Add("package hax\nimport (\"fmt\"; \"math/rand\")\n" +
		"func Hax(m map[int]int) { a: for é := range m { fmt.Println(\né, rand.Int(), // c\n); goto a } }")
	f.Fuzz(func(t *testing.T, source string) {
		if inspect.CountTokens([]byte(source)) > inspect.MaxTokens {
			return
		}
		program := load(t, textfile.Clean([]byte(source)))
		p := program.Packages["hax"]
		if p.ParseError != nil {
			return
		}
		// Checking a rule must not panic either.
		scope := typed.Scope{Exercise: "hax", Funcs: []string{"Hax"}}
		program.FirstViolation(typed.Rule{Scope: scope, Forbid: []string{"sort", "recursion"}})

		out := instrumentForGrading(program)
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "a.go", out, 0)
		require.NoError(t, err, "%s", out)
		assert.Subset(t, namePositions(fset, file), namePositions(p.Fset, p.Syntax[0]))
	})
}

// namePositions returns the line and column of each name that refers to something declared in file.
func namePositions(fset *token.FileSet, file *ast.File) [][2]int {
	var positions [][2]int
	for node := range ast.Preorder(file) {
		if name, ok := node.(*ast.Ident); ok && name.Obj != nil {
			at := fset.Position(name.Pos())
			positions = append(positions, [2]int{at.Line, at.Column})
		}
	}
	return positions
}

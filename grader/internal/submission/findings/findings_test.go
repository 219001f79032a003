package findings_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/author/corpus"
	"example.com/huffgrade/grader/internal/grading"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/findings"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// findingsIn returns the findings in the named exercises of a submission.
func findingsIn(g *grading.Grader, s *submission.Submission, exercises ...string) []findings.Finding {
	var all []findings.Finding
	set := inspect.Load(g.Course, exercises, func(name string) []inspect.File { return s.Packages[name] })
	program := typed.ProgramOf(g.Course, set)
	program.Standard = func(importPath string) *inspect.Package {
		return inspect.ParseSyntax(importPath, inspect.ReadDir(g.Builder.StandardSource(), importPath))
	}
	for name := range set {
		all = append(all, findings.Find(program, name)...)
	}
	return all
}

// header comes before every sample. It takes seven lines, so a sample starts on line 8.
const header = `import ("container/heap"; "slices"; "strings"; "example.com/huffgrade/exercises/leaf"; ` +
	`"example.com/huffgrade/exercises/support"; "example.com/huffgrade/exercises/support/turtle")
type pile []int
func (p pile) Len() int { return len(p) }
func (p pile) Less(i, j int) bool { return p[i] < p[j] }
func (p pile) Swap(i, j int) { p[i], p[j] = p[j], p[i] }
func (p *pile) Push(x any) { *p = append(*p, x.(int)) }
func (p *pile) Pop() any { x := (*p)[p.Len()-1]; *p = (*p)[:p.Len()-1]; return x }
`

// samples holds pieces of code by name. A sample with a comment must have exactly one finding, on
// the line of the comment, and with the comment in its message. Any other sample must have none.
var samples = map[string]string{
	"shadow in a walk": `func f(t *leaf.Tree) *leaf.Tree { for !t.IsLeaf() {
		t := t.Left() // write = in place of :=
		_ = t }; return t }`,
	"shadow among several": `func g(s string) (byte, string)
		func f(s string) (out []byte) { for s != "" {
		b, s := g(s) // declare any new names with var
		out = append(out, b, s[0]) }; return }`,
	"shadow of a total": `func f(xs []int) int { sum := 0; for _, x := range xs {
		sum := sum + x // the one from line 8 does not change
		print(sum) }; return sum }`,
	"shadow in a branch": `func f(ok bool) string { var s string; if ok {
		s := "a" // a second variable called s
		print(s) }; return s }`,
	"shadows that are meant": `func g() (int, error)
		func f(path string, t *leaf.Tree) (err error) {
		for _, b := range "01" { path := path + string(b); t := t; f(path, t) }
		if _, err := g(); err != nil { return err }; return err }`,

	"value receiver": `type stack []int
		func (s stack) add(x int) { s = append(s, x) } // make the receiver (s *stack), and assign to *s`,
	"value receiver that goes on to sift": `type queue struct{ items []int }
		func (q queue) up(i int) { q.items[0], q.items[i] = q.items[i], q.items[0] }
		func (q queue) push(x int) {
		q.items = append(q.items, x) // push has a value receiver
		q.up(len(q.items) - 1) }`,
	"value receiver that is returned": `type stack []int
		func (s stack) push(x int) stack { s = append(s, x); return s }
		func (s stack) sum() (n int) { for len(s) > 0 { n += s[0]; s = s[1:] }; return n }`,
	"copied struct": `func f(pen turtle.Turtle, k int) { if k > 0 { f(pen, k-1) }
		pen.Forward(1) // make the parameter pen *turtle.Turtle
		}`,
	"copied builder": `func f(b strings.Builder) {
		b.WriteString("0") // b *strings.Builder
		}`,
	"copy from a range": `func f(ps []support.Pair) { for _, p := range ps { if p.Symbol == "a" {
		p.Weight++ // p is a copy of an item of ps
		} } }`,
	"copies that are used": `func f(ps []support.Pair) (out []support.Pair) {
		for i, p := range ps { p.Weight++; out = append(out, p)
		q := ps[i]; q.Weight = 0; ps[i] = q }; return }
		func g(ps []*support.Pair) { for _, p := range ps { p.Weight++ } }`,
	"append to a parameter": `func f(t *leaf.Tree, out []string) { if t.IsLeaf() {
		out = append(out, t.Symbol()) // f's own copy of the parameter out
		return }; f(t.Left(), out); f(t.Right(), out) }`,
	"count in a closure's parameter": `func F(t *leaf.Tree) { var walk func(*leaf.Tree, int)
		walk = func(t *leaf.Tree, n int) {
		n++ // walk's own copy of the parameter n
		walk(t.Left(), n) }; walk(t, 0) }`,
	"a path that goes down": `func f(t *leaf.Tree, path []byte, out *[]string) {
		if t.IsLeaf() { *out = append(*out, string(path)); return }
		path = append(path, '0'); f(t.Left(), path, out) }`,

	"dropped Insert": `func f(t *leaf.Tree, ts []*leaf.Tree) {
		support.Insert(t, ts) // ts = support.Insert(…)
		}`,
	"dropped append": `func f(xs []int) {
		_ = append(xs, 1) // xs = append(…)
		}`,
	"dropped result of a helper": `func add(xs []int) []int { return append(xs, 1) }
		func f(xs []int) {
		add(xs) // xs = add(…)
		}`,
	"results that may be dropped": `func tidy(xs []int) []int { slices.Sort(xs); return xs }
		func f(xs []int, p *pile) { tidy(xs); slices.Reverse(xs); heap.Pop(p) }`,

	"make, then append": `func f(n int) []int {
		xs := make([]int, n) // make([]int, 0, n)
		for i := range n { xs = append(xs, i) }; return xs }`,
	"make, then Push": `func f(n int) {
		p := make(pile, n) // line 10 adds more after them
		heap.Push(&p, 1) }`,
	"make, fill, then append": `func f(ys []int) []int { xs := make([]int, len(ys)); copy(xs, ys); xs = append(xs, 1)
		zs := make([]int, 1); zs = append(zs, 1); return append(xs, zs...) }`,

	"two appends": `func f(p []byte) (string, string) { a := append(p, '0')
		b := append(p, '1') // slices.Clone(p)
		return string(a), string(b) }`,
	"two appends that are kept": `func f(p []byte, out *[][]byte) { *out = append(*out, p)
		f(append(p, '0'), out)
		f(append(p, '1'), out) // the append before it
		}`,
	"two appends that are copied": `func f(p []byte, out *[]string) { *out = append(*out, string(p))
		f(append(p, '0'), out); f(append(p, '1'), out) }`,
	"append to another's field": `type node struct{ names []string }
		func f(a, b *node) *node { a.names = append(a.names, "x"); return &node{
		append(a.names, b.names...)} } // slices.Clone(a.names)`,

	"power":     `func f(n int) int { return 2 ^ n } // 1 << n`,
	"square":    `func f(n int) int { return n ^ 2 } // multiply instead`,
	"sibling":   `func f(n int) int { return n ^ 1 }`,
	"number":    `func f(n int) string { return string(n) } // strconv.Itoa(n)`,
	"character": `func f(n int, b byte) string { return string('0'+n) + string(b) + string(rune(n)) }`,
	"digit":     `func f(s string) bool { return s[0] == 1 } // compare with '1'`,
	"digit value": `func G(bit int) {}; func f(s string) { G(int(s[0] - '0'))
		for _, r := range s { G(int(r)) } } // int(r) - '0'`,

	"own Pop": `func f(p pile) { for p.Len() > 1 { p.Pop() } } // heap.Pop(&p)`,
	"own Push": `func f(p *pile) { heap.Init(p)
		for p.Len() > 1 { heap.Pop(p); p.Push(1) } } // heap.Push(p, …)`,
	"own methods that will do": `func f(p *pile) any { for i := range 3 { p.Push(i) }; heap.Init(p)
		for p.Len() > 1 { heap.Pop(p) }; return p.Pop() }`,

	"no Init": `func f(xs []int) { var p pile; for _, x := range xs {
		p = append(p, x) // call heap.Init
		}; heap.Pop(&p) }`,
	"Pop from the front": `type q []int
		func (h *q) Pop() any { x := (*h)[0]; *h = (*h)[1:]; return x } // take off the last item
		func f(p *pile) { heap.Pop(p) }`,
	"Pop of a copy": `type q []int
		func (h *q) Pop() any { old := *h; x := old[len(old)-1]
		old = old[:len(old)-1]; return x } // assign to *h itself`,
	"insertion in place": `func f(xs []int, i int) []int { out := xs[:i]
		out = append(out, 1) // writes over xs[i]
		return append(out, xs[i:]...) }`,
	"insertion that works": `func f(xs []int, i int) []int {
		return append(xs[:i], append([]int{1}, xs[i:]...)...) }`,
	"sort of another slice": `func f(xs, ys []int) {
		sort.Slice(xs, func(i, j int) bool { return ys[xs[i]] < ys[xs[j]] })
		sort.Slice(xs, func(i, j int) bool { return ys[i] < ys[j] }) // compare xs[i] with xs[j]
		}`,
	"shadow of an error": `func g() error
		func f() (err error) { for {
		err := g() // a second variable called err
		if err != nil { break } }; return err }`,

	"accumulator": `var all []int
		func f() []int { all = append(all, 1); return all } // all is declared outside any function, on line 8`,
	"map that is a cache": `var known = map[int]int{}
		func f(n int) int { known[n] = n * n; return known[n] }`,
	"map that collects results": `var seen = map[int]bool{}
		func f(n int) (all []int) { seen[n] = true // seen is declared outside any function
		for k := range seen { all = append(all, k) }; return all }`,
	"accumulator that is emptied": `var all []int
		func add() { all = append(all, 1) }; func f() []int { all = nil; add(); return all }`,
}

func TestSamples(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	g := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	for name, sample := range samples {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source := header + sample
			if strings.Contains(sample, "sort.") {
				source = `import "sort"; ` + source
			}
			got := findingsIn(g, gradingtest.Add(solutions, "wordfreq", source), "wordfreq")
			beforeComment, afterComment, hasComment := strings.Cut(source, " // ")
			if !hasComment {
				assert.Empty(t, got)
				return
			}
			comment, _, _ := strings.Cut(afterComment, "\n")
			require.Len(t, got, 1)
			assert.Equal(t, 1+strings.Count(beforeComment, "\n"), got[0].At.Line)
			assert.Contains(t, got[0].Message, comment)
		})
	}
}

// A right answer may have a finding that requires a failure caused by leaked state. It has
// no such failure, so the student never sees that finding.
func TestNoRightAnswerHasAFinding(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	g := gradingtest.Grader(t, c)
	solutions := gradingtest.Solutions(t, c)
	answers, err := corpus.Alternatives(c, solutions)
	require.NoError(t, err)
	require.NotEmpty(t, answers)
	answers = append(answers, corpus.Answer{File: "solutions", Submission: solutions, Changed: c.Order})
	for _, answer := range answers {
		for _, f := range findingsIn(g, answer.Submission, answer.Changed...) {
			assert.Equal(t, findings.LeakedState, f.Requires, "%s: %s: %s", answer.File, f.At, f.Message)
		}
	}
}

package build_test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/run/sandbox"
	"example.com/huffgrade/grader/internal/run/worker"
)

// A bench is a worker that can run each of several pieces of a student's code.
type bench struct {
	t      *testing.T
	worker *worker.Worker
	bodies []string
}

// newBench builds a worker in this system's sandbox. Each of bodies becomes a function with no
// parameters or results. The header, which has their imports, must be on one line.
func newBench(t *testing.T, header string, bodies ...string) bench {
	t.Helper()
	code := header + negate + "\nfunc Double(n int) int { bodies[n](); return 0 }; var bodies = []func(){"
	for _, body := range bodies {
		code += "func() {" + body + "},\n"
	}
	target := buildBase(t, code+"}")["base"]
	require.Nil(t, target.Failure)
	limits := gradingtest.SmallCourse(t, gradingtest.Arithmetic).Limits
	limits.Memory = 256 << 20
	w := &worker.Worker{Program: target.Program, Limits: limits, Sandbox: sandbox.Detect()}
	t.Cleanup(w.Stop)
	return bench{t, w, bodies}
}

// run runs one of the bench's bodies, with a budget of four million steps and 256 MiB.
func (b bench) run(body string, accounting call.Accounting) call.Outcome {
	b.t.Helper()
	outcome, err := b.worker.Call(b.t.Context(), call.Request{
		Func: "base.Double", Args: []value.Value{value.Text(strconv.Itoa(slices.Index(b.bodies, body)))},
		Accounting: accounting, Limits: call.Limits{Steps: 4_000_000, AllocBytes: 256 << 20, Time: time.Minute},
	})
	require.NoError(b.t, err)
	return outcome
}

// counts returns the work of a body as a growth rule sees it, and the steps that it takes from a budget.
func (b bench) counts(body string) (work, steps int) {
	b.t.Helper()
	measured := b.run(body, call.CountGrowth)
	require.Equal(b.t, call.None, measured.Fault, "%s: %s", body, measured.Detail)
	return measured.Steps, b.run(body, call.CountSteps).Steps
}

// copyHeader declares a slice, a string and a map of 1,000 items each.
const copyHeader = `import ("fmt"; "maps"; "slices"; "strconv"; "strings"); ` +
	`var items, text, table = make([]int, 1000), strings.Repeat("x", 1000), maps.Collect(slices.All(items)); ` +
	`var _, _ = strconv.Itoa, fmt.Sprint`

// copyWork gives the work of each way to copy, beyond that of entering Double and the body.
var copyWork = map[string]int{
	`_ = append([]int{}, items...)`:           1000,
	`_ = append(items, 1)`:                    1000,
	`_ = append(items[:10], 1)`:               0,
	`copy(items, items[1:])`:                  999,
	`_ = maps.Clone(table)`:                   1000,
	`_ = maps.Clone[map[int]int](table)`:      1000,
	`_ = slices.Clone(items)`:                 1 + 1000,
	`_ = text + "!"`:                          1001,
	`s := text; s += "!"`:                     1001,
	`_ = text + strconv.FormatBool(true)[:1]`: 1001,
	`_ = text + strconv.Itoa(7)`:              1001,
	`s := strings.ToLower(text); s += "!"`:    1001,
	`s := []string{text}; s[0] += "!"`:        1001,
	`_ = fmt.Sprint(1) + fmt.Sprint(2)`:       1 + 1 + 2,
	`_ = []byte(text)`:                        1000,
	`_ = items[0] + table[1]`:                 0,
	`copy := slices.Equal[[]int]; _ = copy`:   0,
}

func TestCopyingIsCounted(t *testing.T) {
	t.Parallel()
	b := newBench(t, copyHeader, slices.Sorted(maps.Keys(copyWork))...)
	for body, want := range copyWork {
		work, _ := b.counts(body)
		assert.Equal(t, 2+want, work, body)
	}
}

func TestCommentsAndRenamingChangeNoCount(t *testing.T) {
	t.Parallel()
	const body = `/*1*/ total := 0; for index := range items[:50] { /*1*/ total += items[index] + table[index] }
		grow := func(list []int) []int { return append(list, total) }; _ = grow(slices.Clone(items))`
	bodies := []string{
		body,
		strings.ReplaceAll(body, "/*1*/", `/* map[int]int fmt.Println(copy(a, b)) append(x, y...) */`),
		strings.NewReplacer("total", "fmt", "index", "maps", "grow", "copy", "list", "println").Replace(body),
	}
	b := newBench(t, copyHeader, bodies...)
	wantWork, wantSteps := b.counts(body)
	// There are four function entries, 50 iterations, and the copy that Clone makes. Clone leaves room to append.
	assert.Equal(t, 4+50+1000, wantWork)
	for _, changed := range bodies[1:] {
		work, steps := b.counts(changed)
		assert.Equal(t, []int{wantWork, wantSteps}, []int{work, steps}, changed)
	}
}

func TestLoggingCostsNoMoreThanPrinting(t *testing.T) {
	t.Parallel()
	const header = `import ("fmt"; "log"; "log/slog"; "os"); const debug = false; var total int; ` +
		`var logger = log.New(os.Stderr, "", log.Lmsgprefix); var own = struct{ *slog.Logger }{slog.Default()}; ` +
		`func dump() { if !debug { return }; for range 100 { total++ } }`
	var bodies []string
	for _, statement := range []string{
		`fmt.Println("i", i)`,
		`log.Printf("i %d", i)`,
		`slog.Info("turn", "i", i)`,
		`slog.Debug("turn", "i", i)`,
		`logger.Println("i", i)`,
		`own.Logger.Info("turn", "i", i)`,
		`own.Info("turn", "i", i)`,
		`if debug { for range i { total += len(fmt.Sprint(i)) } }`,
		`if debug && fmt.Sprint(i) != "" { total++ }`,
	} {
		bodies = append(bodies, "for i := range 100 { "+statement+" }", "for i := range 100 { total++; "+statement+" }")
	}
	b := newBench(t, header, append(bodies, "dump()")...)
	for i, body := range bodies {
		work, steps := b.counts(body)
		// A loop that only prints is skipped while work is measured. Every second loop does more than print.
		assert.Equal(t, 2+100*(i%2), work, body)
		assert.Equal(t, 2+100, steps, body)
	}
	work, _ := b.counts("dump()")
	assert.Equal(t, 2, work)
}

func TestTheCostliestLineComesFirst(t *testing.T) {
	t.Parallel()
	// The first body starts on line 3.
	const copies = `items := make([]int, 5000)
		for range 100 {
			for range 20 {}
			_ = slices.Clone(items) // line 6
		}`
	const loops = `for range 100_000 {}
		for range 1000 {
			for range 1_000_000 {} // line 10
		}`
	b := newBench(t, `import "slices"`, copies, loops)
	firstOwnLine := func(outcome call.Outcome) int {
		isOwn := func(f call.Frame) bool { return strings.HasSuffix(f.File, "base.go") }
		i := slices.IndexFunc(outcome.CostliestLines, isOwn)
		require.NotEqual(t, -1, i, outcome.CostliestLines)
		return outcome.CostliestLines[i].Line
	}
	assert.Equal(t, 6, firstOwnLine(b.run(copies, call.CountGrowth)))

	stopped := b.run(loops, call.CountSteps)
	assert.Equal(t, call.Steps, stopped.Fault)
	assert.Equal(t, 10, firstOwnLine(stopped))
	assert.Zero(t, stopped.Overrun.LoopIterations, "a range is never endless")
}

func TestMemoryIsBlamedOnlyIfItIsNearlyFull(t *testing.T) {
	t.Parallel()
	const (
		fiftyAtOnce   = `kept := make([]byte, 50<<20); for i := range 1 << 30 { kept[i%100]++ }`
		fiftyInPieces = `var kept [][]byte; for i := range 1 << 30 { if i%70_000 == 0 && len(kept) < 50 { ` +
			`kept = append(kept, make([]byte, 1<<20)) } }`
		everything = `var kept [][]byte; for range 1 << 30 { kept = append(kept, make([]byte, 32<<10)) }`
	)
	b := newBench(t, "", fiftyAtOnce, fiftyInPieces, everything)
	for range 3 {
		assert.Equal(t, call.Steps, b.run(fiftyAtOnce, call.CountSteps).Fault)
		assert.Equal(t, call.Steps, b.run(fiftyInPieces, call.CountSteps).Fault)
	}
	assert.Equal(t, call.Memory, b.run(everything, call.CountSteps).Fault)
}

func TestThreadsAreCapped(t *testing.T) {
	t.Parallel()
	const lock = `locked := make(chan bool)
		for range %d { go func() { runtime.LockOSThread(); locked <- true; select {} }(); <-locked }`
	few, many := fmt.Sprintf(lock, 4), fmt.Sprintf(lock, 64)
	raised := "debug.SetMaxThreads(1000); " + many
	b := newBench(t, `import ("runtime"; "runtime/debug")`, few, many, raised)
	assert.Equal(t, call.None, b.run(few, call.CountSteps).Fault)
	assert.Equal(t, call.Threads, b.run(many, call.CountSteps).Fault)
	assert.Equal(t, call.Threads, b.run(raised, call.CountSteps).Fault)
}

func TestTimeZonesCanBeLoadedInTheSandbox(t *testing.T) {
	t.Parallel()
	const body = `zone, err := time.LoadLocation("Asia/Kolkata"); if err != nil { panic(err) }
		print(time.Unix(0, 0).In(zone).Format("15:04"))`
	outcome := newBench(t, `import "time"`, body).run(body, call.CountSteps)
	assert.Equal(t, call.None, outcome.Fault, outcome.Detail)
	assert.Equal(t, "05:30", outcome.Printed)
}

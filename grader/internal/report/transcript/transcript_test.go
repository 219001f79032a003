package transcript

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A run builds a replay of the file a.go, one step at a time.
type run struct {
	report.Replay
	stack []string // the functions that have been called and have not ended
}

// newRun returns a run of the given source that has no steps yet.
func newRun(source string) *run {
	return &run{Replay: report.Replay{Sources: map[string][]string{"a.go": strings.Split(source, "\n")}}}
}

// vars makes variables from pairs of a name and a value.
func vars(pairs ...string) report.Vars {
	var all report.Vars
	for i := 0; i < len(pairs); i += 2 {
		all = append(all, report.Var{Name: pairs[i], Value: pairs[i+1], Short: pairs[i+1]})
	}
	return all
}

// add adds a step of the innermost call.
func (r *run) add(step report.Step) {
	step.File = "a.go"
	step.Depth = len(r.stack) - 1
	step.Func = r.stack[step.Depth]
	r.Trace = append(r.Trace, step)
}

// call starts a call of the function that is declared at a line, with arguments as for vars.
func (r *run) call(name string, line int, args ...string) {
	r.stack = append(r.stack, name)
	r.add(report.Step{Event: report.Enter, Line: line, Vars: vars(args...)})
}

// line runs a line that changes the given variables.
func (r *run) line(line int, changed ...string) {
	r.add(report.Step{Event: report.Line, Line: line, Changed: vars(changed...)})
}

// iterate reaches the top of the loop from line first to line last, with the given variables.
func (r *run) iterate(first, last int, current ...string) {
	r.add(report.Step{Event: report.LoopHeader, Line: first, LoopEnd: last, Vars: vars(current...)})
}

// returns runs a return statement at a line, which ends the innermost call with one result.
func (r *run) returns(line int, result string) {
	r.line(line)
	r.end(report.Step{Event: report.Return, Returns: vars("0", result)})
}

// end ends the innermost call with a step.
func (r *run) end(step report.Step) {
	r.add(step)
	r.stack = r.stack[:len(r.stack)-1]
}

// timeOut records that the run exceeded its limit of steps at line 2.
func (r *run) timeOut() {
	r.Truncated = true
	r.Verdict = &report.Case{Reason: report.Timeout}
	r.Verdict.At = &report.Location{File: "a.go", Line: 2}
}

// text joins rows into lines, after an empty first line.
func text(rows []Row) string {
	var out strings.Builder
	for _, row := range rows {
		out.WriteString("\n" + row.Margin + row.Code + row.Effect)
	}
	return out.String()
}

const countSource = `func Count(n int) int {
	for i < n {
		i++
	}
	return i
}`

// counting returns a run of countSource that has made n iterations, and has not left its loop.
func counting(n int) *run {
	r := newRun(countSource)
	limit := strconv.Itoa(n)
	r.call("Count", 1, "n", limit)
	for i := range n {
		r.iterate(2, 4, "n", limit, "i", strconv.Itoa(i))
		r.line(3, "i", strconv.Itoa(i+1))
	}
	return r
}

// counted returns a whole run of countSource with n iterations.
func counted(n int) *run {
	r := counting(n)
	r.iterate(2, 4)
	r.returns(5, strconv.Itoa(n))
	return r
}

func TestShortRunIsNotFolded(t *testing.T) {
	t.Parallel()
	rows, folded := Fold(&counted(1).Replay, 80, 6)
	assert.False(t, folded)
	assert.Equal(t, `
a.go
  1 │ Count(n = 1)
  2 │  for i < n {
  3 │   i++  i = 1
  2 │  for i < n {
  5 │  return i  → 1`, text(rows))
}

func TestLongLoopKeepsItsFirstAndLastIterations(t *testing.T) {
	t.Parallel()
	r := counted(20)
	rows, folded := Fold(&r.Replay, 80, 11)
	assert.True(t, folded)
	assert.Equal(t, `
a.go
  1 │ Count(n = 20)
  2 │  for i < n {
  3 │   i++  i = 1
  2 │  for i < n {
  3 │   i++  i = 2
    │  … 17 more turns
  2 │  for i < n {
  3 │   i++  i = 20
  2 │  for i < n {
  5 │  return i  → 20`, text(rows))
	assert.Len(t, Full(&r.Replay, 80), 2+20*2+2)
}

func TestMiddleIsCutWhenNothingElseFits(t *testing.T) {
	t.Parallel()
	rows, folded := Fold(&counted(20).Replay, 80, 7)
	assert.True(t, folded)
	assert.Equal(t, `
a.go
  1 │ Count(n = 20)
  2 │  for i < n {
    │ …
  3 │   i++  i = 20
  2 │  for i < n {
  5 │  return i  → 20`, text(rows))
}

func TestEarlierLoopIsCollapsedToItsChanges(t *testing.T) {
	t.Parallel()
	r := newRun("func F() {\n\tfor i < 2 {\n\t\ti++\n\t}\n\tfor false {\n\t}\n\treturn i\n}")
	r.call("F", 1)
	for i := range 2 {
		r.iterate(2, 4, "i", strconv.Itoa(i))
		r.line(3, "i", strconv.Itoa(i+1))
	}
	r.iterate(5, 6, "i", "2")
	r.returns(7, "2")
	rows, _ := Fold(&r.Replay, 80, 5)
	assert.Equal(t, `
a.go
  1 │ F()
  2 │  for i < 2 { … }  i = 2
  5 │  for false {
  7 │  return i  → 2`, text(rows))
}

const callSource = `func F() int {
	show(double(1))
	return 0
}
func double(n int) int {
	m := 2 * n
	return m
}
func show(n int) int { return n }`

func TestCallsAreExpandedOnlyIfThereIsRoom(t *testing.T) {
	t.Parallel()
	r := newRun(callSource)
	r.call("F", 1)
	r.line(2)
	r.call("double", 5, "n", "1")
	r.line(6, "m", "2")
	r.returns(7, "2")
	r.call("show", 9, "n", "2")
	r.returns(9, "2")
	r.returns(3, "0")
	assert.Equal(t, `
a.go
  1 │ F()
  2 │  show(double(1))
  5 │    double(n = 1)
  6 │     m := 2 * n  m = 2
  7 │     return m  → 2
    │    show(2)  → 2
  3 │  return 0  → 0`, text(Full(&r.Replay, 80)))

	rows, _ := Fold(&r.Replay, 80, 6)
	assert.Equal(t, `
a.go
  1 │ F()
  2 │  show(double(1))
    │    double(1)  → 2
    │    show(2)  → 2
  3 │  return 0  → 0`, text(rows))
}

func TestManyTrivialCallsAreCounted(t *testing.T) {
	t.Parallel()
	r := newRun(callSource)
	r.call("F", 1)
	r.line(2)
	for range 30 {
		r.call("show", 9, "n", "2")
		r.returns(9, "2")
	}
	r.returns(3, "0")
	level := detailLevel{maxDepth: unlimited, maxIterations: 3}
	assert.Equal(t, `
a.go
  1 │ F()
  2 │  show(double(1))
    │    30 short calls
  3 │  return 0  → 0`, text(write(&r.Replay, buildCallTree(r.Trace), level, 80).rows))
}

func TestPanicIsMarkedOnlyWhereItStarts(t *testing.T) {
	t.Parallel()
	r := newRun(callSource)
	r.call("F", 1)
	r.line(2)
	r.call("double", 5, "n", "1")
	r.line(6)
	r.end(report.Step{Event: report.Unwind})
	r.end(report.Step{Event: report.Unwind})
	assert.Equal(t, `
a.go
  1 │ F()
  2 │  show(double(1))
  5 │    double(n = 1)
  6 │     m := 2 * n  ✗ panics`, text(Full(&r.Replay, 80)))
}

func TestEndlessLoopThatChangesNothing(t *testing.T) {
	t.Parallel()
	r := counting(1)
	for range 10 {
		r.iterate(2, 4, "i", "1")
		r.line(3)
	}
	r.timeOut()
	assert.Equal(t, `
a.go
  1 │ Count(n = 1)
  2 │  for i < n {
  3 │   i++  i = 1
  2 │  for i < n {
  3 │   i++
    │  ↻ That turn changed nothing, and every turn after it is the same.`, text(Full(&r.Replay, 80)))
}

func TestEndlessLoopNamesWhatStaysTheSame(t *testing.T) {
	t.Parallel()
	r := counting(10)
	r.timeOut()
	rows := Full(&r.Replay, 100)
	require.Len(t, rows, 2+3*2+1)
	assert.Equal(t, "↻ And so on: after 10 turns it has not ended. In its condition, n stays 10.", rows[8].Effect)
}

func TestRangeIsNeverCalledStuck(t *testing.T) {
	t.Parallel()
	r := newRun("func F(s string) {\n\tfor range s {\n\t}\n}")
	r.call("F", 1, "s", "long")
	for range 10 {
		r.iterate(2, 3, "s", "long")
	}
	r.timeOut()

	rows := Full(&r.Replay, 80)

	assert.Equal(t, "↻ And so on: after 10 turns it has not ended.", rows[len(rows)-1].Effect)
}

func TestLoopIsNotCalledEndlessIfOnlyTheTraceEnds(t *testing.T) {
	t.Parallel()
	r := counting(60)
	r.Truncated = true
	rows := Full(&r.Replay, 80)
	assert.NotContains(t, text(rows), "↻")
	assert.Equal(t, "… The run goes on, but the replay stops here.", rows[len(rows)-1].Effect)
}

func TestEndlessRecursion(t *testing.T) {
	t.Parallel()
	recurse := func(step int) string {
		r := newRun("func F(n int) {\n\tF(n + step)\n}")
		for i := range 20 {
			r.call("F", 1, "n", strconv.Itoa(i*step))
			r.line(2)
		}
		r.timeOut()
		return text(Full(&r.Replay, 80))
	}
	assert.Equal(t, `
a.go
  1 │ F(n = 0)
  2 │  F(n + step)
  1 │    F(n = 0)
    │     ↻ This call has the same arguments as a call above that has not
    │       returned, so the calls never end.`, recurse(0))
	assert.Equal(t, `
a.go
  1 │ F(n = 0)
  2 │  F(n + step)
  1 │    F(n = 1)
  2 │     F(n + step)
  1 │       F(n = 2)
  2 │        F(n + step)
  1 │          F(n = 3)
    │           ↻ And so on: 16 more calls, one inside another, and none has
    │             returned.`, recurse(1))
}

func TestFormatChanges(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		old, changed report.Var
		want         string
	}{
		"a shadowing variable": {
			report.Var{Name: "n", Value: "0"},
			report.Var{Name: "n", Value: "1", Shadows: true},
			"a new n = 1",
		},
		"a wide struct shows the field that changed": {
			report.Var{Name: "p", Value: `{name: "a, b} and so on", x: 1}`, Short: `{"a, b} and so on", 1}`},
			report.Var{Name: "p", Value: `{name: "a, b} and so on", x: 2}`, Short: `{"a, b} and so on", 2}`},
			"p.x = 2",
		},
		"a wide new struct loses the names of its fields": {
			report.Var{},
			report.Var{Name: "p", Value: "{horizontal: 1, vertical: 2}", Short: "{1, 2}"},
			"p = {1, 2}",
		},
		"a long text shows the end that changed": {
			vars("s", "abcdefghijklmnopqrstuvwxyz")[0],
			vars("s", "abcdefghijklmnopqrstuvwxyz!")[0],
			"s = …klmnopqrstuvwxyz!",
		},
	} {
		w := newWriter(nil, fullDetail, 30)
		assert.Equal(t, []string{test.want}, w.formatChanges(report.Vars{test.changed}, report.Vars{test.old}, 0), name)
	}
}

func TestUnchangedObjectIsShownByItsLabel(t *testing.T) {
	t.Parallel()
	w := newWriter(nil, fullDetail, 80)
	assert.Equal(t, "#1{weight: 1}", w.formatValue(report.Var{Value: "#1{weight: 1}"}, 80))
	assert.Equal(t, "#1", w.formatValue(report.Var{Value: "#1{weight: 1}"}, 80))
	assert.Equal(t, "#1{weight: 2}", w.formatValue(report.Var{Value: "#1{weight: 2}"}, 80))
}

func TestRowsAreEscapedAndFitTheWidth(t *testing.T) {
	t.Parallel()
	long := "\x1b[2J\n" + strings.Repeat("日本", 40)
	r := newRun("func F() {\n\tx := y // \x1b[2J" + strings.Repeat("z", 80))
	r.call("F", 1, "a", long, "b", long)
	r.line(2, "x", long)
	r.returns(2, long)
	rows := Full(&r.Replay, 40)
	assert.Contains(t, text(rows), `x = \x1b[2J\n日本`)
	for _, row := range rows {
		line := row.Margin + row.Code + row.Effect
		assert.LessOrEqual(t, plain.Width(line), 40, line)
		assert.False(t, strings.ContainsAny(line, "\x1b\n"), line)
	}
}

func TestEmptyTraceHasNoRows(t *testing.T) {
	t.Parallel()
	rows, folded := Fold(&report.Replay{Truncated: true}, 80, 10)
	assert.Empty(t, rows)
	assert.False(t, folded)
}

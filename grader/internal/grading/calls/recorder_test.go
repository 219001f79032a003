package calls

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/report"
)

// event returns an event of the first frame, in which each value is one piece of text.
func event(kind call.EventKind, line int, names string, values ...string) call.Event {
	e := call.Event{Kind: kind, Frame: 1, File: "a.go", Func: "F", Line: line, Names: names}
	for _, text := range values {
		e.Values = append(e.Values, value.Items(value.Text(text)))
	}
	return e
}

// record returns the steps that a recorder makes of some events.
func record(events ...call.Event) []report.Step {
	r := newRecorder(&course.Course{})
	for _, e := range events {
		r.add(e)
	}
	return r.steps
}

// assignments returns variables as text, such as "n=1 sum=2".
func assignments(vars report.Vars) string {
	var words []string
	for _, v := range vars {
		words = append(words, v.Name+"="+v.Value)
	}
	return strings.Join(words, " ")
}

func TestAChangeBelongsToTheLineThatMadeIt(t *testing.T) {
	t.Parallel()
	steps := record(
		event(call.Entered, 1, "n#1", "5"),
		event(call.Reached, 2, "n#1", "5"),
		event(call.Reached, 3, "n#1 sum#2", "5", "10"),
		event(call.Returned, 0, "", "10"),
	)
	require.Len(t, steps, 4)
	assert.Equal(t, report.Enter, steps[0].Event)
	assert.Equal(t, "n=5", assignments(steps[1].Vars))
	assert.Equal(t, "sum=10", assignments(steps[1].Changed))
	assert.Equal(t, "n=5 sum=10", assignments(steps[2].Vars))
	assert.Empty(t, steps[2].Changed)
	assert.Equal(t, report.Return, steps[3].Event)
	assert.Equal(t, 3, steps[3].Line)
	assert.Equal(t, "0=10", assignments(steps[3].Returns))
}

func TestTheEndOfABlockAddsItsChangesButNoStep(t *testing.T) {
	t.Parallel()
	steps := record(
		event(call.Entered, 1, ""),
		event(call.Reached, 2, ""),
		event(call.LeftBlock, 3, "x#1 y#2", "1", "1"),
		event(call.Reached, 4, "x#1", "2"),
	)
	require.Len(t, steps, 3)
	assert.Equal(t, "y=1 x=2", assignments(steps[1].Changed))
}

func TestALoopHasOneStepForEachIteration(t *testing.T) {
	t.Parallel()
	iteration := func(i string) call.Event {
		e := event(call.Iterated, 2, "i#1", i)
		e.Until = 4
		return e
	}
	steps := record(event(call.Entered, 1, ""), event(call.Looping, 2, ""), iteration("0"), iteration("1"))
	require.Len(t, steps, 3)
	for i, step := range steps[1:] {
		assert.Equal(t, report.LoopHeader, step.Event)
		assert.Equal(t, 4, step.LoopEnd)
		assert.Equal(t, fmt.Sprint("i=", i), assignments(step.Changed))
	}
}

func TestANestedCallIsOneLevelDeeper(t *testing.T) {
	t.Parallel()
	steps := record(
		event(call.Entered, 1, ""),
		call.Event{Kind: call.Entered, Frame: 2, Func: "G", Line: 9},
		call.Event{Kind: call.Unwound, Frame: 2},
		call.Event{Kind: call.Reached, Frame: 2}, // The frame has ended, so this is ignored.
		call.Event{Kind: call.Entered, Frame: 3, Func: "H", Line: 20},
	)
	require.Len(t, steps, 4)
	assert.Equal(t, report.Step{Func: "G", Line: 9, Depth: 1, Event: report.Unwind}, steps[2])
	assert.Equal(t, report.Step{Func: "H", Line: 20, Depth: 1, Event: report.Enter}, steps[3])
}

func TestAShadowedVariableIsUnchangedWhenItReappears(t *testing.T) {
	t.Parallel()
	steps := record(
		event(call.Entered, 1, "n#1 total#-1", "1", "0"),
		event(call.Reached, 2, "n#1", "1"),
		event(call.Reached, 3, "n#7", "2"),
		event(call.Reached, 4, "n#1", "1"),
	)
	assert.Equal(t, report.Var{Name: "total", Value: "0", Short: "0", Outer: true}, steps[0].Vars[1])
	assert.Equal(t, report.Vars{{Name: "n", Value: "2", Short: "2", Shadows: true}}, steps[1].Changed)
	assert.Empty(t, steps[2].Changed)
}

func TestForgedEventsAreHarmless(t *testing.T) {
	t.Parallel()
	assert.Empty(t, record(event(call.Returned, 1, "")))
	assert.Equal(t, "a=?", assignments(record(event(call.Entered, 1, "a#x b#2", "\xff"))[0].Vars))
	assert.Len(t, record(slices.Repeat([]call.Event{event(call.Entered, 1, "")}, call.MaxEvents+1)...), call.MaxEvents)
}

func TestAValueIsJoinedFromItsPieces(t *testing.T) {
	t.Parallel()
	c, err := course.Outline(course.Embedded(cases.Files, nil), huffman.Kit())
	require.NoError(t, err)
	r := newRecorder(c)

	label := value.Value{Kind: value.Ref, Text: "X: "}
	point := r.format("p", value.Items(value.Text("{"), label, value.Text("1}")))
	assert.Equal(t, report.Var{Name: "p", Value: "{X: 1}", Short: "{1}"}, point)

	long := r.format("s", value.Items(value.Text(strings.Repeat("x", 5000)), value.Text("y")))
	assert.Equal(t, strings.Repeat("x", 4*valueWidth)+"…", long.Value)

	fields := []string{"Symbol", "Weight", "Left", "Right"}
	leaf := value.Fields(fields, value.Text("a"), value.Text("1"), value.Value{}, value.Value{})
	adapted := func(typeName string, v value.Value) report.Var {
		return r.format("tree", value.Items(value.Items(value.Text(typeName), v)))
	}
	assert.Equal(t, "{a: 1}", adapted("*leaf.Tree", leaf).Value)
	assert.Len(t, adapted("*leaf.Tree", leaf).Pictures, 1)
	assert.Equal(t, "?", adapted("*leaf.Unknown", leaf).Value)
	assert.Equal(t, "?", adapted("*leaf.Tree", value.Text("no tree")).Value)
}

package judge

import (
	"cmp"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
	"example.com/huffgrade/solutions"
)

// A node is a Huffman tree as plain data.
type node struct {
	Symbol      string
	Weight      int
	Left, Right *node
}

// outline returns the built-in course without its cases. The test may change it.
func outline(t *testing.T) *course.Course {
	t.Helper()
	c, err := course.Outline(course.Embedded(cases.Files, solutions.Files), huffman.Kit())
	require.NoError(t, err)
	return c
}

// function returns one of the functions of an exercise.
func function(c *course.Course, exercise, name string) *signature.Func {
	return c.Exercise(exercise).Package.Func(name)
}

// plainOf converts a Go value to plain data.
func plainOf(x any) value.Value { return kitbridge.Unwrap(kit.ValueOf(x)) }

// answer returns the outcome of a call that returned x.
func answer(x any) call.Outcome { return call.Outcome{Results: []value.Value{plainOf(x)}} }

// always returns a caller whose every call has the same outcome.
func always(o call.Outcome) Caller {
	return func(Invocation) call.Outcome { return o }
}

// encoding returns a case of Encode whose right answer is 01.
func encoding(c *course.Course) *course.Case {
	tree := node{Weight: 3, Left: &node{Symbol: "a", Weight: 1}, Right: &node{Symbol: "b", Weight: 2}}
	return &course.Case{Name: "both", Func: function(c, "encode", "Encode"), Hint: "look", Example: course.Example{
		Args: []value.Value{plainOf(tree), plainOf([]string{"a", "b"})}, Want: []value.Value{value.Text("01")},
	}}
}

func TestVerdicts(t *testing.T) {
	t.Parallel()
	c := outline(t)
	failure := func(is ...string) call.Outcome { return call.Outcome{Err: &call.Error{Text: "no", Is: is}} }
	for _, test := range []struct {
		wantError string
		outcome   call.Outcome
		message   string // empty if the case passes
	}{
		{"", answer("01"), ""},
		{"", answer("1"), `got "1", want "01"`},
		{"", failure("ErrEmpty"), `got the error ErrEmpty, want "01"`},
		{"", failure(), `got the error "no", want "01"`},
		{"", failure(""), `got the error , want "01"`}, // only a forged reply has a nameless error
		{"", call.Outcome{}, "the answer is not of the type that the stub declares"},
		{"", answer([]int{1}), "the answer is not of the type that the stub declares"},
		{"ErrEmpty", failure("ErrEmpty"), ""},
		{"ErrEmpty", answer("01"), `got "01" and no error, want the error ErrEmpty`},
		{"ErrEmpty", failure(), `got the error "no", want the error ErrEmpty itself, or wrapped with %w`},
		{"ErrEmpty", failure("ErrBadBit", "ErrEmpty"), "got the error ErrBadBit and ErrEmpty, want the error ErrEmpty"},
		{kit.AnyError, failure(), ""},
		{kit.AnyError, answer(""), `got "" and no error, want an error`},
	} {
		cs := encoding(c)
		cs.Error = test.wantError
		if cs.Error != "" {
			cs.Want = nil
		}
		verdict := Judge{Course: c, Call: always(test.outcome)}.Run(cs)
		assert.Equal(t, test.message, verdict.Message)
		assert.Equal(t, test.message == "", verdict.Status == report.Passed, test.message)
	}
}

func TestAFailureIsExplained(t *testing.T) {
	t.Parallel()
	c := outline(t)
	outcome := answer("0")
	outcome.Printed = "here"
	verdict := Judge{Course: c, Call: always(outcome)}.Run(encoding(c))
	assert.Equal(t, "both", verdict.Name)
	assert.Equal(t, "Encode", verdict.Call)
	assert.Equal(t, report.Wrong, verdict.Reason)
	assert.Equal(t, "encode.Encode([a: 1, b: 2], [a, b])", verdict.Input)
	assert.Equal(t, "here", verdict.Printed)
	assert.Equal(t, "look", verdict.Hint)
	assert.Equal(t, &report.Diff{Got: `"0"`, Want: `"01"`, Same: 2}, verdict.Diff)
	assert.Empty(t, verdict.Diagnosis)
}

func TestADiagnosisFitsEveryAttempt(t *testing.T) {
	t.Parallel()
	c := outline(t)
	cs := encoding(c)
	diagnosis := func(answers ...string) string {
		var attempts []Attempt
		for _, bits := range answers {
			attempts = append(attempts, Judge{Course: c, Call: always(answer(bits))}.Try(cs))
		}
		return Judge{Course: c}.Diagnosis(cs.Func, attempts)
	}
	assert.Contains(t, diagnosis("0", "0"), "Last symbol dropped")
	assert.Empty(t, diagnosis("0", "01"))
	assert.Empty(t, diagnosis("0", "10"))

	c.Kit.Diagnose = nil
	c.Kit.Explain = func(trial kit.Trial) kit.Explanation {
		return kit.Explanation{Diagnosis: kit.As[string](trial.Got[0])}
	}
	assert.Equal(t, "0", diagnosis("0", "01", "0"))
	assert.Empty(t, diagnosis("0", "10"))
}

func TestRequiredBits(t *testing.T) {
	t.Parallel()
	c := outline(t)
	cs := encoding(c)
	j := Judge{Course: c, Call: always(answer("01"))}
	cs.Bits = big.NewInt(2)
	assert.Equal(t, report.Passed, j.Run(cs).Status)
	cs.Bits = big.NewInt(3)
	assert.Equal(t, "it takes 2 bits, and must take 3", j.Run(cs).Message)
}

func TestAKitThatPanicsFailsOnlyTheCase(t *testing.T) {
	t.Parallel()
	c := outline(t)
	cs := encoding(c)
	cs.Want = nil
	cs.Judge = &kit.Judge{Name: "frail", Check: func(kit.Trial) error { panic("oops") }}
	c.Kit.Measure = func(kit.Trial) *kit.Bits { panic("oops") }
	c.Kit.Explain = func(kit.Trial) kit.Explanation { panic("oops") }
	verdict := Judge{Course: c, Call: always(answer("01"))}.Run(cs)
	assert.Equal(t, report.Failed, verdict.Status)
	assert.Contains(t, verdict.Message, "the judge frail could not read")
}

func TestFault(t *testing.T) {
	t.Parallel()
	c := outline(t)
	// in returns the stack of a panic in given code, which line 7 of the named function called.
	in := func(name string) []call.Frame {
		return []call.Frame{
			{Func: "runtime.gopanic"},
			{Func: c.API.Root + "/support.Words"},
			{Func: c.API.Root + "/" + name, File: "/any/f.go", Line: 7},
		}
	}
	for _, test := range []struct {
		outcome call.Outcome
		status  report.Status
		reason  report.Reason
		message string
	}{
		{
			call.Outcome{Fault: call.Panic, Detail: "TODO: DecodeOne", Stack: in("decode.DecodeOne")},
			report.Todo, "", "DecodeOne is not written",
		},
		{
			call.Outcome{Fault: call.Panic, Detail: "TODO: Left", Stack: in("leaf.(*Tree).Left")},
			report.Blocked, "", "the exercise leaf, where Left",
		},
		{
			call.Outcome{Fault: call.Panic, Detail: "nil map", Stack: in("decode.Decode")}, report.Failed,
			report.Panic, "exercises/decode/f.go:7: panic: nil map (make",
		},
		{
			call.Outcome{Fault: call.Panic, Detail: "nil map", Stack: in("leaf.MakeTree")}, report.Failed,
			report.Panic, "inside leaf's MakeTree, as the grader made the input",
		},
		{
			call.Outcome{Fault: call.Unreadable, Detail: "the tree is nil"}, report.Failed, report.Wrong,
			"the tree is nil",
		},
		{call.Outcome{Fault: call.TooBig}, report.Failed, report.Output, "too big"},
		{call.Outcome{Fault: call.Output}, report.Failed, report.Output, "printed"},
		{call.Outcome{Fault: call.Steps}, report.Failed, report.Timeout, "out of steps"},
		{call.Outcome{Fault: call.Clock}, report.Failed, report.Timeout, "out of time"},
		{call.Outcome{Fault: call.Deadlock}, report.Failed, report.Timeout, "deadlock"},
		{call.Outcome{Fault: call.Stack}, report.Failed, report.Memory, "endless recursion"},
		{call.Outcome{Fault: call.Memory}, report.Failed, report.Memory, "MiB of memory"},
		{call.Outcome{Fault: call.Exit, Detail: "exited"}, report.Failed, report.Exit, "the code exited instead"},
	} {
		verdict := FaultVerdict(c, "decode", test.outcome, 10)
		assert.Equal(t, test.status, verdict.Status, test.message)
		assert.Equal(t, test.reason, verdict.Reason, test.message)
		assert.Equal(t, test.outcome.Fault == call.Clock, verdict.Uncertain, test.message)
		assert.Contains(t, verdict.Message, test.message)
	}
}

// generated returns a case that gives GenerateHuffmanTree ten random inputs, up to this size.
func generated(c *course.Course, size int, seed uint64) *course.Case {
	return &course.Case{
		Func:       function(c, "merge", "GenerateHuffmanTree"),
		Comparison: course.Comparison{Judge: &c.Kit.Judges[0]},
		Generated:  &course.Generated{Generator: &c.Kit.Generators[0], Size: size, Count: 10, Seed: seed},
	}
}

// A pair is one item of the input to GenerateHuffmanTree.
type pair struct {
	Symbol string
	Weight int
}

// mergeAtFront is a wrong GenerateHuffmanTree, which never moves the merged tree to its place.
// Its answers are right for up to three pairs.
func mergeAtFront(r Invocation) call.Outcome {
	var leaves []*node
	for _, pair := range kit.As[[]pair](kitbridge.Wrap(r.Request.Args[0])) {
		leaves = append(leaves, &node{Symbol: pair.Symbol, Weight: pair.Weight})
	}
	slices.SortStableFunc(leaves, func(a, b *node) int { return cmp.Compare(a.Weight, b.Weight) })
	tree := leaves[0]
	for _, leaf := range leaves[1:] {
		tree = &node{Weight: tree.Weight + leaf.Weight, Left: tree, Right: leaf}
	}
	return answer(tree)
}

func TestShrinkingFindsTheSmallestInput(t *testing.T) {
	t.Parallel()
	c := outline(t)
	for seed := range uint64(10) {
		for _, size := range []int{10, 60} {
			verdict := Judge{Course: c, Call: mergeAtFront}.Run(generated(c, size, seed))
			const smallest = "GenerateHuffmanTree({a: 1, b: 1, c: 1, d: 1})"
			require.Equal(t, smallest, verdict.Input, "size %d, seed %d", size, seed)
			assert.Contains(t, verdict.Message, "9 bits, and 8 are enough")
			assert.True(t, verdict.Shrunk)
		}
	}
}

func TestShrinkingFindsAThreshold(t *testing.T) {
	t.Parallel()
	c := outline(t)
	overflows := func(r Invocation) call.Outcome {
		pairs := kit.As[[]pair](kitbridge.Wrap(r.Request.Args[0]))
		if slices.ContainsFunc(pairs, func(n pair) bool { return n.Weight > 255 }) {
			return call.Outcome{Fault: call.Panic}
		}
		return mergeAtFront(r)
	}
	assert.Equal(t, "GenerateHuffmanTree({a: 256})", Judge{Course: c, Call: overflows}.Run(generated(c, 30, 1)).Input)
}

func TestGeneratedInputsGrowAndDependOnlyOnTheSeed(t *testing.T) {
	t.Parallel()
	c := outline(t)
	inputs := func(seed uint64) (all []value.Value) {
		verdict := Judge{Course: c, Call: func(r Invocation) call.Outcome {
			all = append(all, r.Request.Args[0])
			return mergeAtFront(r)
		}}.Run(generated(c, 3, seed))
		assert.Equal(t, report.Passed, verdict.Status)
		return all
	}
	first := inputs(1)
	require.Len(t, first, 10)
	assert.Equal(t, []int{1, 3}, []int{len(first[0].Items), len(first[9].Items)})
	assert.Equal(t, first, inputs(1))
	assert.NotEqual(t, first, inputs(2))
}

func TestAnEndlessLoopIsNotRetried(t *testing.T) {
	t.Parallel()
	c := outline(t)
	calls := 0
	verdict := Judge{Course: c, Call: func(Invocation) call.Outcome {
		calls++
		return call.Outcome{Fault: call.Steps}
	}}.Run(generated(c, 60, 1))
	assert.Equal(t, 1, calls)
	assert.Equal(t, report.Timeout, verdict.Reason)
	assert.False(t, verdict.Shrunk)
}

func TestGrowth(t *testing.T) {
	t.Parallel()
	c := outline(t)
	rule := &course.Rule{
		Func: function(c, "heaptree", "BuildHuffman"),
		Growth: &course.Growth{
			Generator: &c.Kit.Generators[0], Size: 256, Ratio: &course.GrowthRatio{From: 16, Exponent: 1.5},
		},
	}
	outOfSteps := func(name string) call.Outcome {
		return call.Outcome{Fault: call.Steps, Stack: []call.Frame{{Func: c.API.Root + "/" + name}}}
	}
	for name, test := range map[string]struct {
		large  call.Outcome // after 100 steps for the small input
		broken bool
	}{
		"n log n":                {call.Outcome{Steps: 3200}, false},
		"n squared":              {call.Outcome{Steps: 25600}, true},
		"out of steps":           {outOfSteps("heaptree.BuildHuffman"), true},
		"out of steps elsewhere": {outOfSteps("leaf.(*Tree).Weight"), true},
		"a crash":                {call.Outcome{Fault: call.Panic}, true},
		"too much output":        {call.Outcome{Fault: call.Output}, true},
		"an error":               {call.Outcome{Err: &call.Error{}}, true},
	} {
		verdict := Judge{Course: c, Call: func(r Invocation) call.Outcome {
			return map[int]call.Outcome{16: {Steps: 100}, 256: test.large}[len(r.Request.Args[0].Items)]
		}}.Growth(rule)
		assert.Equal(t, test.broken, verdict != nil && verdict.Reason == report.Growth, name)
	}
}

package course_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/grading/calls/judge"
	"example.com/huffgrade/grader/internal/grading/gradingtest"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/report/plain"
)

func TestEveryInputThatIsShownReadsBack(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	random := rand.New(rand.NewPCG(1, 2))
	whole := 0
	for _, e := range c.Exercises {
		for _, cs := range e.Cases {
			script := judge.InvocationsOf(cs.Series())
			if g := cs.Generated; g != nil {
				example, _ := g.Generator.Make(cs.Func.ID(), min(g.Size, 4), random.IntN)
				script[0].Request.Args = kitbridge.UnwrapAll(example.Args)
			}
			earlier, last := judge.FormatCalls(c, script)
			written := strings.Join(append(earlier, last), "\n")
			shown := strings.Join(plain.Wrap(plain.Escape(written), 40), "\n")
			calls, err := c.ReadCalls(shown)
			if strings.Contains(shown, "…") {
				partial := new(course.IncompleteCallsError)
				require.ErrorAs(t, err, &partial, shown)
				assert.Equal(t, strings.Fields(last), strings.Fields(partial.Last))
				continue
			}
			require.NoError(t, err, shown)
			require.Len(t, calls, len(script), shown)
			for i, call := range calls {
				assert.Same(t, script[i].Func, call.Func, shown)
				want := value.Items(script[i].Request.Args...).Append(nil)
				assert.Equal(t, want, value.Items(call.Args...).Append(nil), shown)
			}
			whole++
		}
	}
	assert.Greater(t, whole, 400)
}

func TestCallsAsPeopleTypeThem(t *testing.T) {
	t.Parallel()
	c := gradingtest.Course(t)
	const decoding = `decode.Decode([a: 1, b: 2], "01")`
	for typed, want := range map[string]string{
		`decode.Decode([a:1,b:2],01)`:                        decoding,
		"decode.Decode( [{a: 1}, {'b': 2}], `01` );":         decoding,
		`decode.Decode([a: 1, b: 2], “01”)`:                  decoding,
		"smallest failing input: " + decoding + ": got (no)": decoding,
		`Encode([a: 1, b: 2], [a])`:                          `encode.Encode([a: 1, b: 2], [a])`,
		`leaf.Tree.Weight({a: 1})`:                           `{a: 1}.Weight()`,
		`Weight({"(": 1})`:                                   `{"(": 1}.Weight()`,
		`MakeLeaf("\xff…", 1)`:                               `MakeLeaf("\xff…", 1)`,
		`growth.Orders()`:                                    `Orders()`,
	} {
		calls, err := c.ReadCalls(typed)
		require.NoError(t, err, typed)
		assert.Equal(t, want, c.WriteCall(calls[0].Func, calls[0].Args, 100))
	}
	for typed, want := range map[string]string{
		``:                           "cannot read this as a call",
		`Decode`:                     "cannot read this as a call",
		`Decode([a: 1, b: 2], "0")`:  "Decode may be decode.Decode or textcodec.Decode",
		`DecodeOn({a: 1}, "0")`:      "did you mean DecodeOne?",
		`MakeLeaf("a")`:              "leaf.MakeLeaf takes (symbol string, weight int); give 2, not 1",
		`MakeLeaf("a", x)`:           "in argument 2: a whole number is needed",
		`Encodings([a: 1, b: 2)`:     "close each bracket",
		`MakeLeaf("\q", 1)`:          "cannot read the text",
		`$a, $b = MakeLeaf("a", 1)`:  "give no more names",
		`$n = Orders(); $n.Weight()`: "$n is a string",
	} {
		_, err := c.ReadCalls(typed)
		assert.ErrorContains(t, err, want, typed)
	}
}

func FuzzCalls(f *testing.F) {
	c := gradingtest.Course(f)
	f.Add(`$t = MakeLeaf("a", 1); MakeTree($t, [b: 1, 'c': 2]) … $t.Weight()`)
	f.Add(`BitEncode({a: "0"}, “a”): got`)
	f.Fuzz(func(t *testing.T, text string) {
		calls, err := c.ReadCalls(text)
		require.Equal(t, err == nil, len(calls) > 0)
		judge.FormatCalls(c, judge.InvocationsOf(calls))
	})
}

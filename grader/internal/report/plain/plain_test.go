package plain

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

func TestEscape(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"é \"日本\"\t\\\n\ufffd": "é \"日本\"\t\\\n\ufffd",
		"\x1b[2J\r\x00":        `\x1b[2J\r\x00`,
		"\xff\u009b\u202e":     `\xff\u009b\u202e`,
	} {
		assert.Equal(t, want, Escape(text))
	}
	assert.Equal(t, `a\nb c\a`, EscapeLine("a\nb\tc\a"))
}

func TestWrap(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]string{
		"one two six ten":     {"one two", "  six", "  ten"},
		"a\n\n\tb":            {"a", "", "    b"},
		"unbreakable word":    {"unbreakable", "  word"},
		"日本 日本":               {"日本", "  日本"},
		"e\u0301e\u0301 abcd": {"e\u0301e\u0301 abcd"},
		`"one two six" ten`:   {`"one two six"`, "  ten"},
		`"one \" two" ten`:    {`"one \" two"`, "  ten"},
		`"one two \\" ten`:    {`"one two \\"`, "  ten"},
	} {
		assert.Equal(t, want, Wrap(text, 7))
	}
}

func TestNumbers(t *testing.T) {
	t.Parallel()
	for score, want := range map[float64]string{
		0: "0", 100: "100", 4.5: "4.5", 0.29: "0.29", 2.0 / 3: "0.66", 99.999: "99.99",
	} {
		assert.Equal(t, want, Points(score))
	}
	for n, want := range map[int64]string{
		0: "0", 999: "999", 1891: "1,891", 123456789: "123,456,789", -123: "-123", -1234: "-1,234",
	} {
		assert.Equal(t, want, Number(big.NewInt(n)))
	}
}

func TestFailure(t *testing.T) {
	t.Parallel()
	c := report.Case{Detail: report.Detail{
		Input: "F(1)", Shrunk: true, Message: "the diff says it better",
		Diff:     &report.Diff{Got: `"日本x"`, Want: `"日本y"`, Same: len(`"日本`)},
		At:       &report.Location{Line: 7, Code: "return x"},
		Bits:     &kit.Bits{Used: big.NewInt(1900), Optimal: big.NewInt(1891), Fixed: big.NewInt(2470)},
		Pictures: []kit.Picture{{Caption: "your tree", Text: "a\nb"}, {Caption: "for pages", SVG: "<svg/>"}},
		Printed:  "\x1b[2J\n", Diagnosis: "A mistake.", Hint: "Why?", File: "cases/f.yaml", Line: 31,
	}}
	assert.Equal(t, `smallest failing input: F(1)
got  "日本x"
want "日本y"
          ^
   7 │ return x
1,900 bits · optimal 1,891 · fixed-length 2,470
your tree:
  a
  b
your code printed:
│ \x1b[2J
A mistake.
hint: Why?
the case is at cases/f.yaml:31
`, Failure(c))
}

func TestLongPrintedOutputIsTruncated(t *testing.T) {
	t.Parallel()
	c := report.Case{Detail: report.Detail{Message: "wrong", Printed: strings.Repeat("x\n", 100)}}
	assert.Equal(t, "wrong\nyour code printed:\n"+strings.Repeat("│ x\n", 12)+"│ … and more\n", Failure(c))
}

func TestTruncate(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ text, keepStart, keepEnd string }{
		{"abcde", "abcde", "abcde"},
		{"abcdef", "abcd…", "…cdef"},
		{"日本語", "日本…", "…本語"},
		{"a日本語", "a日…", "…本語"},
	} {
		assert.Equal(t, test.keepStart, Truncate(test.text, 5))
		assert.Equal(t, test.keepEnd, TruncateStart(test.text, 5))
	}
}

func TestSingularAndPlural(t *testing.T) {
	t.Parallel()
	assert.Equal(t, "0 cases", Plural(0, "case"))
	assert.Equal(t, "1 case", Plural(1, "case"))
	bits := &kit.Bits{Used: big.NewInt(1), Optimal: big.NewInt(1), Fixed: big.NewInt(2)}
	assert.Equal(t, "1 bit · optimal 1 · fixed-length 2", Bits(bits))
}

func TestLongDiffKeepsTheDifferenceInView(t *testing.T) {
	t.Parallel()
	const prefix = "abcdefghijklmnopqrstuvwxyz"
	diff := &report.Diff{Got: prefix + "1", Want: prefix + "2", Same: len(prefix)}
	assert.Equal(t, []StyledLine{
		{Normal, "got  …stuvwxyz1"},
		{Normal, "want …stuvwxyz2"},
		{Caret, "              ^"},
	}, FailureLines(report.Case{Detail: report.Detail{Diff: diff}}, 15))
}

func TestPicturesGoSideBySideWhileTheyFit(t *testing.T) {
	t.Parallel()
	pictures := []kit.Picture{{Caption: "a", Text: "1"}, {Caption: "b", Text: "2\n3"}, {Caption: "c", Text: "4"}}
	assert.Equal(t, []StyledLine{
		{Secondary, "a:    b:"},
		{Normal, "  1     2"},
		{Normal, "        3"},
		{Secondary, "c:"},
		{Normal, "  4"},
	}, Pictures(pictures, 10))
}

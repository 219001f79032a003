package yamlnode

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
	m.Run()
}

// parse returns the only document in text, which must have no mistakes.
func parse(t require.TestingT, text string) *Node {
	documents, mistakes := Parse(text)
	require.Empty(t, mistakes)
	require.Len(t, documents, 1)
	return documents[0]
}

func TestParse(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"[007, no, null, ~, 1e3, '']":             `[007, no, null, "~", 1e3, ""]`,
		"- {A: 4}\n-\n- {a: 1, b: 2}":             "[A: 4, {a: 1, b: 2}]",
		"a: |\n  two\n  lines\n":                  `{a: "two\nlines\n"}`,
		"---\n---\n[&x [1], *x]\n---\n":           "[[1], [1]]",
		"[&x {a: 1, b: 2}, {<<: *x, b: 3}]":       "[{a: 1, b: 2}, {b: 3, a: 1}]",
		"{<<: [{a: 1}, {a: 2, b: 2}], '<<': own}": `{"<<": own, a: 1, b: 2}`,
	} {
		assert.Equal(t, want, parse(t, text).String())
	}
	assert.True(t, parse(t, "!file a.txt").File)
}

func TestMistakesNameTheirLine(t *testing.T) {
	t.Parallel()
	bomb := "a0: &a0 [x, x]\n"
	for i := 1; i < 30; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	for text, want := range map[string]string{
		"a: 1\nb: 2\na: 3":        `line 3: the key "a" is given twice, first on line 1`,
		"a:\n\tb: 1":              "line 2: a tab",
		"a: 1\nb: \x01":           "line 2: a control character",
		"a: 1\nb: c: d\ne: 1":     "line 2: this is not valid YAML",
		"a: 1\nb: *nowhere\nc: 1": "line 2: this is not valid YAML (unknown anchor",
		"a: 1\nb: !fiel x":        "line 2: unknown tag !fiel",
		"a: &a [*a]":              "line 1: the alias *a is inside its own anchor",
		"[a]: 1":                  "line 1: a key must be plain text",
		"<<: 1":                   "line 1: << merges a mapping",
		bomb:                      "aliases add more than",
		strings.Repeat("[", 600) + strings.Repeat("]", 600): "nested more than 500 deep",
	} {
		_, mistakes := Parse(text)
		assert.ErrorContains(t, errors.Join(mistakes...), want)
	}
}

func TestABrokenItemIsLeftOutWithTheItemsThatUseItsAnchor(t *testing.T) {
	t.Parallel()
	documents, mistakes := Parse("list:\n- &a [}\n- *a\n- kept\n")
	require.Len(t, mistakes, 1)
	assert.ErrorContains(t, mistakes[0], "line 2: this is not valid YAML")
	require.Len(t, documents, 1)
	assert.Equal(t, "{list: [kept]}", documents[0].String())
}

func TestAnyTextReadsBackAsWritten(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune("-.+_a0 :#")))).Draw(t, "text")
		mapping := &Node{Kind: Mapping, Keys: []*Node{Text(text)}, Items: []*Node{Text(text)}}
		back := parse(t, (&Node{Kind: List, Items: []*Node{mapping, Text(text)}}).String())
		require.Equal(t, text, back.Items[0].Keys[0].Text)
		require.Equal(t, text, back.Items[0].Items[0].Text)
		require.Equal(t, text, back.Items[1].Text)
	})
}

func TestBriefCutsOutsideQuotes(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		text  string
		width int
		want  string
	}{
		{"[a, b]", 6, "[a, b]"},
		{"[a, b, c]", 5, "[a, b…"},
		{`"abcdef"`, 4, `"abc"…`},
		{`"abc"`, 4, `"abc"`},
		{`"\n\"é\tx"`, 4, `"\n\"é"…`},
		{`["a b", c]`, 5, `["a b"…`},
		{"abc", 0, "…"},
	} {
		assert.Equal(t, test.want, parse(t, test.text).Brief(test.width))
	}
}

func TestDiff(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ got, want, shownGot, shownWant, same string }{
		{"[a, b]", "[a, c]", "[a, b]", "[a, c]", "[a, "},
		{"[a]", "[a, b]", "[a]", "[a, b]", "[a"},
		{`"a b "`, `"a b"`, `"a␣b␣"`, `"a␣b"`, `"a␣b`},
		{`"é b"`, `"é c"`, `"é b"`, `"é c"`, `"é `},
		{`"0123456789x0123456789"`, `"0123456789y0123456789"`, `…"456789x01"…`, `…"456789y01"…`, `…"456789`},
		{`"0123456789x"`, `"0123456789"`, `…"3456789x"`, `…"3456789"`, `…"3456789`},
	} {
		got, want, same := Diff(parse(t, test.got), parse(t, test.want), 9)
		assert.Equal(t, []string{test.shownGot, test.shownWant, test.same}, []string{got, want, got[:same]})
	}
}

func TestDiffQuotesOnlyWhatIsInTheText(t *testing.T) {
	t.Parallel()
	texts := rapid.StringOf(rapid.RuneFrom([]rune("aé…\"\\\n")))
	rapid.Check(t, func(t *rapid.T) {
		start := texts.Draw(t, "start")
		a, b := start+texts.Draw(t, "a"), start+"b"+texts.Draw(t, "b")
		width := rapid.IntRange(3, 20).Draw(t, "width")
		got, want, same := Diff(&Node{Text: a, Quoted: true}, &Node{Text: b, Quoted: true}, width)
		require.Equal(t, got[:same], want[:same])
		require.Equal(t, byte('b'), want[same])
		for shown, whole := range map[string]string{got: a, want: b} {
			inside, err := strconv.Unquote(strings.Trim(shown, "…"))
			require.NoError(t, err, shown)
			require.Contains(t, whole, inside)
		}
	})
}

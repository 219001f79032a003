package render

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"html"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// between returns the part of text after the first start and before the next end.
func between(t *testing.T, text, start, end string) string {
	t.Helper()
	_, rest, found := strings.Cut(text, start)
	require.True(t, found, start)
	inside, _, found := strings.Cut(rest, end)
	require.True(t, found, end)
	return inside
}

func TestReplayText(t *testing.T) {
	t.Parallel()
	r := sampleReplay(1)
	r.FixFirst = "leaf"
	r.Earlier = []string{"A()", "B()", "C()", "D()", "E()", "G()"}
	r.Printed = "hello\n"
	r.Pictures = []kit.Picture{{Caption: "the result", Text: "*"}}
	assert.Equal(t, `Fix leaf first: it fails too, and this exercise uses it.
A()
B()
…
E()
G()
F()
a.go
  1 │ F()
  2 │  n := 2  n = 2  → 2
returns 2
your code printed:
│ hello
the result:
  *
`, rendered(t, ReplayText, r, Options{}))
}

func TestReplayTextQuotesTheFailingLineOnlyWithoutATrace(t *testing.T) {
	t.Parallel()
	r := sampleReplay(1)
	r.Verdict = &report.Case{Status: report.Failed, Detail: report.Detail{
		Input: "F()", Message: "panic: oh no", At: &report.Location{Line: 9, Code: "explode()"},
		Hint: "Think.", GeneralHint: true,
	}}
	assert.Regexp(t, "→ 2\npanic: oh no\n$", rendered(t, ReplayText, r, Options{}))
	r.Trace = nil
	assert.Equal(t, "F()\npanic: oh no\n   9 │ explode()\n", rendered(t, ReplayText, r, Options{}))
}

func TestReplayTextFitsTheScreenUnlessVerbose(t *testing.T) {
	t.Parallel()
	options := Options{Rows: 20, Command: graderCommand}
	folded := rendered(t, ReplayText, sampleReplay(50), options)
	assert.Equal(t, 18, strings.Count(folded, "\n"))
	assert.Contains(t, folded, "Add -v for all steps")

	options.Verbose = true
	full := rendered(t, ReplayText, sampleReplay(50), options)
	assert.Equal(t, 50, strings.Count(full, "n := 2"))
	assert.NotContains(t, full, "Add -v")
}

func TestReplayJSON(t *testing.T) {
	t.Parallel()
	assert.JSONEq(t, `{"version": 1, "exercise": "decode", "input": "F()", "result": "2", "trace": [
		{"file": "a.go", "line": 1, "func": "F", "depth": 0, "event": "call", "vars": {}},
		{"file": "a.go", "line": 2, "func": "F", "depth": 0, "event": "line", "vars": {}, "changed": {"n": "2"}},
		{"file": "a.go", "line": 2, "func": "F", "depth": 0, "event": "return", "vars": {}, "returns": {"n": "2"}}
	]}`, rendered(t, replayJSON, sampleReplay(1), Options{}))
}

func TestReplayPageAllowsItsOwnScript(t *testing.T) {
	t.Parallel()
	page := rendered(t, replayHTML, sampleReplay(1), Options{})
	hash := sha256.Sum256([]byte(between(t, page, "<script>", "</script>")))
	allowed := html.UnescapeString(between(t, page, "script-src 'sha256-", "'"))
	assert.Equal(t, base64.StdEncoding.EncodeToString(hash[:]), allowed)
}

func TestReplayPageHoldsEachPictureOnce(t *testing.T) {
	t.Parallel()
	pictures := []*kit.Picture{{Text: "no SVG"}, {SVG: "<svg/>"}}
	r := sampleReplay(1)
	for i := range r.Trace {
		r.Trace[i].Vars = report.Vars{{Name: "tree", Value: "#1", Pictures: pictures}}
	}
	page := rendered(t, replayHTML, r, Options{})
	assert.Equal(t, 1, strings.Count(page, "<template><svg/></template>"))

	var steps []json.RawMessage
	require.NoError(t, json.Unmarshal([]byte(between(t, page, `type="application/json">`, "</script>")), &steps))
	require.Len(t, steps, 3)
	assert.JSONEq(t, `{
		"File": "a.go", "Func": "F", "Line": 2, "Depth": 0, "Event": "line",
		"Vars": [{"Name": "tree", "Value": "#1", "Pictures": [0]}], "Returns": []
	}`, string(steps[1]))
}

func TestReplayPageWithoutATraceHasNoScript(t *testing.T) {
	t.Parallel()
	page := rendered(t, replayHTML, &report.Replay{Input: "F()", Result: "2", FixFirst: "leaf"}, Options{})
	assert.Contains(t, page, "<pre>returns 2</pre>")
	assert.Contains(t, page, "Fix leaf first")
	assert.NotContains(t, page, "<script>")
}

package render

import (
	"encoding/json"
	"encoding/xml"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// hostile is text that would take effect in a terminal, a web page, an XML file or an
// Actions log if a format did not escape it.
const hostile = "\x1b[2J\r\x00\xff\u202e</script><img>]]>\n::error::forged\n##[error]forged"

// hostileCase returns a failed case with hostile text in every field that a student can influence.
func hostileCase() report.Case {
	return report.Case{Name: "short", Status: report.Failed, Reason: report.Panic, Detail: report.Detail{
		Ran: true, Message: hostile, Earlier: []string{hostile}, Input: hostile, Driver: hostile,
		Diagnosis: hostile, Printed: hostile,
		At:       &report.Location{File: hostile, Line: 1, Code: hostile},
		Pictures: []kit.Picture{{Caption: "your tree", Text: hostile}},
	}}
}

// hostileFindings returns a finding whose file, code and message are hostile.
func hostileFindings() []report.Finding {
	return []report.Finding{{Location: report.Location{File: hostile, Line: 1, Code: hostile}, Message: hostile}}
}

// hostileReport returns a report with hostile text wherever a student can put it.
func hostileReport() *report.Report {
	withDiff := hostileCase()
	withDiff.Diff = &report.Diff{Got: "a" + hostile, Want: "ab", Same: 1, Note: hostile}
	decode := newExercise("decode", hostileCase(), withDiff)
	decode.Findings = hostileFindings()
	leaf := newExercise("leaf", passedCase("empty"), todoCase("F", hostile))
	r := newReport(decode, leaf)
	r.Student = hostile
	r.Notes = []string{hostile}
	return r
}

// hostileReplay returns a replay with hostile text wherever a student can put it.
func hostileReplay() *report.Replay {
	verdict := hostileCase()
	r := sampleReplay(1)
	r.Verdict = &verdict
	r.Findings = hostileFindings()
	r.Earlier = []string{hostile}
	r.Input = hostile
	r.Printed = hostile
	r.Sources["a.go"][1] = hostile
	r.Trace[0].Vars = report.Vars{{Name: hostile, Value: hostile, Short: hostile}}
	r.Trace[0].Func = hostile
	return r
}

// assertNoControlCharacters checks that text shows the hostile escape character, and
// has nothing that a terminal would obey.
func assertNoControlCharacters(t *testing.T, text string) {
	t.Helper()
	assert.Contains(t, text, `\x1b[2J`)
	assert.False(t, strings.ContainsAny(text, "\x1b\r\x00\u202e"), "%q", text)
	assert.True(t, utf8.ValidString(text), "%q", text)
}

// splitActionsLog returns the part of a log in which workflow commands are off, and the lines after it.
func splitActionsLog(t *testing.T, log string) (inert string, commands []string) {
	t.Helper()
	log, ok := strings.CutPrefix(log, "::remove-matcher owner=go::\n")
	require.True(t, ok, "the problem matcher of setup-go is not removed first")
	firstLine, rest, _ := strings.Cut(log, "\n")
	token, ok := strings.CutPrefix(firstLine, "::stop-commands::")
	require.True(t, ok, firstLine)
	inert, rest, ok = strings.Cut(rest, "\n::"+token+"::\n")
	require.True(t, ok, "commands are never turned on again")
	return inert, strings.Split(strings.TrimSuffix(rest, "\n"), "\n")
}

func TestHostileTextCannotControlATerminal(t *testing.T) {
	t.Parallel()
	r := hostileReport()
	for _, options := range []Options{{Command: graderCommand}, {Verbose: true}} {
		assertNoControlCharacters(t, rendered(t, Text, r, options))
		assertNoControlCharacters(t, rendered(t, List, r, options))
		assertNoControlCharacters(t, rendered(t, ReplayText, hostileReplay(), options))
		assertNoControlCharacters(t, WatchScreen(r, "decode", "", 0, options))
		assertNoControlCharacters(t, EarlyFailure(r.Exercises[0], options))
	}
}

func TestHostileTextCannotAddMarkupToAPage(t *testing.T) {
	t.Parallel()
	reportPage := rendered(t, HTML, hostileReport(), Options{})
	replayPage := rendered(t, replayHTML, hostileReplay(), Options{})
	for _, page := range []string{reportPage, replayPage} {
		assert.Contains(t, page, "&lt;/script&gt;&lt;img&gt;")
		assert.NotContains(t, page, "<img>")
		assert.Contains(t, page, "default-src 'none'")
	}
	assert.Equal(t, 0, strings.Count(reportPage, "</script>"))
	assert.Equal(t, 2, strings.Count(replayPage, "</script>"), "only the steps and the page's own script")
}

func TestHostileTextStaysTextInXML(t *testing.T) {
	t.Parallel()
	var root junitSuites
	require.NoError(t, xml.Unmarshal([]byte(rendered(t, JUnit, hostileReport(), Options{})), &root))
	failure := root.Suites[0].Cases[0].Failure
	for _, text := range []string{failure.Message, failure.Body} {
		assertNoControlCharacters(t, text)
		assert.Contains(t, text, "</script><img>]]>")
	}
}

func TestHostileTextStaysTextOnGradescope(t *testing.T) {
	t.Parallel()
	var results gradescopeResults
	require.NoError(t, json.Unmarshal([]byte(rendered(t, Gradescope, hostileReport(), Options{})), &results))
	assertNoControlCharacters(t, results.Output)
	assertNoControlCharacters(t, results.Tests[0].Output)
}

func TestHostileTextCannotIssueActionsCommands(t *testing.T) {
	t.Parallel()
	log := rendered(t, GitHub, hostileReport(), Options{})
	assertNoControlCharacters(t, log)
	inert, commands := splitActionsLog(t, log)
	assert.Contains(t, inert, "::error::forged")
	require.Len(t, commands, 1)
	properties, message, _ := strings.Cut(strings.TrimPrefix(commands[0], "::error "), "::")
	assert.Regexp(t, `^file=[^,:]+,line=1,title=decode%3A short$`, properties)
	assert.NotContains(t, message, "##[")
	assert.NotEqual(t, log, rendered(t, GitHub, hostileReport(), Options{}), "the token must change every time")
}

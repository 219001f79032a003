package render

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
)

func TestJSONCanBeReadBack(t *testing.T) {
	t.Parallel()
	var got report.Report
	require.NoError(t, json.Unmarshal([]byte(rendered(t, JSON, sampleReport(), Options{})), &got))
	assert.Equal(t, sampleReport(), &got)
}

func TestJUnitSkipsOnlyOptionalStubs(t *testing.T) {
	t.Parallel()
	extra := newExercise("extra", todoCase("F", "F"))
	extra.Optional = true
	leaf := newExercise("leaf", passedCase("empty"), sourceFailure(report.Rule, nil), todoCase("F", "F"))
	assert.Equal(t, `<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Huffman" tests="4" failures="2" errors="0">
  <testsuite name="leaf" tests="3" failures="2" errors="0" skipped="0">
    <testcase classname="leaf" name="empty"></testcase>
    <testcase classname="leaf" name="any">
      <failure message="the source has a fault" type="rule">the source has a fault&#xA;</failure>
    </testcase>
    <testcase classname="leaf" name="later">
      <failure message="F is not written yet" type="todo">F is not written yet&#xA;</failure>
    </testcase>
  </testsuite>
  <testsuite name="extra" tests="1" failures="0" errors="0" skipped="1">
    <testcase classname="extra" name="later">
      <skipped message="F is not written yet">F is not written yet&#xA;</skipped>
    </testcase>
  </testsuite>
</testsuites>
`, rendered(t, JUnit, newReport(leaf, extra), Options{}))
}

func TestGradescopeKeepsHiddenCasesOutOfTheOverview(t *testing.T) {
	t.Parallel()
	secret := passedCase("secret")
	secret.Hidden = true
	r := newReport(newExercise("leaf", secret, todoCase("F", "F")))
	assert.JSONEq(t, `{
		"score": 1, "output": "leaf: 0 of 1 visible cases pass\nsandbox: strict",
		"output_format": "text", "test_output_format": "text", "test_name_format": "text",
		"tests": [
			{"name": "leaf: secret", "number": "1.1", "score": 1, "max_score": 1, "status": "passed",
			 "visibility": "after_published"},
			{"name": "leaf: later", "number": "1.2", "score": 0, "max_score": 1, "status": "failed",
			 "visibility": "visible", "output": "F is not written yet\n"}
		]
	}`, rendered(t, Gradescope, r, Options{}))
}

func TestGitHubAnnotatesEachFailingExerciseOnce(t *testing.T) {
	t.Parallel()
	r := newReport(
		newExercise("leaf", sourceFailure(report.Compile, &report.Location{File: "a,b.go", Line: 9})),
		newExercise("merge", blockedCase()),
		newExercise("decode", wrongCase("100%", "Decode(1)"), wrongCase("second", "Decode(2)")),
	)
	_, annotations := splitActionsLog(t, rendered(t, GitHub, r, Options{}))
	assert.Equal(t, []string{
		"::error file=a%2Cb.go,line=9,title=leaf%3A does not compile::the source has a fault%0A",
		"::error file=exercises/decode/decode.go,line=1,title=decode%3A 100%25::" +
			"Decode(1)%0Agot  ab%0Awant ac%0A      ^%0Athe case is at cases/decode.yaml:7%0A",
	}, annotations)
}

func TestHTML(t *testing.T) {
	t.Parallel()
	page := rendered(t, HTML, sampleReport(), Options{})
	assert.Regexp(t, "^<!doctype html>", page)
	for _, want := range []string{
		`Fix that failure first. <a href="#decode">Go to decode</a>`,
		`<p class="score">2/6 points · 1 of 3 exercises</p>`,
		`<section id="decode">`,
		`<span class="track passed"><span class="fill" style="width: 75%">`,
		`<details class="case" open><summary><span class="failed">✗</span> short`,
		`<details class="case"><summary><span class="failed">✗</span> secret`,
		"<pre>got  a<mark>b</mark>\nwant a<mark>c</mark></pre>",
		`secret <span class="faint">hidden: wrong</span>`,
		"<p>this needs the exercise leaf</p>",
	} {
		assert.Contains(t, page, want)
	}
}

func TestHTMLOfAnUnreadUploadHasNoExercises(t *testing.T) {
	t.Parallel()
	r := sampleReport()
	r.Unread = true
	page := rendered(t, HTML, r, Options{})
	assert.Contains(t, page, unreadUploadMessage+"</p>")
	assert.NotContains(t, page, "<section")
}

var errDiskFull = errors.New("the disk is full")

// A fullDisk is a writer that always fails.
type fullDisk struct{}

// Write returns errDiskFull.
func (fullDisk) Write([]byte) (int, error) { return 0, errDiskFull }

func TestEveryFormatReportsAFailedWrite(t *testing.T) {
	t.Parallel()
	for name, format := range Formats {
		assert.ErrorIs(t, format(fullDisk{}, sampleReport(), Options{}), errDiskFull, name)
	}
	for name, format := range ReplayFormats {
		assert.ErrorIs(t, format(fullDisk{}, sampleReplay(1), Options{}), errDiskFull, name)
	}
}

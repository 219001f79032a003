package class

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/submission"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// exerciseWith returns the result of an exercise whose cases are worth one point each.
func exerciseWith(name string, cases ...report.Case) report.Exercise {
	e := report.Exercise{Name: name, Cases: cases}
	for i := range e.Cases {
		e.Cases[i].MaxScore = 1
	}
	e.Tally()
	return e
}

// submissionOf returns a submission that has a file for each of the named exercises.
func submissionOf(exercises ...string) *submission.Submission {
	s := &submission.Submission{Packages: map[string][]inspect.File{}}
	for _, name := range exercises {
		s.Packages[name] = []inspect.File{{Name: name + ".go"}}
	}
	return s
}

// The summary is compared as JSON, because later runs must be able to read its keys.
func TestSummarize(t *testing.T) {
	t.Parallel()
	pass := report.Case{Status: report.Passed}
	todo := report.Case{Status: report.Todo}
	fail := report.Case{Status: report.Failed, Reason: report.Wrong, Detail: report.Detail{Diagnosis: "Off by one."}}
	compile := report.Case{Status: report.Failed, Reason: report.Compile}
	importer := exerciseWith("importer", pass, fail)
	importer.FixFirst = "wrong"
	r := &report.Report{Notes: []string{"a note"}, Exercises: []report.Exercise{
		exerciseWith("right", pass),
		exerciseWith("wrong", pass, fail),
		importer,
		exerciseWith("blocked", todo, report.Case{Status: report.Blocked, Blocker: "wrong"}),
		exerciseWith("broken", compile, compile),
		exerciseWith("greedy", report.Case{Status: report.Failed, Reason: report.Growth}),
		exerciseWith("slow", report.Case{Status: report.Failed, Reason: report.Timeout, Uncertain: true}),
		exerciseWith("begun", pass, todo),
		exerciseWith("missing", todo),
	}}
	r.Tally()
	s := submissionOf("right", "wrong", "importer", "blocked", "broken", "greedy", "slow", "begun")
	s.Ambiguous = true

	stored, err := json.Marshal(summarize(r, s, "digest"))
	require.NoError(t, err)
	assert.JSONEq(t, `{
		"version": 1,
		"inputs": "digest",
		"score": 4,
		"exercises": [1, 1, 1, 0, 0, 0, 0, 1, 0],
		"states": ["passed", "wrong", "blocked", "blocked", "wrong", "wrong", "wrong", "unfinished", "not started"],
		"failed": [2],
		"diagnoses": ["Off by one."],
		"flags": [
			"a note",
			"breaks a rule: greedy",
			"does not compile: broken",
			"not found: missing",
			"ran out of time, or was killed: slow"
		],
		"held_up": {"wrong": 3},
		"unread": false,
		"empty": false,
		"rivals": true,
		"files": null
	}`, string(stored))
}

func TestFlagsOfAnUploadWithoutWork(t *testing.T) {
	t.Parallel()
	optional := exerciseWith("extra", report.Case{Status: report.Todo})
	optional.Optional = true
	r := &report.Report{Exercises: []report.Exercise{exerciseWith("leaf", report.Case{Status: report.Todo}), optional}}
	assert.Equal(t, []string{"it holds only stubs"}, staffFlags(r, submissionOf("leaf")))
	assert.Empty(t, staffFlags(r, submissionOf()), "an empty upload has a note of its own")
}

package report

import (
	"encoding/json"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/kit"
)

func TestExerciseTally(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		cases  [3]Status
		status Status
		score  float64
	}{
		{[3]Status{Passed, Passed, Passed}, Passed, 1},
		{[3]Status{Passed, Todo, Passed}, Todo, 0.666667},
		{[3]Status{Blocked, Todo, Passed}, Blocked, 0.333333},
		{[3]Status{Failed, Blocked, Todo}, Failed, 0},
	} {
		var e Exercise
		for _, status := range test.cases {
			e.Cases = append(e.Cases, Case{Status: status, MaxScore: 1.0 / 3})
		}
		e.Tally()
		assert.Equal(t, test.status, e.Status, test.cases)
		assert.Equal(t, test.score, e.Score, test.cases)
		assert.Equal(t, 1.0, e.MaxScore, test.cases)
	}
}

func TestReportTallyHasNoRoundingError(t *testing.T) {
	t.Parallel()
	r := Report{Exercises: []Exercise{{Score: 0.1, MaxScore: 1}, {Score: 0.2, MaxScore: 2}}}
	r.Tally()
	assert.Equal(t, 0.3, r.Score)
	assert.Equal(t, 3.0, r.MaxScore)
}

func TestNextSkipsOptionalExercises(t *testing.T) {
	t.Parallel()
	r := Report{Exercises: []Exercise{{Status: Passed}, {Status: Todo, Optional: true}, {Status: Blocked}}}
	assert.Same(t, &r.Exercises[2], r.Next())
	r.Exercises[2].Status = Passed
	assert.Nil(t, r.Next())
}

func TestRedact(t *testing.T) {
	t.Parallel()
	at := &Location{File: "a.go", Line: 1}
	ran := Detail{
		Ran: true, Message: "secret", Input: "F(secret)", Printed: "secret", Hint: "secret",
		At: at, Diff: &Diff{Want: "secret"},
	}
	fromSource := Detail{FromSource: true, Message: "undefined: x", At: at, File: "cases/hidden/a.yaml"}
	r := Report{Exercises: []Exercise{{Cases: []Case{
		{Status: Failed, Detail: ran},
		{Status: Failed, Hidden: true, Detail: ran},
		{Status: Passed, Hidden: true, Detail: Detail{Bits: &kit.Bits{}}},
		{Status: Failed, Hidden: true, Detail: fromSource},
		{Status: Todo, Hidden: true, Detail: Detail{Message: "secret", Stub: "secret", At: at}},
	}}}}
	r.Redact()
	for i, want := range []Detail{
		ran,
		{Message: "This case is hidden, so its input and answer are not shown."},
		{},
		{FromSource: true, Message: "undefined: x", At: at},
		{Message: "This case is hidden, so its input and answer are not shown."},
	} {
		assert.Equal(t, want, r.Exercises[0].Cases[i].Detail)
	}
}

func TestDistinctCasesDropsOnlyRepeatedProblems(t *testing.T) {
	t.Parallel()
	e := Exercise{Cases: []Case{
		{Status: Failed, Detail: Detail{Message: "F must not use a loop"}},
		{Status: Failed, Detail: Detail{Message: "F must not use a loop"}},
		{Status: Failed, Detail: Detail{Message: "wrong", Input: "G(1)", Ran: true}},
		{Status: Failed, Detail: Detail{Message: "wrong", Input: "G(2)", Ran: true}},
		{Status: Todo, Detail: Detail{Message: "H is not written yet", Ran: true}},
		{Status: Todo, Detail: Detail{Message: "H is not written yet", Ran: true}},
	}}
	assert.Equal(t, []Case{e.Cases[0], e.Cases[2], e.Cases[3]}, e.DistinctCases(Failed))
	assert.Equal(t, []Case{e.Cases[4]}, e.DistinctCases(Todo))
	assert.Empty(t, e.DistinctCases(Blocked))
}

func TestFindingsBelongToTheFirstFailedCase(t *testing.T) {
	t.Parallel()
	e := Exercise{
		Findings: []Finding{{Message: "a mistake"}},
		Cases:    []Case{{Name: "a", Status: Passed}, {Name: "b", Status: Failed}, {Name: "c", Status: Failed}},
	}
	assert.Empty(t, e.FindingsFor(e.Cases[0]))
	assert.Equal(t, e.Findings, e.FindingsFor(e.Cases[1]))
	assert.Empty(t, e.FindingsFor(e.Cases[2]))
}

func TestJSONContract(t *testing.T) {
	t.Parallel()
	bits := &kit.Bits{Used: big.NewInt(87), Optimal: big.NewInt(84), Fixed: big.NewInt(108)}
	data, err := json.Marshal(Report{Version: Version, Score: 92.5, MaxScore: 100, Exercises: []Exercise{{
		Name: "merge", Status: Failed, Score: 4.5, MaxScore: 12, FixFirst: "leaf", Cases: []Case{{
			Name: "rock song", Call: "GenerateHuffmanTree", Status: Failed, Reason: Wrong, MaxScore: 1.5,
			Uncertain: true, Detail: Detail{Message: "m", Bits: bits},
		}},
	}}})
	require.NoError(t, err)
	assert.JSONEq(t, `{
		"version": 1, "course": "", "confined": false, "sandbox": "", "score": 92.5, "max_score": 100,
		"exercises": [{
			"name": "merge", "status": "failed", "score": 4.5, "max_score": 12, "file": "", "mend_first": "leaf",
			"cases": [{
				"name": "rock song", "call": "GenerateHuffmanTree", "status": "failed", "reason": "wrong",
				"score": 0, "max_score": 1.5, "message": "m", "bits": {"used": 87, "optimal": 84, "fixed": 108}
			}]
		}]
	}`, string(data))
}

package report

import (
	"encoding/json"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/kit"
)

func TestTally(t *testing.T) {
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
		assert.Equal(t, []any{test.status, test.score, 1.0}, []any{e.Status, e.Score, e.MaxScore})
	}
	r := Report{Exercises: []Exercise{{Score: 0.1, MaxScore: 1}, {Score: 0.2, MaxScore: 2}}}
	r.Tally()
	assert.Equal(t, []float64{0.3, 3}, []float64{r.Score, r.MaxScore})
}

func TestNextSkipsOptionalExercises(t *testing.T) {
	r := Report{Exercises: []Exercise{{Status: Passed}, {Status: Todo, Optional: true}, {Status: Blocked}}}
	assert.Same(t, &r.Exercises[2], r.Next())
	r.Exercises[2].Status = Passed
	assert.Nil(t, r.Next())
}

func TestRedact(t *testing.T) {
	at := &Location{File: "a.go", Line: 1}
	called := Detail{Message: "secret", Input: "F(secret)", Printed: "secret", Hint: "secret", At: at, Diff: &Diff{Want: "secret"}}
	r := Report{Exercises: []Exercise{{Cases: []Case{
		{Status: Failed, Detail: called},
		{Status: Failed, Hidden: true, Detail: called},
		{Status: Passed, Hidden: true, Detail: Detail{Bits: &kit.Bits{}}},
		{Status: Failed, Hidden: true, Detail: Detail{Message: "does not compile", At: at, File: "cases/hidden/a.yaml"}},
	}}}}
	r.Redact()
	for i, want := range []Detail{called, {Message: "This case is hidden, so its input and answer are not shown."}, {}, {Message: "does not compile", At: at}} {
		assert.Equal(t, want, r.Exercises[0].Cases[i].Detail)
	}
}

func TestJSONContract(t *testing.T) {
	data, err := json.Marshal(Report{Version: Version, Score: 92.5, MaxScore: 100, Exercises: []Exercise{{
		Name: "merge", Status: Failed, Score: 4.5, MaxScore: 12, Cases: []Case{{
			Name: "rock song", Call: "GenerateHuffmanTree", Status: Failed, Reason: Wrong, MaxScore: 1.5, Uncertain: true,
			Detail: Detail{Message: "m", Bits: &kit.Bits{Used: big.NewInt(87), Optimal: big.NewInt(84), Fixed: big.NewInt(108)}},
		}},
	}}})
	require.NoError(t, err)
	assert.JSONEq(t, `{"version": 1, "course": "", "confined": false, "sandbox": "", "score": 92.5, "max_score": 100, "exercises": [
		{"name": "merge", "status": "failed", "score": 4.5, "max_score": 12, "file": "", "cases": [
			{"name": "rock song", "call": "GenerateHuffmanTree", "status": "failed", "reason": "wrong",
			 "score": 0, "max_score": 1.5, "message": "m", "bits": {"used": 87, "optimal": 84, "fixed": 108}}]}]}`, string(data))
}

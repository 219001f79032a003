package report

import (
	"encoding/json"

	"example.com/huffgrade/grader/kit"
)

// A Replay is one input's run through the student's own code. Its JSON form is a
// contract, like a Report's.
type Replay struct {
	Version   int      `json:"version"`
	Exercise  string   `json:"exercise"`
	Earlier   []string `json:"earlier_calls,omitempty"`
	Input     string   `json:"input"`
	Trace     []Step   `json:"trace"`
	Truncated bool     `json:"cut,omitempty"` // the run went on after the trace ends

	Result   string    `json:"result,omitempty"`  // if it returned
	Verdict  *Case     `json:"verdict,omitempty"` // of a case; or why a call gave no result
	Printed  string    `json:"printed,omitempty"`
	FixFirst string    `json:"mend_first,omitempty"`
	Findings []Finding `json:"findings,omitempty"`

	Pictures []kit.Picture       `json:"pictures,omitempty"` // of the arguments and the result
	Sources  map[string][]string `json:"-"`                  // the lines of each file
}

// An Event says what a Step is.
type Event string

// The events.
const (
	Enter  Event = "call"
	Line   Event = "line"
	Turn   Event = "turn" // the head of a loop
	Return Event = "return"
	Unwind Event = "panic"
)

// A Step is a point in a replay.
type Step struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Func    string `json:"func"`
	Depth   int    `json:"depth"`
	Event   Event  `json:"event"`
	Vars    Vars   `json:"vars"`              // as the line is reached
	Changed Vars   `json:"changed,omitempty"` // by the line
	Returns Vars   `json:"returns,omitempty"` // named by their positions

	Until int `json:"-"` // the last line of a turn's loop
}

// A Var is a variable and its value.
type Var struct {
	Name, Value string
	Short       string         // Value without the names of fields
	Hides       bool           // another of its name
	Outer       bool           // it is declared outside the function
	Pictures    []*kit.Picture // of the value's parts
}

// Vars are in the order of their declarations.
type Vars []Var

// MarshalJSON writes an object of names and values.
func (vars Vars) MarshalJSON() ([]byte, error) {
	values := map[string]string{}
	for _, v := range vars {
		values[v.Name] = v.Value
	}
	return json.Marshal(values)
}

package report

import (
	"encoding/json"

	"example.com/huffgrade/grader/kit"
)

// A Replay is the record of running the student's code on one input, line by line.
type Replay struct {
	Version  int      `json:"version"`
	Exercise string   `json:"exercise"`
	Earlier  []string `json:"earlier_calls,omitempty"` // the calls that were made before Input
	Input    string   `json:"input"`                   // the call that is replayed, with its arguments
	// Trace lists the steps of the run in order. It is empty if the run was not traced.
	Trace []Step `json:"trace"`
	// Truncated means that the run went on after the last step of Trace.
	Truncated bool `json:"cut,omitempty"`

	// Result is what the call returned, if it returned.
	Result string `json:"result,omitempty"`
	// Verdict is the verdict on the case that is replayed. For a call that is not a
	// case, Verdict says why the call gave no result, and is nil if it gave one.
	Verdict  *Case     `json:"verdict,omitempty"`
	Printed  string    `json:"printed,omitempty"`    // what the student's code printed
	FixFirst string    `json:"mend_first,omitempty"` // a failing exercise that this one imports, or ""
	Findings []Finding `json:"findings,omitempty"`

	// Pictures are drawings of the call's arguments and result.
	Pictures []kit.Picture `json:"pictures,omitempty"`
	// Sources maps the path of each file in Trace to the lines of that file.
	Sources map[string][]string `json:"-"`
}

// An Event says what happens at a [Step].
type Event string

// The events.
const (
	Enter      Event = "call"   // A function is called.
	Line       Event = "line"   // A line is about to run.
	LoopHeader Event = "turn"   // A loop reaches its first line, to start an iteration or to end.
	Return     Event = "return" // A function returns.
	Unwind     Event = "panic"  // A panic ends a function.
)

// A Step is one event in the trace of a replay.
type Step struct {
	File  string `json:"file"`
	Line  int    `json:"line"`
	Func  string `json:"func"`
	Depth int    `json:"depth"` // the number of traced calls that enclose this step's call
	Event Event  `json:"event"`

	Vars    Vars `json:"vars"`              // the variables in scope when the line is reached
	Changed Vars `json:"changed,omitempty"` // the variables that the line declares or changes
	Returns Vars `json:"returns,omitempty"` // the results of a Return, named "0", "1" and so on

	// LoopEnd is the last line of the loop, if Event is LoopHeader.
	LoopEnd int `json:"-"`
}

// A Var is a variable and its value, written as text.
type Var struct {
	Name     string
	Value    string
	Short    string         // Value without the names of struct fields
	Shadows  bool           // the variable shadows another variable with the same name
	Outer    bool           // the variable is declared outside the function
	Pictures []*kit.Picture // drawings of the parts of the value that the course can draw
}

// Vars is a list of variables in the order of their declarations.
type Vars []Var

// MarshalJSON encodes the variables as an object that maps each name to its value.
func (vars Vars) MarshalJSON() ([]byte, error) {
	values := map[string]string{}
	for _, v := range vars {
		values[v.Name] = v.Value
	}
	return json.Marshal(values)
}

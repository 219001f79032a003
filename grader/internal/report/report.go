// Package report is the result of grading one submission. Its JSON form is a
// contract: fields may be added, never changed.
package report

import (
	"math"
	"slices"

	"example.com/huffgrade/grader/kit"
)

// Version is that of the JSON form.
const Version = 1

// A Status says how a case or an exercise stands.
type Status string

// The statuses.
const (
	Passed  Status = "passed"
	Failed  Status = "failed"
	Todo    Status = "todo"    // still a stub
	Blocked Status = "blocked" // written, but held up by another exercise
)

// A Reason says why a case failed.
type Reason string

// The reasons.
const (
	Wrong   Reason = "wrong"
	Panic   Reason = "panic"
	Exit    Reason = "exit"
	Timeout Reason = "timeout"
	Memory  Reason = "memory"
	Output  Reason = "output"
	Compile Reason = "compile"
	Rule    Reason = "rule"
	Growth  Reason = "growth"
)

// A Report is the grade of one submission.
type Report struct {
	Version   int        `json:"version"`
	Course    string     `json:"course"`
	Student   string     `json:"student,omitempty"`
	Score     float64    `json:"score"`
	MaxScore  float64    `json:"max_score"`
	Final     *Final     `json:"final,omitempty"` // if a class's terms have more to say than Score
	Sandbox   string     `json:"sandbox"`         // the confinement that was in force
	Confined  bool       `json:"confined"`        // it cut the code off from files, the network and other processes
	Notes     []string   `json:"notes,omitempty"`
	Unread    bool       `json:"-"` // the upload may hold work, none of which was graded; Notes say why
	Exercises []Exercise `json:"exercises"`
}

// An Exercise is the grade of one package.
type Exercise struct {
	Name     string   `json:"name"`
	Title    string   `json:"title,omitempty"`
	Status   Status   `json:"status"`
	Score    float64  `json:"score"`
	MaxScore float64  `json:"max_score"`
	Optional bool     `json:"optional,omitempty"`
	File     string   `json:"file"`                 // where the student works
	Badges   []string `json:"badges,omitempty"`     // those earned
	FixFirst string   `json:"mend_first,omitempty"` // an exercise that this one imports, and that fails too
	// Borrowed lists the exercises whose reference version this one was graded on.
	Borrowed []string `json:"follow_through,omitempty"`
	// Written lists the functions that are no longer stubs, while others still are.
	Written  []string  `json:"written,omitempty"`
	Findings []Finding `json:"findings,omitempty"`
	Cases    []Case    `json:"cases"`
}

// A Finding is a Go mistake that was seen in the source, and its mend.
type Finding struct {
	Location
	Message string `json:"message"`
}

// A Case is the verdict on one case.
type Case struct {
	Name     string  `json:"name"`
	Call     string  `json:"call"`
	Status   Status  `json:"status"`
	Reason   Reason  `json:"reason,omitempty"`
	Score    float64 `json:"score"`
	MaxScore float64 `json:"max_score"`
	Hidden   bool    `json:"hidden,omitempty"`
	Headline bool    `json:"headline,omitempty"`
	Blocker  string  `json:"blocked_by,omitempty"`
	Detail
	Unreached bool `json:"-"` // by the deadline
	// Uncertain means that a busy machine could have caused the failure.
	Uncertain bool   `json:"-"`
	Limit     string `json:"-"` // the key of the one that it ran into
}

// Detail is all of a verdict that can tell of the case's input or answer.
type Detail struct {
	Message string `json:"message,omitempty"`
	Stub    string `json:"stub,omitempty"` // the unwritten function, for a todo
	// Undeclared means that the source lacks Stub altogether, so Message gives its signature.
	Undeclared bool `json:"undeclared,omitempty"`
	// Ran means that the student's code was run for this case. If it is false for a
	// failure, the verdict is about the source alone, such as a compile error.
	Ran bool `json:"ran,omitempty"`
	// DiagnosisSource says what kind of evidence Diagnosis rests on.
	DiagnosisSource DiagnosisSource `json:"-"`
	Bits            *kit.Bits       `json:"bits,omitempty"`
	File            string          `json:"file,omitempty"` // of the case
	Line            int             `json:"line,omitempty"`
	Earlier         []string        `json:"earlier_calls,omitempty"` // those that led to Input
	Input           string          `json:"input,omitempty"`
	Shrunk          bool            `json:"shrunk,omitempty"` // Input is the smallest generated one found to fail
	Diff            *Diff           `json:"diff,omitempty"`
	At              *Location       `json:"at,omitempty"`
	Driver          string          `json:"driver,omitempty"` // how Input leads to the student's code, if not at once
	Diagnosis       string          `json:"diagnosis,omitempty"`
	Pictures        []kit.Picture   `json:"pictures,omitempty"`
	Printed         string          `json:"printed,omitempty"`
	Hint            string          `json:"hint,omitempty"`
	GeneralHint     bool            `json:"general_hint,omitempty"` // Hint is about the case, and not this failure of it
}

// A DiagnosisSource is the kind of evidence behind a diagnosis.
type DiagnosisSource int

// The sources of a diagnosis. All but FromKit are facts that the grader observed.
const (
	FromKit         DiagnosisSource = iota // The course's kit recognised a known mistake.
	FromLeakedState                        // The case passes alone, and fails after other calls.
	FromRandomness                         // The answer depends on map order or random numbers.
)

// A Diff shows an answer beside the right one, around their first difference.
type Diff struct {
	Got  string `json:"got"`
	Want string `json:"want"`
	Same int    `json:"same"`           // how many bytes of each come before the difference
	Note string `json:"note,omitempty"` // spells out a difference that is hard to see
}

// A Location is a line of the student's code.
type Location struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Code string `json:"code,omitempty"`
}

// Tally sets the exercise's status and scores from its cases.
func (e *Exercise) Tally() {
	e.Score, e.MaxScore, e.Status = 0, 0, Passed
	for i := range e.Cases {
		c := &e.Cases[i]
		e.MaxScore += c.MaxScore
		c.Score = 0
		if c.Status == Passed {
			e.Score += c.MaxScore
			c.Score = Round(c.MaxScore)
		}
		c.MaxScore = Round(c.MaxScore)
	}
	e.Score, e.MaxScore = Round(e.Score), Round(e.MaxScore)
	for _, status := range []Status{Todo, Blocked, Failed} {
		if e.Count(status) > 0 {
			e.Status = status
		}
	}
}

// FindingsFor returns the findings if c is the first case to fail, for a format that has only cases.
func (e *Exercise) FindingsFor(c Case) []Finding {
	if i := slices.IndexFunc(e.Cases, func(c Case) bool { return c.Status == Failed }); i >= 0 && e.Cases[i].Name == c.Name {
		return e.Findings
	}
	return nil
}

// Count returns how many cases have the status.
func (e *Exercise) Count(status Status) int {
	n := 0
	for i := range e.Cases {
		if e.Cases[i].Status == status {
			n++
		}
	}
	return n
}

// Tally sets the report's scores from its exercises.
func (r *Report) Tally() {
	r.Score, r.MaxScore = 0, 0
	for _, e := range r.Exercises {
		r.Score, r.MaxScore = Round(r.Score+e.Score), Round(r.MaxScore+e.MaxScore)
	}
}

// Round removes the noise of floating-point sums.
func Round(score float64) float64 { return math.Round(score*1e6) / 1e6 }

// Next returns the first required exercise that has not passed, or nil.
func (r *Report) Next() *Exercise {
	i := slices.IndexFunc(r.Exercises, func(e Exercise) bool { return !e.Optional && e.Status != Passed })
	if i < 0 {
		return nil
	}
	return &r.Exercises[i]
}

// Redact removes all that could tell of a hidden case's input or answer. What a
// student's code printed, panicked with or where it stopped could, so it goes too.
func (r *Report) Redact() {
	for _, e := range r.Exercises {
		for i := range e.Cases {
			c := &e.Cases[i]
			switch {
			case !c.Hidden:
			case c.Status == Passed:
				c.Detail = Detail{}
			case c.Ran:
				c.Detail = Detail{Message: "This case is hidden, so its input and answer are not shown."}
			default:
				c.Detail = Detail{Message: c.Message, At: c.At, Stub: c.Stub}
			}
		}
	}
}

// Exercise returns the exercise with this name, or nil.
func (r *Report) Exercise(name string) *Exercise {
	if i := slices.IndexFunc(r.Exercises, func(e Exercise) bool { return e.Name == name }); i >= 0 {
		return &r.Exercises[i]
	}
	return nil
}

package report

import "example.com/huffgrade/grader/kit"

// A Status is the outcome of a case or of an exercise.
type Status string

// The statuses.
const (
	Passed  Status = "passed"
	Failed  Status = "failed"
	Todo    Status = "todo"    // The code is still a stub.
	Blocked Status = "blocked" // The code is written, but needs another exercise that does not work yet.
)

// A Reason says why a case failed.
type Reason string

// The reasons for which a case can fail.
const (
	Wrong   Reason = "wrong"   // The answer is wrong.
	Panic   Reason = "panic"   // The code panicked.
	Exit    Reason = "exit"    // The code ended the process instead of returning.
	Timeout Reason = "timeout" // The code ran out of steps or time, or deadlocked.
	Memory  Reason = "memory"  // The code used too much memory or stack.
	Output  Reason = "output"  // The code printed too much, or its answer is too large.
	Compile Reason = "compile" // The code does not compile, or does not match the stub's signatures.
	Rule    Reason = "rule"    // The source uses something that the course forbids.
	Growth  Reason = "growth"  // The number of steps grows too fast with the size of the input.
)

// A Case is the verdict on one test case.
type Case struct {
	Name     string  `json:"name"`
	Call     string  `json:"call"` // the name of the function that the case tests
	Status   Status  `json:"status"`
	Reason   Reason  `json:"reason,omitempty"`
	Score    float64 `json:"score"`
	MaxScore float64 `json:"max_score"`
	// Hidden means that students may not see the case's input or answer. See [Report.Redact].
	Hidden bool `json:"hidden,omitempty"`
	// Headline means that the case's bit counts are shown beside the name of the exercise.
	Headline bool `json:"headline,omitempty"`
	// Blocker names the exercise that a blocked case is waiting for.
	Blocker string `json:"blocked_by,omitempty"`
	Detail
	// Unreached means that the time for the whole submission ran out before the case was run.
	Unreached bool `json:"-"`
	// Timed means that the verdict depends on the clock, so the same code might get another.
	Timed bool `json:"-"`
	// Uncertain means that a busy machine could have caused the failure.
	Uncertain bool `json:"-"`
	// LimitKey is the key, in a course's YAML, of the limit that the code exceeded, if any.
	LimitKey string `json:"-"`
}

// Detail holds every part of a verdict that could reveal the case's input or answer.
type Detail struct {
	// Message says what went wrong. A passed case may have a remark here.
	Message string `json:"message,omitempty"`
	// Stub names the unwritten function that a case with the status Todo needs.
	Stub string `json:"stub,omitempty"`
	// Undeclared means that the source lacks Stub altogether, so Message gives its signature.
	Undeclared bool `json:"undeclared,omitempty"`
	// Ran means that the student's code was run for this case. If it is false for a
	// failure, the verdict is about the whole function, such as a compile error or a broken rule.
	Ran bool `json:"ran,omitempty"`
	// FromSource means that Message, Stub and At were worked out from the source alone,
	// so they hold no text from the student's process.
	FromSource bool `json:"-"`
	// DiagnosisSource says what kind of evidence Diagnosis rests on.
	DiagnosisSource DiagnosisSource `json:"-"`
	// Bits is the size of the answer's encoding, if the course measures it.
	Bits *kit.Bits `json:"bits,omitempty"`
	// File and Line say where the case is defined.
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	// Earlier lists the calls that must be made before Input to reproduce the failure.
	Earlier []string `json:"earlier_calls,omitempty"`
	// Input is the call that failed, with its arguments.
	Input string `json:"input,omitempty"`
	// Shrunk means that Input was generated, and is the smallest input found to fail.
	Shrunk bool  `json:"shrunk,omitempty"`
	Diff   *Diff `json:"diff,omitempty"`
	// At is the line of the student's code that is to blame, if it is known.
	At *Location `json:"at,omitempty"`
	// Driver explains how Input reaches the student's code, if Input calls a driver
	// (a test function that the course supplies) and not the student's code itself.
	Driver string `json:"driver,omitempty"`
	// Diagnosis names the mistake that the student has probably made.
	Diagnosis string        `json:"diagnosis,omitempty"`
	Pictures  []kit.Picture `json:"pictures,omitempty"`
	// Printed is the start of what the student's code printed.
	Printed string `json:"printed,omitempty"`
	// Hint is advice that the course's author wrote for this case.
	Hint string `json:"hint,omitempty"`
	// GeneralHint means that Hint is about the case in general, and may not apply to this failure.
	GeneralHint bool `json:"general_hint,omitempty"`
}

// A DiagnosisSource is the kind of evidence behind a diagnosis.
type DiagnosisSource int

// The sources of a diagnosis. All but FromKit are facts that the grader observed.
const (
	FromKit         DiagnosisSource = iota // The course's kit recognised a known mistake.
	FromLeakedState                        // The case passes alone, and fails after other calls.
	FromRandomness                         // The answer depends on map order or random numbers.
)

// A Diff holds the student's answer and the right answer, shortened to the part
// around their first difference.
type Diff struct {
	Got  string `json:"got"`
	Want string `json:"want"`
	Same int    `json:"same"`           // the number of bytes that come before the difference in both
	Note string `json:"note,omitempty"` // describes a difference that is hard to see
}

// SameMessage reports whether the two cases have exactly the same Message.
func (c Case) SameMessage(other Case) bool { return c.Message == other.Message }

// redacted returns as much of a hidden case as a student may see. It copies an allow-list of
// fields, so a field that is added to Case stays hidden until it is listed here.
func (c Case) redacted() Case {
	shown := Case{
		Name: c.Name, Call: c.Call, Status: c.Status, Reason: c.Reason, Score: c.Score, MaxScore: c.MaxScore,
		Hidden: true, Blocker: c.Blocker, Unreached: c.Unreached, Timed: c.Timed, Uncertain: c.Uncertain,
	}
	switch {
	case c.Status == Passed:
	case c.FromSource:
		shown.Detail = Detail{Message: c.Message, At: c.At, Stub: c.Stub, Undeclared: c.Undeclared, FromSource: true}
	default:
		shown.Message = "This case is hidden, so its input and answer are not shown."
	}
	return shown
}

// A ProblemSet remembers the problems of the cases that did not pass, so that each
// problem is reported once. The zero ProblemSet is empty and ready to use.
//
// A problem with a whole function or exercise, such as a compile error or an unwritten
// stub, is copied into every case that it affects. The set recognises the copies by
// their identical messages, and never depends on what a message says.
type ProblemSet struct {
	messages map[string]bool
}

// Add records the problem of a case, and reports whether that problem is new. A case
// that failed when it was run always has a new problem, because it has its own input.
func (s *ProblemSet) Add(c Case) (isNew bool) {
	isNew = c.Status == Failed && c.Ran || !s.messages[c.Message]
	if s.messages == nil {
		s.messages = map[string]bool{}
	}
	s.messages[c.Message] = true
	return isNew
}

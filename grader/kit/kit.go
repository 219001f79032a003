// Package kit lets a course add knowledge of its subject to the grader.
//
// By itself, the grader calls functions by name and compares plain data. Some courses
// need more: answers that are not unique, generated inputs, or a short way to write
// their values. Such a course has a Go package with a function
//
//	func Kit() kit.Kit
//
// and names that package under "kit" in its course.yaml.
//
// A kit never runs in a worker, the process in which the grader runs a student's code, and
// never imports an exercise. The kit sees each argument and result as a [Value], and uses [As]
// to convert the Value to a type that the kit declares itself. The grader calls a kit's functions
// from several goroutines at once.
//
// The structs in this package may gain fields, so write their literals with field names.
package kit

import (
	"math/big"
)

// A Kit is everything that a course adds to the grader. Only Package is required.
type Kit struct {
	// Package is the import path of the package that provides this kit.
	Package string

	// Judges are the judges that a case file may name under "judge".
	Judges []Judge
	// Generators are the generators that a case file may name under "generator".
	Generators []Generator
	// Notations are the short ways to write values of the course's own types.
	Notations []Notation

	// Measure returns the size in bits of the answer in a trial, whether the answer is
	// right or wrong. It returns nil if the function's answers have no such size.
	Measure func(Trial) *Bits

	// Explain returns help for the student about a trial whose answer is wrong.
	Explain func(Trial) Explanation

	// Diagnose returns a description of each known mistake that fits a trial. A mistake fits
	// if a function with that mistake, and no other, would give exactly the trial's outcome.
	//
	// The grader calls Diagnose for trials that passed as well as for trials that failed. The
	// student is told of a mistake only if it is the only mistake that fits every case of the function.
	Diagnose func(Trial) []string

	// Demo is what "grader demo" runs. If the student's code is not ready for
	// some part of the demo, Demo prints the reason itself and also returns an error.
	Demo func(Stage) error
}

// A Trial is one call of a student's function, together with its outcome.
type Trial struct {
	// Func names the function, such as "decode.Decode", or the method, such as "leaf.Tree.Weight".
	Func string
	// Args are the arguments of the call. For a method, the receiver comes first.
	Args []Value
	// Got holds the results, without a final error result. It is empty if GotError is set.
	Got []Value
	// Want holds the right results. It is empty if a judge decides the case or an error is wanted.
	Want []Value
	// Params holds what the case gives under "params", for its judge to read.
	Params map[string]string

	// GotError names the error that the function returned, and WantError names the error that
	// the case expects. Each is "" for no error, the name of one of the course's error
	// variables, such as "ErrEmpty", or else [AnyError].
	GotError, WantError string

	// Passed reports whether the outcome was right. It is set only in calls of [Kit.Diagnose].
	Passed bool
}

// AnyError is the name, in a [Trial], of any error that is not one of the course's error variables.
const AnyError = "error"

// A Judge decides cases that have more than one right answer.
type Judge struct {
	// Name is what a case file writes under "judge".
	Name string
	// Types lists the types of the functions that this judge can be used for,
	// such as "func([]support.Pair) (*leaf.Tree, error)".
	Types []string
	// Params lists the keys that a case may give under "params".
	Params []string
	// Check returns nil if the answer is right. Otherwise it returns an error that tells the
	// student what is wrong. Check is called only if the student's function returned no error.
	Check func(Trial) error
}

// A Generator makes inputs for cases. It must take all its random choices from the [Rand] that
// it is given. The grader can then repeat a grade exactly, and can shrink a failing input, which
// means searching for a simpler input that fails too.
type Generator struct {
	// Name is what a case file writes under "generator".
	Name string
	// Make returns an example for the function fn, which is named as in [Trial]. The size is
	// at least 1. Make reports false if this generator has no examples for that function.
	Make func(fn string, size int, r Rand) (Example, bool)
}

// An Example is a generated input and its right answer.
// If both Want and Error are empty, the case's judge decides whether an answer is right.
type Example struct {
	Args  []Value // the arguments of the call
	Want  []Value // the right results, without a final error result
	Error string  // the name of the error variable that the call must return, such as "ErrEmpty"
}

// A Rand returns a random number from 0 to n-1. The grader shrinks a failing input by
// moving these numbers towards 0, so a generator should make 0 its simplest choice.
type Rand func(n int) int

// A Notation is a short way to write the values of one type, in case files and in reports.
type Notation struct {
	// Type names the type, such as "*leaf.Tree".
	Type string
	// Read converts YAML to a value. It should make each error with the Errorf
	// method of the node that is wrong, so that the error names the right line.
	Read func(*Node) (Value, error)
	// Write converts a value to YAML.
	Write func(Value) *Node
	// Draw returns a picture of a value for "grader try" and "grader explain". It may be nil.
	Draw func(Value) Picture
}

// Bits compares the size of an answer with two other sizes. No field may be nil.
type Bits struct {
	Used    *big.Int `json:"used"`    // the bits that the student's answer takes
	Optimal *big.Int `json:"optimal"` // the bits that a right answer takes
	Fixed   *big.Int `json:"fixed"`   // the bits that the same message takes in a fixed-length code
}

// An Explanation helps a student to understand a wrong answer. It may be empty.
type Explanation struct {
	// Diagnosis describes a known mistake. The text must be the same for every student who makes
	// the mistake, and must say nothing about the input, because the case may be hidden.
	//
	// The student sees the text only if every failure of the function has the same Diagnosis.
	// If the kit sets [Kit.Diagnose], which considers the passes too, this field is ignored.
	Diagnosis string
	// Pictures are shown with the failed case.
	Pictures []Picture
}

// A Picture is a drawing in two forms, either of which may be empty.
type Picture struct {
	// Caption says what the picture shows, such as "your tree".
	Caption string `json:"caption"`
	// Text is the form for a terminal.
	Text string `json:"text,omitempty"`
	// SVG is the form for a web page. The grader copies it into the page
	// unchanged, so the kit must escape any text that came from a student.
	SVG string `json:"svg,omitempty"`
}

// Package kit is how a course teaches the grader its subject.
//
// The grader itself calls functions by name and compares plain data. A course
// that needs more, such as answers that are not unique, generated inputs or a
// shorthand for its values, has a Go package with a function
//
//	func Kit() kit.Kit
//
// and names that package under "kit" in its course.yaml. A kit never runs in
// the same worker as a student's code and never imports an exercise: it sees
// arguments and results as a [Value], which [As] turns into a type of its own.
// Its functions are called from several goroutines at once.
//
// The structs here may gain fields, so write them with field names.
package kit

import (
	"math/big"
)

// A Kit is everything that a course adds to the grader. Only Package is required.
type Kit struct {
	// Package is the import path of the package that provides this kit.
	Package string

	Judges     []Judge
	Generators []Generator
	Notations  []Notation

	// Measure counts the bits of an answer, right or wrong, or returns nil.
	Measure func(Trial) *Bits
	// Explain is asked about each wrong answer.
	Explain func(Trial) Explanation
	// Diagnose lists the known mistakes that would each, alone, give just this
	// outcome. It is asked of passes too. A student is told of a mistake only if it
	// is the one that is listed for every case of their function.
	Diagnose func(Trial) []string
	// Demo is what "grader demo" runs. It shows its own errors, and returns one
	// if the student's code was not ready for all of it.
	Demo func(Stage) error
}

// A Trial is one call of a student's function, and what came back.
type Trial struct {
	Func   string // such as decode.Decode or leaf.Tree.Weight
	Args   []Value
	Got    []Value           // the results, without a final error; empty if GotError is set
	Want   []Value           // empty if a judge decides or an error is wanted
	Params map[string]string // the case's facts for its judge

	// GotError and WantError are empty for no error, the name of a known one,
	// such as ErrEmpty, or else [AnyError].
	GotError, WantError string

	Passed bool // set for Diagnose only
}

// AnyError stands for an error that has no known name.
const AnyError = "error"

// A Judge decides cases that have more than one right answer.
type Judge struct {
	Name string
	// Types lists the function types that it can judge, written as in
	// "func([]support.Pair) (*leaf.Tree, error)".
	Types []string
	// Params lists the keys that a case may give under "params".
	Params []string
	// Check says what is wrong with an answer, in words for the student, or
	// returns nil. It is called only if the function returned no error.
	Check func(Trial) error
}

// A Generator makes inputs. All of its choices must come from the [Rand], so
// that a grade repeats and a failing input can be shrunk.
type Generator struct {
	Name string
	// Make returns an example for the function fn, named as in [Trial], of a
	// size from 1 up. It reports false if it does not serve that function.
	Make func(fn string, size int, r Rand) (Example, bool)
}

// An Example is a generated input and its answer. With neither Want nor Error,
// the case's judge decides.
type Example struct {
	Args  []Value
	Want  []Value
	Error string // the name of a known error
}

// A Rand returns a number from 0 to n-1. Shrinking moves the numbers towards 0,
// so 0 should stand for the simplest choice.
type Rand func(n int) int

// A Notation is a shorthand for one type, in case files and in reports.
type Notation struct {
	Type string // as in "*leaf.Tree"
	// Read should make its errors with the Errorf method of the node at fault.
	Read  func(*Node) (Value, error)
	Write func(Value) *Node
	// Draw, if set, pictures a value for "grader try" and "grader explain".
	Draw func(Value) Picture
}

// Bits is the size of an answer, beside that of a right one and of the same
// message in a code of fixed length. None of the three may be nil.
type Bits struct {
	Used    *big.Int `json:"used"`
	Optimal *big.Int `json:"optimal"`
	Fixed   *big.Int `json:"fixed"`
}

// An Explanation helps with a wrong answer. It may be empty.
type Explanation struct {
	// Diagnosis names a known mistake. It is the same for all who make it, and
	// tells nothing of the input, which may be hidden. It is shown only if every
	// failure of the function has it. [Kit.Diagnose] weighs the passes as well.
	Diagnosis string
	Pictures  []Picture
}

// A Picture is drawn as Text in a terminal and as SVG on a page. Either may be
// empty. SVG goes into the page as it is, so escape any text of a student's in it.
type Picture struct {
	Caption string `json:"caption"`
	Text    string `json:"text,omitempty"`
	SVG     string `json:"svg,omitempty"`
}

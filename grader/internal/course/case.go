package course

import (
	"math/big"
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// A Case is one test of an exercise. If it has a Format, that format's kind of check
// runs it. Otherwise it calls functions, in one of three forms:
//
//   - a single call of Func with Args;
//   - a series, whose Calls are made in order, each described by a Case of its own;
//   - a generated case, whose inputs are made as Generated says.
type Case struct {
	Name string
	// Format is nil for a case that calls functions. For any other, Spec is what Format read.
	Format *Format
	Spec   Spec

	// Func is the function that is called. For a series, it is the function
	// of the last call that belongs to the case's own exercise.
	Func *signature.Func
	Example
	Comparison
	Params    map[string]string   // the settings that the case gives to its Judge
	After     map[int]value.Value // what arguments must hold once the call has returned, by parameter index
	Unchanged bool                // whether calls must not change their arguments or the results of earlier calls
	Generated *Generated          // nil unless the case is generated
	Bits      *big.Int            // the size that the answer must have, as the kit measures it, or nil
	Weight    float64             // the case's share of its exercise's points, relative to the other cases
	Hint      string              // shown when the case fails
	Symptoms  []string            // if not empty, Hint is shown only if the failure's message contains one of these
	Headline  bool                // whether reports show the size of the answer beside the exercise's score
	Hidden    bool                // whether the case comes from a hidden file
	Place
	// UnansweredNode is the YAML of a call that has no expected answer yet, so that
	// "grader fill" can write the answer there. It is nil for every other case.
	UnansweredNode *yamlnode.Node

	// Calls holds the calls of a series, and is nil for the other forms.
	Calls []*Case
	// Let holds a name for each result of a call in a series, or "_" for a result
	// that is not named. Later calls pass a result as $name. It is nil if no result is named.
	Let []string
	// ResultsUnchecked is true if the call must not fail, but may return anything.
	ResultsUnchecked bool
	// ResultsReused is true if judging a later call needs the contents of this call's results: the later
	// call has one of them in its want or after, or passes one as an argument that its judge will see.
	ResultsReused bool
}

// Series returns the calls of a series. For any other case that calls a function, it returns
// a slice that holds only c. For a case with a Format, it returns nil.
func (c *Case) Series() []*Case {
	if c.Format != nil {
		return nil
	}
	if c.Calls == nil {
		return []*Case{c}
	}
	return c.Calls
}

// Uses reports whether any call of c is a call of f, or of a driver that may call f.
func (c *Case) Uses(f *signature.Func) bool {
	return slices.ContainsFunc(c.Series(), func(call *Case) bool { return call.Func.MayCall(f) })
}

// An Example holds the arguments of a call, and the results or the error that
// the call must return. It holds only the arguments if a judge checks the call.
type Example struct {
	Args, Want    []value.Value
	Error         string // the name of the error that must be returned, or [kit.AnyError], or "" for no error
	ErrorContains string // text that the error's message must contain
}

// A Comparison says how the results of a call are checked.
type Comparison struct {
	Judge     *kit.Judge // if not nil, it checks the results, and they are not compared with Want
	AnyOrder  bool       // whether the items of a list may be in any order
	Tolerance float64    // how far a floating-point number may be from the wanted number
}

// Generated says how the inputs of a generated case are made.
type Generated struct {
	Generator *kit.Generator
	Size      int    // the size that the inputs grow to
	Count     int    // the number of inputs, unless the case is Adaptive
	Seed      uint64 // decides the inputs, so that every run has the same ones
	Adaptive  bool   // whether the inputs stop growing before Size if the function is too slow for larger ones
}

// Package judge runs one function-call case and gives its verdict. It does not know
// where the function runs, so "grader" and "go test" both judge through it.
//
// A case makes one or more rounds. A round is a list of calls that are made in
// order in one process. An [Attempt] records the call that decided the case.
package judge

import (
	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/kit"
)

// A Caller calls the student's function, under limits of its own choosing.
type Caller func(Invocation) call.Outcome

// A Judge judges the cases of one course.
type Judge struct {
	Course *course.Course
	Call   Caller
	// CallAll, if set, is a quicker way to get what Call would return for each
	// invocation. It may return nil, and Call is then used.
	CallAll func([]Invocation) []call.Outcome
	// Stateless means that the code has no package-level state, so fewer calls are enough.
	Stateless bool
	// Memo, if set, holds the inputs and the right answers of other submissions.
	Memo *Memo
}

// Run makes the calls of c, shrinks a failing generated input, and returns the verdict without a score.
func (j Judge) Run(c *course.Case) report.Case {
	return j.Verdict(j.Shrink(j.Try(c), SameProcess))
}

// An Attempt is the call that decided a case: the first that failed, or else the last.
type Attempt struct {
	subject *course.Case
	round   round          // the calls of the deciding round, up to and including the deciding one
	example course.Example // that call's input and answer, with a value in place of each $name
	outcome call.Outcome
	trial   kit.Trial // the same call, as the course's kit sees it

	// differs means that the results or the error are not the expected ones.
	differs bool
	// flaw says what else is wrong, such as a judge's objection. It is empty if nothing is.
	flaw string
	// flawDiff shows a value other than the results that is not as it should be.
	flawDiff *report.Diff
	// remark is shown with a pass.
	remark string
	// passedBefore means that a [Memo] knew the answer to be right. The outcome is then
	// still encoded, example and trial are not set, and knownBits has the bit counts.
	passedBefore bool
	knownBits    *kit.Bits

	maxWork        int  // the steps of the round's most expensive call
	usedRandomness bool // some call ranged over a map or drew a random number
	seedVariant    int  // which of the case's seeds the round was run with
	variesWithSeed bool // another seed gives another answer
	leaksState     bool // it fails only after calls that are not part of its case
	shrunk         bool // its input is the smallest that was found to fail

	// StoppedEarly means that the call ran into limits that its caller had shortened.
	StoppedEarly bool
}

// Func returns the function of the deciding call.
func (a Attempt) Func() *signature.Func { return a.lastStep().Func }

// HitLimit reports whether the deciding call ran into a limit.
func (a Attempt) HitLimit() bool { return a.outcome.Fault.HitLimit() }

// Passed reports whether the case passed.
func (a Attempt) Passed() bool { return a.outcome.Fault == call.None && a.flaw == "" && !a.differs }

// lastStep returns the deciding call.
func (a Attempt) lastStep() step { return a.round[len(a.round)-1] }

// callKit returns the result of f, which runs the course's kit, or fallback if f panics.
// An answer that the kit's author did not foresee must not end the grading.
func callKit[T any](fallback T, f func() T) (result T) {
	defer func() {
		if recover() != nil {
			result = fallback
		}
	}()
	return f()
}

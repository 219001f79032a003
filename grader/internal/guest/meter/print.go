package meter

import (
	"os"

	"example.com/huffgrade/grader/internal/guest/call"
)

const (
	// stepsPerPrint sets the budget for prints: one for this many steps of the call's budget.
	// It is chosen so that an endless loop that prints ends about as soon as an empty loop.
	stepsPerPrint = 16
	// manyPrints is how many prints every call may make, however small its budget. A call that
	// makes more and then exceeds its budget is blamed for its output rather than its steps.
	manyPrints = 10_000
)

// output counts what the current call has printed.
var output outputCount

// An outputCount is a tally of a call's print statements.
type outputCount struct {
	prints int // the statements that were reached, including those that were skipped
	bytes  int // what they wrote
}

// ShouldPrint counts one print statement, and reports whether the statement should run. It
// reports false once the call has printed more than a report would show. If the call has
// exceeded its budget for prints, ShouldPrint ends it with [StopCall].
func ShouldPrint() bool {
	output.prints++
	if output.prints > max(budget.maxSteps/stepsPerPrint, manyPrints) {
		StopCall(call.Output)
	}
	// A worker starts with both variables set to one file. Code that has redirected
	// its output may be reading it back, so its prints always run.
	redirected := os.Stdout != os.Stderr
	return output.bytes <= call.MaxShownOutput || redirected
}

// RecordPrint notes that a print statement wrote n bytes. Its parameters match the
// results of fmt.Print, so that it can wrap such a call.
func RecordPrint(n int, _ error) { output.bytes += n }

// Discard does nothing. Instrumented code passes it the arguments of a skipped print
// statement, so that they are still evaluated.
func Discard(...any) {}

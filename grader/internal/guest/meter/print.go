package meter

import (
	"os"

	"example.com/huffgrade/grader/internal/guest/call"
)

// flood is how many prints make a call that never ends one that prints too much.
const flood = 10_000

var prints, written int

// Audible reports whether a print is worth making. Once there is more than a
// report would show, the rest only have their arguments worked out.
func Audible() bool {
	prints++
	if prints > max(budget/stepsPerPrint, flood) {
		Stop(call.Output)
	}
	// Code that has redirected its output may be reading it back.
	return written <= call.MaxShownOutput || os.Stdout != os.Stderr
}

// Wrote takes the results of a print.
func Wrote(n int, _ error) { written += n }

// Drop takes the arguments of a print that is not made.
func Drop(...any) {}

package kit

import "io"

// A Stage gives [Kit.Demo] its input, its output, and a way to call the student's code.
type Stage struct {
	// Title and Text are the name and the contents of the demo's input file. That is the file that the
	// user named, or else the file that course.yaml names under "demo". Text is UTF-8 with LF line ends.
	Title, Text string
	// Out is where the demo prints.
	Out io.Writer
	// Call calls the student's function fn, which is named as in [Trial]. It returns an error if the
	// function is not written yet, crashes or returns an error. The error is worded for the student.
	Call func(fn string, args ...Value) (Answer, error)
	// Save writes an SVG picture to a file with the given name. It is nil unless the user asked for pictures.
	Save func(name, svg string) error
}

// An Answer is the outcome of a successful [Stage.Call].
type Answer struct {
	// Results are the function's results, without a final error result.
	Results []Value
	// Steps counts the function calls and loop turns in all of the student's code. The count
	// includes any of the student's code that ran to build the arguments and to read the results.
	Steps int
}

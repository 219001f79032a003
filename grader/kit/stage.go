package kit

import "io"

// A Stage is what a demo works with.
type Stage struct {
	// Title and Text are the user's file, or else the one that course.yaml
	// names under "demo". Text is UTF-8 with LF line ends.
	Title, Text string
	// Out takes what the demo shows.
	Out io.Writer
	// Call runs a function of the student's, named as in [Trial]. The error is
	// ready to show: it says that the function is unwritten, crashed or
	// returned an error.
	Call func(fn string, args ...Value) (Answer, error)
	// Save writes a picture. It is nil unless the user asked for pictures.
	Save func(name, svg string) error
}

// An Answer is what came of a demo's call.
type Answer struct {
	Results []Value
	// Steps were taken in all of the student's code, making the arguments and
	// reading the results included.
	Steps int
}

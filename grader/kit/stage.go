package kit

import "io"

// A Stage is what a demo works with.
type Stage struct {
	// Title and Text are the user's file, or else the one that course.yaml
	// names under "demo". Text is UTF-8 with LF line ends.
	Title, Text string
	// Out takes what the demo shows.
	Out io.Writer
	// Call runs a function of the student's, named as in [Trial], and also
	// returns the steps taken in all of their code, making the arguments and
	// reading the results included. The error is ready to show:
	// it says whether the function is unwritten, crashed or returned an error.
	Call func(fn string, args ...Value) (results []Value, steps int, err error)
	// Save writes a picture. It is nil unless the user asked for pictures.
	Save func(name, svg string) error
}

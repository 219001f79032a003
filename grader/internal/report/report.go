// Package report defines the results that the grader produces: a [Report] for a graded
// submission, and a [Replay] for one call that is followed line by line.
//
// The JSON form of both is a public contract. Fields may be added, but never changed.
package report

import (
	"math"
	"slices"
)

// Version is the version number of the JSON form of a [Report] and of a [Replay].
const Version = 1

// A Report is the grade of one submission.
type Report struct {
	Version  int     `json:"version"`
	Course   string  `json:"course"`            // the title of the course
	Student  string  `json:"student,omitempty"` // the student's name, when a whole class is graded
	Score    float64 `json:"score"`             // the points that the code earned
	MaxScore float64 `json:"max_score"`
	// Final is the score after late penalties and staff adjustments. It is nil if there are none.
	Final *Final `json:"final,omitempty"`
	// Sandbox describes how the student's code was confined while it ran.
	Sandbox string `json:"sandbox"`
	// Confined means that the sandbox cut the code off from files, the network and other processes.
	Confined bool `json:"confined"`
	// Notes are remarks about the submission as a whole, such as a file that was ignored.
	Notes []string `json:"notes,omitempty"`
	// Unread means that the upload may hold work, but could not be read, so nothing
	// in it was graded. Notes gives the reason.
	Unread    bool       `json:"-"`
	Exercises []Exercise `json:"exercises"`
}

// A Final is a student's score after the class's deadline and the staff's adjustments
// have been applied to the score that the code earned.
type Final struct {
	Score float64 `json:"score"`
	// Late says when the work was handed in and by how much it missed the deadline.
	// It is empty if the work was on time.
	Late       string  `json:"late,omitempty"`
	Penalty    float64 `json:"penalty,omitempty"`      // the points taken off for being late
	Bonus      float64 `json:"bonus,omitempty"`        // the points that the staff added; may be negative
	SetByStaff bool    `json:"set_by_staff,omitempty"` // the staff gave Score directly
	Comment    string  `json:"comment,omitempty"`      // a message from the staff to the student
}

// Round rounds a score to six decimal places, which removes the error of floating-point sums.
func Round(score float64) float64 { return math.Round(score*1e6) / 1e6 }

// Tally sets the report's Score and MaxScore to the sums over its exercises.
func (r *Report) Tally() {
	var score, maxScore float64
	for _, e := range r.Exercises {
		score = Round(score + e.Score)
		maxScore = Round(maxScore + e.MaxScore)
	}
	r.Score = score
	r.MaxScore = maxScore
}

// Exercise returns the exercise with the given name, or nil if the report has none.
func (r *Report) Exercise(name string) *Exercise {
	return r.firstExercise(func(e Exercise) bool { return e.Name == name })
}

// Next returns the first required exercise that has not passed, or nil if they all pass.
func (r *Report) Next() *Exercise {
	return r.firstExercise(func(e Exercise) bool { return !e.Optional && e.Status != Passed })
}

// firstExercise returns a pointer to the first of the report's exercises that matches, or nil.
func (r *Report) firstExercise(matches func(Exercise) bool) *Exercise {
	i := slices.IndexFunc(r.Exercises, matches)
	if i < 0 {
		return nil
	}
	return &r.Exercises[i]
}

// Redact removes everything that could reveal the input or the answer of a hidden case.
// That includes what the student's code printed, what it panicked with and where it
// stopped, because the code could use any of those to leak its input.
func (r *Report) Redact() {
	for _, e := range r.Exercises {
		for i := range e.Cases {
			if c := &e.Cases[i]; c.Hidden {
				*c = c.redacted()
			}
		}
	}
}

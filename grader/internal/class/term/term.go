// Package term turns the points that a student's code earned into a final score. It applies
// the deadline, the penalty for late work, and the adjustments that staff give with --adjust.
package term

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// Terms are the rules for one assignment's final scores: the deadline, what late work costs,
// and the staff's adjustments. An adjustment affects only a student to whom [Terms.Assign] gave it.
type Terms struct {
	due  time.Time      // the deadline of the whole class, or zero if there is none
	zone *time.Location // the zone of every time that names none: that of --due, or else this machine's
	rate *penaltyRate   // what late work costs, or nil if it costs nothing

	file        adjustmentFile                    // the file of --adjust, or zero if there is none
	adjustments map[*platform.Student]*adjustment // each student's rows of that file, merged
}

// Read returns the terms that the flags --due, --late and --adjust describe, given their values.
// Any of them may be empty, but a late penalty needs a deadline from one of the other two.
func Read(due, late, adjustPath string) (*Terms, error) {
	t := &Terms{zone: time.Local}
	if due != "" {
		written, err := sheet.ParseTime(due)
		if err != nil {
			return nil, fmt.Errorf("--due %q %w", due, err)
		}
		if written.HasZone {
			t.zone = written.Written.Location()
		}
		t.due = deadlineIn(t.zone, written)
	}
	var err error
	if late != "" {
		t.rate, err = parsePenaltyRate(late)
		if err != nil {
			return nil, err
		}
	}
	if adjustPath != "" {
		t.file, err = readAdjustmentFile(adjustPath)
		if err != nil {
			return nil, err
		}
	}
	if t.rate != nil && !t.hasDeadline() {
		return nil, errors.New("--late needs a deadline; give --due TIME too")
	}
	return t, nil
}

// Final returns the final score of a student whose code earned the given points, with the penalty,
// bonus and comment that explain the score. A score that staff set replaces all of the calculation.
// Otherwise the penalty is taken first, the bonus is added next, and the result is never below 0.
func (t *Terms) Final(s *platform.Student, earned float64) report.Final {
	adjusted := cmp.Or(t.adjustments[s], &adjustment{})
	final := report.Final{Score: earned, Comment: adjusted.comment}
	if adjusted.score != nil {
		final.Score = *adjusted.score
		final.SetByStaff = true
		return final
	}
	// The calculation starts from the rounded points that the student sees, so that the figures add up.
	shown, _ := sheet.ParseNumber(plain.Points(earned))
	if t.rate != nil && t.isLate(s) {
		var percent float64
		percent, final.Late = t.rate.penalty(t.deadlineFor(s), s.Submitted.In(t.zone))
		final.Penalty = math.Round(shown*percent) / 100
	}
	if adjusted.bonus != nil {
		final.Bonus = *adjusted.bonus
	}
	if final.Penalty != 0 || final.Bonus != 0 {
		final.Score = max(0, report.Round(shown-final.Penalty+final.Bonus))
	}
	return final
}

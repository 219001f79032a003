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

// A Policy is what staff decided about one assignment's final scores: the deadline, what late work costs,
// and the adjustments. It knows no students. [Policy.Apply] turns it into the [Terms] of a class.
type Policy struct {
	due   time.Time        // the last moment that is on time for the whole class, or zero if there is none
	zone  *time.Location   // the zone of every time that names none: that of --due, or else this machine's
	rate  *penaltyRate     // what late work costs, or nil if it costs nothing
	files []adjustmentFile // the files of --adjust, in the order in which they were given
}

// Terms are a [Policy] that has been applied to the students of a class. They give each student's final score.
type Terms struct {
	*Policy
	adjustments map[*platform.Student]*adjustment // each student's rows of the adjustment files, merged
}

// Read returns the policy that the flags --due, --late and --adjust describe, given their values.
// Any of them may be empty, but a late penalty needs a deadline from one of the other two.
func Read(due, late string, adjustPaths ...string) (*Policy, error) {
	p := &Policy{zone: time.Local}
	if due != "" {
		written, err := sheet.ParseTime(due)
		if err != nil {
			return nil, fmt.Errorf("--due %q %w", due, err)
		}
		if written.HasZone {
			p.zone = written.Written.Location()
		}
		p.due = deadlineIn(p.zone, written)
	}
	var err error
	if late != "" {
		p.rate, err = parsePenaltyRate(late)
		if err != nil {
			return nil, err
		}
	}
	p.files, err = readAdjustmentFiles(adjustPaths)
	if err != nil {
		return nil, err
	}
	if p.rate != nil && !p.hasDeadline() {
		return nil, errors.New("--late needs a deadline; give --due TIME too")
	}
	return p, nil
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

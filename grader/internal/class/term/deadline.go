package term

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
)

// deadlineIn returns the last moment that is on time for a written deadline, in the given zone.
// A deadline such as 17:00 includes the whole of that minute, during which a clock still shows 17:00.
// So does 17:00:00, because a spreadsheet adds those seconds by itself.
func deadlineIn(zone *time.Location, deadline sheet.Time) time.Time {
	if deadline.Written.Second() == 0 {
		deadline.Written = deadline.Written.Add(59 * time.Second)
	}
	return deadline.In(zone)
}

// hasDeadline reports whether --due or any row of the adjustment files gives a deadline.
func (p *Policy) hasDeadline() bool {
	return !p.due.IsZero() || slices.ContainsFunc(p.files, adjustmentFile.hasDeadline)
}

// hasDeadline reports whether any row of the file gives a deadline.
func (f adjustmentFile) hasDeadline() bool {
	return slices.ContainsFunc(f.rows, func(a adjustment) bool { return a.due.Known() })
}

// deadlineFor returns the student's own deadline if staff gave one, and otherwise that of the class.
// It returns the zero time if there is neither.
func (t *Terms) deadlineFor(s *platform.Student) time.Time {
	if a := t.adjustments[s]; a != nil && a.due.Known() {
		return deadlineIn(t.zone, a.due)
	}
	return t.due
}

// isLate reports whether the student has a deadline and is known to have submitted after it.
func (t *Terms) isLate(s *platform.Student) bool {
	due := t.deadlineFor(s)
	return !due.IsZero() && s.Submitted.Known() && s.Submitted.In(t.zone).After(due)
}

// FormatSubmitted formats the time at which the student submitted, or returns "" if that is not known.
// If the time has a zone and there is a deadline, the time is converted to the deadline's zone.
func (t *Terms) FormatSubmitted(s *platform.Student) string {
	if !s.Submitted.HasZone || !t.hasDeadline() {
		return s.Submitted.String()
	}
	return s.Submitted.In(t.zone).Format(sheet.ZonedLayout)
}

// markLate sets the Late field of each student who has a deadline and a known time of submission. A student gets a
// warning if that time is missing, or if their own deadline is before that of the class. It returns remarks that
// tell staff the deadline, how many students missed it, the time zone, and whether any time could not be read.
// It does nothing if there is no deadline, and only returns a remark if no student has a time. book may be nil.
func (t *Terms) markLate(r *platform.Roster, book *platform.Gradebook) (remarks []string) {
	if !t.hasDeadline() {
		return nil
	}
	hasTime := func(s *platform.Student) bool { return s.Submitted.Known() }
	if !slices.ContainsFunc(r.Students, hasTime) && !slices.ContainsFunc(r.Students, hasUnreadableTime) {
		return []string{noTimesRemark(r.Platform, book)}
	}
	for _, s := range r.Students {
		t.markStudent(s)
	}
	if slices.ContainsFunc(r.Students, hasTime) {
		remarks = []string{t.deadlineRemark(r.Students), t.zoneRemark()}
	}
	if i := slices.IndexFunc(r.Students, hasUnreadableTime); i >= 0 {
		remarks = append(remarks, fmt.Sprintf("Times such as %.60q CANNOT BE READ, so no penalty is taken from "+
			"the students who have them. Set your language on %s to English, download again, "+
			"and do not save the files from a spreadsheet.",
			r.Students[i].UnreadableTime, r.Platform))
	}
	return remarks
}

// hasUnreadableTime reports whether the platform says when the student submitted, but only in words that
// could not be read.
func hasUnreadableTime(s *platform.Student) bool {
	return !s.Submitted.Known() && s.UnreadableTime != ""
}

// markStudent sets the student's Late field if the student has a deadline and a time of submission.
// It adds a warning if the time is missing, or if the student's deadline is earlier than that of the class.
func (t *Terms) markStudent(s *platform.Student) {
	due := t.deadlineFor(s)
	if due.Before(t.due) {
		s.Warnf("its due date in --adjust is before everyone else's")
	}
	if due.IsZero() {
		return
	}
	switch {
	case !s.Submitted.Known():
		s.Warnf("it has no time that could be read, so no penalty was taken")
	case t.isLate(s):
		s.Late = platform.LateYes
	default:
		s.Late = platform.LateNo
	}
}

// noTimesRemark tells staff that a download from the platform has no times of submission, and why if that is known.
// book is the gradebook that staff gave, or nil.
func noTimesRemark(p *platform.Platform, book *platform.Gradebook) string {
	if p == platform.Moodle && book != nil {
		return "Neither this download nor the gradebook has a time for any upload, so no penalty is taken. " +
			"Give --gradebook this assignment's grading worksheet, with all its columns."
	}
	remark := "This download has no times, so no penalty is taken"
	if p.NoTimesHint != "" {
		remark += ": " + p.NoTimesHint
	}
	return remark + "."
}

// deadlineRemark tells staff the deadline, how many of the students missed it, and how many lose all their points.
func (t *Terms) deadlineRemark(students []*platform.Student) string {
	var late, loseAll int
	for _, s := range students {
		if !t.isLate(s) {
			continue
		}
		late++
		if t.Final(s, 1).Penalty == 1 {
			loseAll++
		}
	}
	var paths []string
	for _, file := range t.files {
		paths = append(paths, file.path)
	}
	remark := "Only those with a due date in " + strings.Join(paths, " or ") + " have a deadline."
	if !t.due.IsZero() {
		remark = "The deadline is " + t.due.Format(sheet.ZonedLayout) + "."
	}
	remark += fmt.Sprintf(" Late: %d of %d.", late, len(students))
	switch {
	case t.rate == nil:
		remark += " Without --late, that costs nothing."
	case loseAll > 0:
		remark += fmt.Sprintf(" That costs %d of them ALL THEIR POINTS.", loseAll)
	}
	return remark
}

// zoneRemark tells staff which time zone is assumed for times that name none.
func (t *Terms) zoneRemark() string {
	const start = "Times that name no zone are in "
	if t.zone == time.Local {
		zone := cmp.Or(t.due, time.Now()).Format("MST -07:00")
		return start + "this machine's time zone, " + zone + "; for another, end --due with one such as Europe/Berlin."
	}
	return start + "the deadline's time zone, " + cmp.Or(t.zone.String(), t.due.Format("-07:00")) + "."
}

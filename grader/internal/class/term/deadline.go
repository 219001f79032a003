package term

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
)

// deadlineIn returns the last moment that is on time for a written deadline, in the given zone.
// A deadline of 23:59 includes the whole of that minute, because everyone who writes it means that.
func deadlineIn(zone *time.Location, deadline sheet.Time) time.Time {
	if h, m, s := deadline.Written.Clock(); h == 23 && m == 59 && s == 0 {
		deadline.Written = deadline.Written.Add(59 * time.Second)
	}
	return deadline.In(zone)
}

// hasDeadline reports whether --due or any row of the adjustment file gives a deadline.
func (t *Terms) hasDeadline() bool {
	return !t.due.IsZero() || slices.ContainsFunc(t.file.rows, func(a adjustment) bool { return a.due.Known() })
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

// MarkLate sets the Late field of each student who has a deadline and a known time of submission. A student gets a
// warning if that time is missing, or if their own deadline is before that of the class. It returns remarks that
// tell staff the deadline, how many students missed it, and the time zone. It does nothing if there is no deadline,
// and only returns a remark if no student has a time.
//
// Call it after [Terms.Assign], which gives the students their extensions and the gradebook's times.
func (t *Terms) MarkLate(r *platform.Roster) (remarks []string) {
	if !t.hasDeadline() {
		return nil
	}
	if !slices.ContainsFunc(r.Students, func(s *platform.Student) bool { return s.Submitted.Known() }) {
		return []string{noTimesRemark(r.Platform)}
	}
	for _, s := range r.Students {
		t.markStudent(s)
	}
	return []string{t.deadlineRemark(r.Students), t.zoneRemark()}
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
func noTimesRemark(p *platform.Platform) string {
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
	remark := "Only those with a due date in " + t.file.path + " have a deadline."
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

// Package term turns what code earned into a final score, by the deadline and the staff's sheet.
package term

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// Terms are a deadline, what missing it costs, and the staff's decisions.
type Terms struct {
	due     time.Time // zero if there is none
	zone    *time.Location
	percent float64
	period  string // day or hour; empty if lateness is free

	path      string
	rows      []adjustment
	unread    []string // columns
	decisions map[*platform.Student]*adjustment
}

var rate = regexp.MustCompile(`(?i)^([\d.,]+) ?% ?(?:/|per) ?(day|hour)$`)

// Read takes the values of --due, --late and --adjust, any of which may be empty.
func Read(due, late, adjust string) (t *Terms, err error) {
	t = &Terms{zone: time.Local, path: adjust}
	if due != "" {
		written, err := sheet.ParseTime(due)
		if err != nil {
			return nil, fmt.Errorf("--due %q %w", due, err)
		}
		if written.Zoned {
			t.zone = written.Written.Location()
		}
		t.due = t.deadline(written)
	}
	if late != "" {
		var ok bool
		if m := rate.FindStringSubmatch(sheet.Tidy(late)); m != nil {
			t.percent, ok = sheet.Number(m[1])
			t.period = strings.ToLower(m[2])
		}
		if !ok || t.percent > 100 {
			return nil, fmt.Errorf("--late %q is not a share of at most 100%% for a day or an hour; write it as 10%%/day or 2%%/hour", late)
		}
	}
	if adjust != "" {
		if t.rows, t.unread, err = readAdjustments(adjust); err != nil {
			return nil, err
		}
	}
	if late != "" && !t.hasDeadline() {
		return nil, errors.New("--late needs a deadline; give --due TIME too")
	}
	return t, nil
}

// deadline lets 23:59 stand for the whole of that minute, as everyone who writes it means.
func (t *Terms) deadline(written sheet.Time) time.Time {
	if w := written.Written; w.Hour() == 23 && w.Minute() == 59 && w.Second() == 0 {
		written.Written = w.Add(59 * time.Second)
	}
	return written.In(t.zone)
}

func (t *Terms) hasDeadline() bool {
	return !t.due.IsZero() || slices.ContainsFunc(t.rows, func(a adjustment) bool { return a.due.Known() })
}

func (t *Terms) dueFor(s *platform.Student) time.Time {
	if a := t.decisions[s]; a != nil && a.due.Known() {
		return t.deadline(a.due)
	}
	return t.due
}

const moment = time.DateTime + " -07:00"

// Mark notes who is late, and returns what staff should know of the deadline. It follows [Terms.Assign].
func (t *Terms) Mark(r *platform.Roster) (remarks []string) {
	if !t.hasDeadline() {
		return nil
	}
	if !slices.ContainsFunc(r.Students, func(s *platform.Student) bool { return s.Submitted.Known() }) {
		return []string{strings.TrimSuffix("This download has no times, so no penalty is taken: "+r.Platform.Untimed, ": ") + "."}
	}
	late, ruined := 0, 0
	for _, s := range r.Students {
		if due := t.dueFor(s); due.Before(t.due) {
			s.Warnf("its due date in --adjust is before everyone else's")
		}
		switch due := t.dueFor(s); {
		case due.IsZero():
		case !s.Submitted.Known():
			s.Warnf("it has no time that could be read, so no penalty was taken")
		case s.Submitted.In(t.zone).After(due):
			s.Late, late = "yes", late+1
			if t.Final(s, 1).Penalty == 1 {
				ruined++
			}
		default:
			s.Late = "no"
		}
	}
	deadline := "Only those with a due date in " + t.path + " have a deadline."
	if !t.due.IsZero() {
		deadline = "The deadline is " + t.due.Format(moment) + "."
	}
	deadline += fmt.Sprintf(" Late: %d of %d.", late, len(r.Students))
	if t.period == "" {
		deadline += " Without --late, that costs nothing."
	} else if ruined > 0 {
		deadline += fmt.Sprintf(" That costs %d of them ALL THEIR POINTS.", ruined)
	}
	zone := "the deadline's time zone, " + cmp.Or(t.zone.String(), t.due.Format("-07:00"))
	if t.zone == time.Local {
		zone = "this machine's time zone, " + cmp.Or(t.due, time.Now()).Format("MST -07:00") + "; for another, end --due with one such as Europe/Berlin"
	}
	return []string{deadline, "Times that name no zone are in " + zone + "."}
}

// Submitted writes when a student handed in, in the zone that applies.
func (t *Terms) Submitted(s *platform.Student) string {
	if !s.Submitted.Zoned || !t.hasDeadline() {
		return s.Submitted.String()
	}
	return s.Submitted.In(t.zone).Format(moment)
}

// begun counts the periods that have begun between two times. A day ends when the
// clock comes round, even if it was put forward meanwhile.
func (t *Terms) begun(due, submitted time.Time) (n int) {
	if t.period == "hour" {
		return int(math.Ceil(submitted.Sub(due).Hours()))
	}
	n = max(0, int(submitted.Sub(due).Hours()/24)-1)
	for due.AddDate(0, 0, n).Before(submitted) {
		n++
	}
	return n
}

// Final returns a student's final score, and how it came about.
func (t *Terms) Final(s *platform.Student, earned float64) report.Final {
	a := cmp.Or(t.decisions[s], &adjustment{})
	f := report.Final{Score: earned, Comment: a.comment}
	if a.score != nil {
		f.Score, f.SetByStaff = *a.score, true
		return f
	}
	// The figures that are shown must add up.
	shown, _ := sheet.Number(plain.Points(earned))
	if due, submitted := t.dueFor(s), s.Submitted.In(t.zone); t.period != "" && !due.IsZero() && s.Submitted.Known() && submitted.After(due) {
		periods := t.begun(due, submitted)
		percent := min(100, float64(periods)*t.percent)
		f.Late = fmt.Sprintf("%s late, which costs %s%% (due %s, handed in %s)", plain.Plural(periods, t.period), plain.Points(percent), due.Format(moment), submitted.Format(moment))
		f.Penalty = math.Round(shown*percent) / 100
	}
	if a.bonus != nil {
		f.Bonus = *a.bonus
	}
	if f.Penalty != 0 || f.Bonus != 0 {
		f.Score = max(0, report.Round(shown-f.Penalty+f.Bonus))
	}
	return f
}

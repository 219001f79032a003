package class

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
)

// A scoreChange is one line of changes.csv.
type scoreChange struct {
	name, id      string
	before, after string // the final scores; empty where there is none
	reasons       []string
}

// writeChanges writes changes.csv, unless this is the first run to finish in the folder.
func (p *publisher) writeChanges() error {
	if p.folder.previous.Grades == nil {
		return nil
	}
	changes := p.scoreChanges()
	records := [][]string{{studentHeading, "before", "after", "why", idHeading}}
	for _, change := range changes {
		records = append(records, []string{
			sheet.EscapeFormula(change.name),
			change.before,
			change.after,
			sheet.EscapeFormula(strings.Join(change.reasons, noteSeparator)),
			sheet.EscapeFormula(change.id),
		})
	}
	data, err := sheet.Encode(records)
	if err != nil {
		return err
	}
	return p.writeAndAnnounce(changesFile, data, "has "+plain.Plural(len(changes), "score")+" that moved.")
}

// scoreChanges returns a change for each student whose score differs from the last run's,
// followed by one for each student who is no longer in the download.
func (p *publisher) scoreChanges() []scoreChange {
	var changes []scoreChange
	unmatched := maps.Clone(p.folder.previous.Grades)
	for _, r := range p.rows {
		before, wasPresent := unmatched[r.Key]
		delete(unmatched, r.Key)
		after := p.gradeRecordOf(r)
		change := scoreChange{name: r.Name, id: r.ID, before: before.effectiveScore(), after: after.writtenScore()}
		if change.before == change.after {
			continue
		}
		if wasPresent {
			change.reasons = changeReasons(before, after, p.course.Order)
		} else {
			change.reasons = []string{"new in this download"}
		}
		if caveat := r.scoreCaveat(); caveat != "" {
			change.reasons = append(change.reasons, caveat)
		}
		changes = append(changes, change)
	}
	for _, key := range slices.Sorted(maps.Keys(unmatched)) {
		before := unmatched[key]
		changes = append(changes, scoreChange{
			name:    before.Name,
			id:      before.ID,
			before:  before.effectiveScore(),
			reasons: []string{"no longer in the download"},
		})
	}
	return changes
}

// changeReasons returns phrases that explain why a student's score differs between two runs.
// exercises names all the exercises of the course, in order.
func changeReasons(before, after gradeRecord, exercises []string) []string {
	var reasons []string
	if before.ManualScore != "" {
		reasons = append(reasons, "the score was changed by hand in grades.csv; to keep that score, put it in --adjust")
	}
	if before.Final == nil {
		return append(reasons, "it could not be graded before")
	}
	if after.Final == nil {
		return reasons
	}
	if before.Earned != after.Earned {
		reasons = append(reasons, earnedScoreReasons(before, after, exercises)...)
	}
	return append(reasons, adjustmentReasons(*before.Final, *after.Final)...)
}

// earnedScoreReasons explains a change in what the code earned. It says which inputs of grading
// changed and, if the options are the same, which exercises have a different score.
func earnedScoreReasons(before, after gradeRecord, exercises []string) []string {
	old := before.Fingerprint
	current := after.Fingerprint
	if old == (fingerprint{}) {
		// A recovered record has no fingerprint, so the change is put down to the grader alone.
		old = current
		old.Grader = ""
	}
	var reasons []string
	if old.Upload != current.Upload {
		reasons = append(reasons, "the upload changed")
	}
	if old.Cases != current.Cases {
		reasons = append(reasons, "the course's cases changed")
	}
	if old.Options != current.Options {
		reasons = append(reasons, "the options --only and --follow-through are not as they were")
	}
	if old.Grader != current.Grader {
		reasons = append(reasons, "the grader, Go or the sandbox changed")
	}
	if old.Options != current.Options {
		return reasons
	}
	for _, name := range exercises {
		if before.Exercises[name] != after.Exercises[name] {
			reasons = append(reasons, fmt.Sprintf("%s went from %s to %s",
				name, plain.Points(before.Exercises[name]), plain.Points(after.Exercises[name])))
		}
	}
	return reasons
}

// adjustmentReasons explains a change in the late penalty, or in a score or bonus from --adjust.
func adjustmentReasons(before, after report.Final) []string {
	if after.SetByStaff {
		if before.SetByStaff && before.Score == after.Score {
			return nil
		}
		return []string{"the score is set in --adjust"}
	}
	var reasons []string
	if before.SetByStaff {
		reasons = append(reasons, "the score is no longer set in --adjust")
	}
	if before.Penalty != after.Penalty {
		reasons = append(reasons, fmt.Sprintf("the late penalty went from %s to %s",
			plain.Points(before.Penalty), plain.Points(after.Penalty)))
	}
	if before.Bonus != after.Bonus {
		reasons = append(reasons, fmt.Sprintf("the bonus in --adjust went from %g to %g", before.Bonus, after.Bonus))
	}
	return reasons
}

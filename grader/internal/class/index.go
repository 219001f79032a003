package class

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/render"
)

// indexTemplate is the template of the class page. It is executed with a classPage.
//
//go:embed index.html
var indexTemplate string

// A classPage holds what index.html shows about the whole class. Numbers of students are
// floats, because the template computes percentages from them.
type classPage struct {
	Title        string
	Remarks      []string
	Exercises    []*course.Exercise
	MaxScore     float64
	Rows         []row
	FlaggedRows  []row // the rows that have notes for staff
	StudentCount float64
	Scores       scoreStats
	States       []exerciseState
	Progress     [][]float64 // Progress[i][j] is how many students have Exercises[i] in States[j]
	Failures     []bar       // the cases that fail most often
	Diagnoses    []bar       // the diagnoses that are given most often
}

// A bar is one bar of a chart: a label, and how many students it applies to.
type bar struct {
	Label    string
	Students float64
}

// A stateStyle is how the class page shows an exerciseState.
type stateStyle struct {
	Class  string // the CSS class
	Symbol string // shown beside a score, so that colour is not the only sign
}

// stateStyles has the style of every state.
var stateStyles = map[exerciseState]stateStyle{
	statePassed:     {"passed", ""},
	stateWrong:      {"failed", "✗"},
	stateBlocked:    {"blocked", "!"},
	stateUnfinished: {"unfinished", "…"},
	stateNotStarted: {"todo", "·"},
}

// writeIndex writes index.html, the class page. It names hidden cases, so it is for staff only.
func (p *publisher) writeIndex() error {
	page := p.classPage()
	funcs := template.FuncMap{"styleOf": func(state exerciseState) stateStyle { return stateStyles[state] }}
	var out bytes.Buffer
	if err := render.ParsePage(indexTemplate, funcs).Execute(&out, page); err != nil {
		return err
	}
	description := "has the overview, and " + plain.Plural(len(page.FlaggedRows), "row") + " to look at."
	return p.writeAndAnnounce(indexFile, out.Bytes(), description)
}

// classPage computes the content of the class page. Its score statistics leave out a student
// whose work was not graded, unless staff set their score.
func (p *publisher) classPage() classPage {
	var flagged []row
	var scores []float64
	failures := map[string]int{}
	diagnoses := map[string]int{}
	labels := caseLabels(p.exercises)
	for _, r := range p.rows {
		if len(r.StaffNotes()) > 0 {
			flagged = append(flagged, r)
		}
		if r.WorkWasGraded() || r.Final.SetByStaff {
			scores = append(scores, r.Final.Score)
		}
		for _, index := range r.FailedCases {
			failures[labels[index]]++
		}
		for _, diagnosis := range r.Diagnoses {
			diagnoses[diagnosis]++
		}
	}
	remarks := append([]string{p.solutionsWarning, p.followThroughAdvice()}, p.remarks...)
	return classPage{
		Title:        p.course.Title,
		Remarks:      slices.DeleteFunc(remarks, func(remark string) bool { return remark == "" }),
		Exercises:    p.exercises,
		MaxScore:     p.maxScore,
		Rows:         p.rows,
		FlaggedRows:  flagged,
		StudentCount: float64(len(p.rows)),
		Scores:       computeScoreStats(scores, p.maxScore),
		States:       allStates,
		Progress:     p.countStates(),
		Failures:     mostCommon(failures),
		Diagnoses:    mostCommon(diagnoses),
	}
}

// caseLabels returns "EXERCISE: CASE" for every case of the exercises, in order, so that an index in
// [summary.FailedCases] is also an index into the result. The label of a hidden case ends in " (hidden)".
func caseLabels(exercises []*course.Exercise) []string {
	var labels []string
	for _, e := range exercises {
		for _, c := range e.Cases {
			label := e.Name + ": " + c.Name
			if c.Hidden {
				label += " (hidden)"
			}
			labels = append(labels, label)
		}
	}
	return labels
}

// countStates returns, for each selected exercise, how many students are in each of allStates.
// It counts only the students whose work was graded.
func (p *publisher) countStates() [][]float64 {
	counts := make([][]float64, len(p.exercises))
	for i := range p.exercises {
		counts[i] = make([]float64, len(allStates))
		for _, r := range p.rows {
			if r.WorkWasGraded() {
				counts[i][slices.Index(allStates, r.States[i])]++
			}
		}
	}
	return counts
}

// followThroughAdvice returns a remark that suggests --follow-through, if a fault in one exercise
// cost some student at least a tenth of the maximum score in other exercises. It returns "" if
// no fault did, or if the flag was given.
func (p *publisher) followThroughAdvice() string {
	if p.followThrough {
		return ""
	}
	affectedStudents := 0
	maxLost := 0.0
	blockers := map[string]bool{}
	for _, r := range p.rows {
		affected := false
		for blocker, lost := range r.PointsBlockedBy {
			if lost > 0 && lost >= p.maxScore/10 {
				affected = true
				maxLost = max(maxLost, lost)
				blockers[blocker] = true
			}
		}
		if affected {
			affectedStudents++
		}
	}
	if affectedStudents == 0 {
		return ""
	}
	names := strings.Join(slices.Sorted(maps.Keys(blockers)), ", ")
	return fmt.Sprintf("%s lost up to %s points in exercises that use a failing one (%s). "+
		"With --follow-through, such a fault costs points only once.",
		plain.Plural(affectedStudents, "student"), plain.Points(maxLost), names)
}

// mostCommon returns a bar for each of the labels with the highest counts, highest first. Labels
// that are the same up to their first colon, such as the cases of one exercise, form a group.
// One bug fails many cases, so a group gets only a few of the bars.
func mostCommon(counts map[string]int) []bar {
	const (
		maxBars         = 12
		maxBarsPerGroup = 3
	)
	labels := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	var bars []bar
	groupSizes := map[string]int{}
	for _, label := range labels {
		group, _, _ := strings.Cut(label, ":")
		groupSizes[group]++
		if groupSizes[group] <= maxBarsPerGroup && len(bars) < maxBars {
			bars = append(bars, bar{Label: label, Students: float64(counts[label])})
		}
	}
	return bars
}

// scoreStats describes how the final scores of a class are distributed.
type scoreStats struct {
	Mean, Median float64
	// Histogram has a bar for each tenth of the maximum score, and an eleventh for full marks or
	// more. Each label is the percentage at which the bar starts.
	Histogram []bar
	// TallestBar is the largest number of students in one bar of Histogram.
	TallestBar float64
}

// computeScoreStats returns the statistics of scores. All its figures are zero if there are no
// scores or maxScore is zero.
func computeScoreStats(scores []float64, maxScore float64) scoreStats {
	var stats scoreStats
	for percent := 0; percent <= 100; percent += 10 {
		stats.Histogram = append(stats.Histogram, bar{Label: strconv.Itoa(percent)})
	}
	if len(scores) == 0 || maxScore == 0 {
		return stats
	}
	for _, score := range scores {
		tenth := min(10, int(10*score/maxScore))
		stats.Histogram[tenth].Students++
		stats.TallestBar = max(stats.TallestBar, stats.Histogram[tenth].Students)
		stats.Mean += score / float64(len(scores))
	}
	sorted := slices.Sorted(slices.Values(scores))
	stats.Median = (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
	return stats
}

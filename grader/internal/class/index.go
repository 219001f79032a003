package class

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/report/render"
)

//go:embed index.html
var indexHTML string

// A count is how many students something is true of.
type count struct {
	Label    string
	Students float64
}

type index struct {
	Title               string
	Exercises           []*course.Exercise
	Rows, Attention     []row
	Remarks             []string
	Students, Tallest   float64
	Mean, Median, Most  float64
	Spread              []count
	States              []state
	Progress            [][]count // of each exercise, by state
	Failures, Diagnoses []count
}

var stateLooks = map[state]struct{ Class, Sign string }{
	passed: {"passed", ""}, wrong: {"failed", "✗"}, blocked: {"blocked", "!"}, unfinished: {"unfinished", "…"}, notStarted: {"todo", "·"},
}

// writeIndex writes the page about the whole class, which is for staff only.
func (c *class) writeIndex(rows []row) error {
	page := index{Title: c.grader.Course.Title, Exercises: c.exercises, Rows: rows, Students: float64(len(rows)), Most: c.maxScore, States: states}
	page.Remarks = slices.DeleteFunc(append([]string{c.doubt, c.followThroughAdvice(rows)}, c.remarks...), func(s string) bool { return s == "" })
	var cases []string
	for i, e := range c.exercises {
		for _, cs := range e.Cases {
			name := e.Name + ": " + cs.Name
			if cs.Hidden {
				name += " (hidden)"
			}
			cases = append(cases, name)
		}
		counts := make([]count, len(states))
		for _, r := range rows {
			if r.Err == nil && !r.NotRead() {
				counts[slices.Index(states, r.States[i])].Students++
			}
		}
		page.Progress = append(page.Progress, counts)
	}
	failures, diagnoses := map[string]int{}, map[string]int{}
	var scores []float64
	for _, row := range rows {
		if len(row.Attention()) > 0 {
			page.Attention = append(page.Attention, row)
		}
		if row.Final.SetByStaff || row.Err == nil && !row.NotRead() {
			scores = append(scores, row.Final.Score)
		}
		for _, number := range row.Failed {
			failures[cases[number]]++
		}
		for _, diagnosis := range row.Diagnoses {
			diagnoses[diagnosis]++
		}
	}
	page.Failures, page.Diagnoses = commonest(failures), commonest(diagnoses)
	page.spread(scores, c.maxScore)

	var out bytes.Buffer
	funcs := template.FuncMap{"look": func(s state) struct{ Class, Sign string } { return stateLooks[s] }}
	if err := render.Page(indexHTML, funcs).Execute(&out, page); err != nil {
		return err
	}
	return c.write(indexFile, out.Bytes(), "has the overview, and "+plain.Plural(len(page.Attention), "row")+" to look at.")
}

// followThroughAdvice is empty unless one exercise's fault costs somebody a tenth of the points elsewhere.
func (c *class) followThroughAdvice(rows []row) string {
	students, most, causes := 0, 0.0, map[string]bool{}
	for _, r := range rows {
		hit := false
		for cause, lost := range r.HeldUp {
			if lost > 0 && lost >= c.maxScore/10 {
				hit, most, causes[cause] = true, max(most, lost), true
			}
		}
		if hit {
			students++
		}
	}
	if students == 0 || c.reference != nil {
		return ""
	}
	return fmt.Sprintf("%s lost up to %s points in exercises that use a failing one (%s). With --follow-through, such a fault costs points only once.",
		plain.Plural(students, "student"), plain.Points(most), strings.Join(slices.Sorted(maps.Keys(causes)), ", "))
}

func commonest(tally map[string]int) (counts []count) {
	labels := slices.SortedFunc(maps.Keys(tally), func(a, b string) int { return cmp.Or(tally[b]-tally[a], cmp.Compare(a, b)) })
	// One bug fails many cases, so no exercise may fill the list.
	shown := map[string]int{}
	for _, label := range labels {
		group, _, _ := strings.Cut(label, ":")
		shown[group]++
		if shown[group] <= 3 && len(counts) < 12 {
			counts = append(counts, count{label, float64(tally[label])})
		}
	}
	return counts
}

// spread sorts scores into tenths of the maximum, with full marks apart.
func (page *index) spread(scores []float64, most float64) {
	for tenth := range 11 {
		page.Spread = append(page.Spread, count{Label: fmt.Sprint(10 * tenth)})
	}
	if len(scores) == 0 || most == 0 {
		return
	}
	for _, score := range scores {
		bin := &page.Spread[min(10, int(10*score/most))]
		bin.Students++
		page.Tallest, page.Mean = max(page.Tallest, bin.Students), page.Mean+score/float64(len(scores))
	}
	slices.Sort(scores)
	page.Median = (scores[(len(scores)-1)/2] + scores[len(scores)/2]) / 2
}

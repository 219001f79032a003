package class

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/report/render"
	"example.com/huffgrade/grader/internal/textfile"
)

//go:embed index.html
var indexHTML string

// A count is how many students something is true of.
type count struct {
	Label    string
	Students float64
}

type index struct {
	Course              *course.Course
	Rows, Attention     []Row
	Students, Tallest   float64
	Mean, Median        float64
	Spread              []count
	Failures, Diagnoses []count
}

// WriteIndex writes the page about the whole class, which is for staff only.
func (f Folder) WriteIndex(c *course.Course, rows []Row) error {
	var cases []string
	for _, e := range c.Exercises {
		for _, cs := range e.Cases {
			cases = append(cases, e.Name+": "+cs.Name+map[bool]string{true: " (hidden)"}[cs.Hidden])
		}
	}
	page := index{Course: c, Rows: rows, Students: float64(len(rows))}
	failures, diagnoses := map[string]int{}, map[string]int{}
	var scores []float64
	for _, row := range rows {
		if len(row.Attention()) > 0 {
			page.Attention = append(page.Attention, row)
		}
		if row.Err == nil {
			scores = append(scores, row.Score)
		}
		for _, number := range row.Failed {
			failures[cases[number]]++
		}
		for _, diagnosis := range row.Diagnoses {
			diagnoses[diagnosis]++
		}
	}
	page.Failures, page.Diagnoses = commonest(failures), commonest(diagnoses)
	page.spread(scores, c.MaxScore())

	var out bytes.Buffer
	if err := render.Page(indexHTML, nil).Execute(&out, page); err != nil {
		return err
	}
	return textfile.Write(f.Path(IndexFile), out.Bytes())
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
		bin := &page.Spread[int(10*score/most)]
		bin.Students++
		page.Tallest, page.Mean = max(page.Tallest, bin.Students), page.Mean+score/float64(len(scores))
	}
	slices.Sort(scores)
	page.Median = (scores[(len(scores)-1)/2] + scores[len(scores)/2]) / 2
}

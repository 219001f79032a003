package class

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/platform"
	"example.com/huffgrade/grader/internal/class/sheet"
	"example.com/huffgrade/grader/internal/class/term"
	"example.com/huffgrade/grader/internal/report"
	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/textfile"
)

// A standing is what a finished run left, for the next to compare with.
type standing struct {
	Version int              `json:"version"`
	Grades  map[string]grade `json:"grades"` // by key; nil before the first run ends
	Files   ledger           `json:"files"`  // those about the whole class
}

// A grade is a student's score, and all that it came from.
type grade struct {
	Name      string             `json:"name"`
	ID        string             `json:"id"`
	Final     *report.Final      `json:"final"` // nil if they could not be graded
	Earned    float64            `json:"earned"`
	Exercises map[string]float64 `json:"exercises"`
	Causes    causes             `json:"causes"`
	ByHand    string             `json:"by_hand,omitempty"` // a score that was typed into grades.csv since
}

// causes are digests of what a score depends on.
type causes struct {
	Upload  string `json:"upload"`
	Cases   string `json:"cases"`
	Options string `json:"options"`
	Grader  string `json:"grader"`
}

func (g grade) score() string {
	if g.Final == nil {
		return ""
	}
	return plain.Points(g.Final.Score)
}

func (f *folder) readStanding() error {
	last, err := textfile.ReadJSON[standing](f.path(standingFile), version)
	if last != nil {
		f.last = *last
		return nil
	} else if err != nil && !errors.Is(err, textfile.ErrDamaged) {
		return err
	}
	// Without one, the summaries still have the scores.
	f.last = standing{Version: version}
	entries, _ := os.ReadDir(f.path(studentsDir))
	for _, entry := range entries {
		s := f.summary(entry.Name())
		r, _ := textfile.ReadJSON[report.Report](f.path(studentsDir, entry.Name(), "report.json"), report.Version)
		if s == nil || r == nil {
			continue
		}
		g := grade{Name: r.Student, Final: cmp.Or(r.Final, &report.Final{Score: s.Score}), Earned: s.Score, Exercises: map[string]float64{}}
		for _, e := range r.Exercises {
			g.Exercises[e.Name] = e.Score
		}
		if f.last.Grades == nil {
			f.last.Grades = map[string]grade{}
		}
		f.last.Grades[entry.Name()] = g
	}
	return nil
}

// noticeScoresByHand compares grades.csv with what the last run wrote there.
func (f *folder) noticeScoresByHand() {
	s, err := sheet.Read(f.path(gradesFile))
	if err != nil || len(s.Rows) == 0 || s.Rows[0].Find("score") < 0 {
		return
	}
	var students []*platform.Student
	for key, g := range f.last.Grades {
		students = append(students, &platform.Student{Key: key, Name: g.Name, ID: g.ID})
	}
	for _, r := range s.Rows[1:] {
		found := term.Find(students, r.At(s.Rows[0].Find("student")))
		if len(found) > 1 {
			found = term.Find(found, r.At(s.Rows[0].Find("id")))
		}
		if typed, ok := sheet.Number(r.At(s.Rows[0].Find("score"))); ok && len(found) == 1 {
			if g := f.last.Grades[found[0].Key]; g.score() != plain.Points(typed) {
				g.ByHand = plain.Points(typed)
				f.last.Grades[found[0].Key] = g
			}
		}
	}
}

func (c *class) gradeOf(r row) grade {
	g := grade{Name: r.Name, ID: r.ID, Earned: r.Score, Exercises: map[string]float64{}, Causes: r.causes}
	if r.Graded() {
		g.Final = &r.Final
	}
	for i, score := range r.Exercises {
		g.Exercises[c.exercises[i].Name] = score
	}
	return g
}

// changes returns a record for each score that is not what the last run left.
func (c *class) changes(rows []row) (records [][]string) {
	gone := maps.Clone(c.out.last.Grades)
	for _, r := range rows {
		before, known := gone[r.Key]
		delete(gone, r.Key)
		after, why := c.gradeOf(r), []string{"new in this download"}
		if cmp.Or(before.ByHand, before.score()) == after.score() {
			continue
		} else if known {
			why = c.reasons(before, after)
		}
		if trouble := r.trouble(); trouble != "" {
			why = append(why, trouble)
		}
		records = append(records, []string{sheet.EscapeFormula(r.Name), cmp.Or(before.ByHand, before.score()), after.score(), sheet.EscapeFormula(strings.Join(why, " | ")), sheet.EscapeFormula(r.ID)})
	}
	for _, key := range slices.Sorted(maps.Keys(gone)) {
		g := gone[key]
		records = append(records, []string{sheet.EscapeFormula(g.Name), cmp.Or(g.ByHand, g.score()), "", "no longer in the download", sheet.EscapeFormula(g.ID)})
	}
	return records
}

func (c *class) reasons(before, after grade) (why []string) {
	add := func(holds bool, format string, args ...any) {
		if holds {
			why = append(why, fmt.Sprintf(format, args...))
		}
	}
	add(before.ByHand != "", "the score was changed by hand in grades.csv; to make that last, put it in --adjust")
	add(before.Final == nil, "it could not be graded before")
	if before.Final == nil || after.Final == nil {
		return why
	}
	if a, b := before.Causes, after.Causes; before.Earned != after.Earned {
		if a == (causes{}) {
			a.Upload, a.Cases, a.Options = b.Upload, b.Cases, b.Options
		}
		add(a.Upload != b.Upload, "the upload changed")
		add(a.Cases != b.Cases, "the course's cases changed")
		add(a.Options != b.Options, "the options --only and --follow-through are not as they were")
		add(a.Grader != b.Grader, "the grader, Go or the sandbox changed")
		for _, name := range c.grader.Course.Order {
			was, is := before.Exercises[name], after.Exercises[name]
			add(was != is && a.Options == b.Options, "%s went from %s to %s", name, plain.Points(was), plain.Points(is))
		}
	}
	a, b := before.Final, after.Final
	add(b.SetByStaff && (!a.SetByStaff || a.Score != b.Score), "the score is set in --adjust")
	add(a.SetByStaff && !b.SetByStaff, "the score is no longer set in --adjust")
	add(a.Penalty != b.Penalty && !b.SetByStaff, "the late penalty went from %s to %s", plain.Points(a.Penalty), plain.Points(b.Penalty))
	add(a.Bonus != b.Bonus && !b.SetByStaff, "the bonus in --adjust went from %g to %g", a.Bonus, b.Bonus)
	return why
}

package platform

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/report/plain"
	"example.com/huffgrade/grader/internal/suggest"
)

// A Book is a gradebook with one column to fill.
type Book struct {
	platform *Platform
	sheet    *sheet
	header   row
	column   int
	outOf    string // the column's maximum as it is written, if the file gives one
	people   []person
}

// A person is one row of a gradebook.
type person struct {
	row             int
	name, id, group string
	logins          []string // other ids, and e-mail addresses
	alias           string   // what Moodle calls everyone under blind marking
	locked          bool
}

// ReadBook reads a gradebook. column names the one to fill, and may be empty if
// there is no doubt.
func ReadBook(path, column string) (*Book, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > 32<<20 {
		return nil, fmt.Errorf("--gradebook %s: name a CSV file of at most 32 MiB, as Canvas or Moodle exports it", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := readSheet(data)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", path, err)
	}
	top := slices.IndexFunc(s.rows, func(r row) bool { return r.at(0) != "" && r.at(1) != "" })
	if top < 0 {
		return nil, fmt.Errorf("%s:1: %w", path, worded(errUnknown))
	}
	b := &Book{sheet: s, header: s.rows[top]}
	for _, p := range all {
		if f := p.gradebook; f != nil && (f.headed == nil && b.platform == nil || f.headed != nil && f.headed(b)) {
			b.platform = p
		}
	}
	if err := b.platform.gradebook.read(b, top+1, column); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, b.header.line, worded(err))
	}
	return b, nil
}

var errUnknown = errors.New("no known gradebook")

// worded adds to errUnknown what would be known.
func worded(err error) error {
	if !errors.Is(err, errUnknown) {
		return err
	}
	var known []string
	for _, p := range all {
		if p.gradebook != nil {
			known = append(known, p.gradebook.looks)
		}
	}
	slices.Sort(known)
	return fmt.Errorf("this is neither %s; export one and leave its headings as they are", strings.Join(known, ", nor "))
}

func (b *Book) find(heading string) int {
	return slices.IndexFunc(b.header.cells, func(c cell) bool { return strings.EqualFold(tidy(c.text), heading) })
}

var assignmentID = regexp.MustCompile(`\s*\(\d+\)$`)

// choose finds the column that the user named, in whole or in part.
func (b *Book) choose(name string, among []int) error {
	var headings []string
	var matches, exact []int
	name = tidy(name)
	pattern := "(?i)" + regexp.QuoteMeta(strings.ToValidUTF8(name, ""))
	if strings.TrimRight(name, "0123456789") != name {
		pattern += `(\D|$)` // HW 1 is not a part of HW 10
	}
	part := regexp.MustCompile(pattern)
	for _, i := range among {
		heading := b.header.at(i)
		headings = append(headings, strconv.Quote(heading))
		if part.MatchString(heading) {
			matches = append(matches, i)
		}
		if name != "" && (strings.EqualFold(heading, name) || strings.EqualFold(assignmentID.ReplaceAllString(heading, ""), name)) {
			exact = append(exact, i)
		}
	}
	switch {
	case len(exact) == 1:
		b.column = exact[0]
	case len(matches) == 1:
		b.column = matches[0]
	case len(among) == 0:
		return errors.New("it has no assignment's column; create the assignment, and export the gradebook again")
	case len(matches) == 0:
		return errors.New(suggest.Unknown("column", name, headings))
	default:
		return fmt.Errorf("say which column to fill, with --column: %s", strings.Join(headings, ", "))
	}
	return nil
}

// A Grade is one student's score.
type Grade struct {
	*Student
	Score float64
}

// Fill returns the gradebook with the grades in it, and remarks for a person to read.
func (b *Book) Fill(from *Platform, grades []Grade, maxScore float64) (filled []byte, remarks []string, err error) {
	remarkf := func(format string, args ...any) { remarks = append(remarks, fmt.Sprintf(format, args...)) }
	scale, decimal := 1.0, "."
	if mark := strings.LastIndexAny(b.outOf, ".,"); mark >= 0 {
		decimal = b.outOf[mark : mark+1]
	}
	if outOf := number(b.outOf); outOf > 0 && outOf != maxScore && maxScore > 0 {
		scale = outOf / maxScore
		remarkf("scores are scaled from %s to the column's %s points", plain.Points(maxScore), plain.Points(outOf))
	}
	claims := map[int][]Grade{}
	for _, g := range grades {
		people, doubtful := b.match(from, g.Student)
		if doubtful {
			remarkf("matched by name alone: %s to %s", label(g.Name, g.ID), label(people[0].name, people[0].id))
		} else if len(people) == 0 {
			remarkf("graded, but not found in the gradebook: %s", label(g.Name, g.ID))
		}
		for _, p := range people {
			claims[p.row] = append(claims[p.row], g)
		}
	}
	texts := map[int]string{}
	for _, p := range b.people {
		switch was := b.sheet.rows[p.row].at(b.column); {
		case len(claims[p.row]) == 0:
			remarkf("in the gradebook, but not graded: %s", label(p.name, p.id))
		case len(claims[p.row]) > 1:
			remarkf("left as it was, since several uploads match: %s", label(p.name, p.id))
		case p.locked:
			remarkf("left as it was, since the grade is locked: %s", label(p.name, p.id))
		case strings.EqualFold(was, "EX"), strings.EqualFold(was, "N/A"):
			remarkf("left as %s: %s", was, label(p.name, p.id))
		default:
			score := number(plain.Points(claims[p.row][0].Score * scale))
			texts[p.row] = strings.Replace(strconv.FormatFloat(score, 'f', 2, 64), ".", decimal, 1)
			if was != "" && number(was) != score {
				remarkf("changed from %s to %s: %s", was, texts[p.row], label(p.name, p.id))
			}
		}
	}
	remarks = slices.Insert(remarks, 0, fmt.Sprintf("%s filled in under %q", plain.Count(len(texts), "grade"), b.header.at(b.column)))
	filled, err = b.sheet.with(b.column, texts)
	return filled, remarks, err
}

// number takes the last point or comma for the decimal mark. It gives 0 for no number.
func number(text string) float64 {
	if mark := strings.LastIndexAny(text, ".,"); mark >= 0 {
		text = strings.NewReplacer(".", "", ",", "", " ", "").Replace(text[:mark]) + "." + text[mark+1:]
	}
	n, _ := strconv.ParseFloat(text, 64)
	if math.IsInf(n, 0) || math.IsNaN(n) {
		return 0
	}
	return n
}

func label(name, id string) string {
	if id == "" || id == name {
		return plain.Line(name)
	}
	return plain.Line(name + " (" + id + ")")
}

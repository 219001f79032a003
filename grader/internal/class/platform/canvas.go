package platform

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Canvas names each file for its student, and has one gradebook for a course.
var Canvas = &Platform{
	name: "Canvas", download: canvas, flat: true, localIDs: true,
	anonymous: func(s *Student) bool { return s.Name == "anon_"+s.ID },
	gradebook: &bookFormat{
		looks: "a Canvas gradebook, which starts Student, ID", read: (*Book).readCanvas, namesFolders: true,
		headed: func(b *Book) bool { return b.find("ID") > 0 && (b.find("Student") == 0 || b.find("LastName") == 0) },
	},
}

var (
	canvasAnonymous = regexp.MustCompile(`^(?i:(LATE)_)?anon_([[:alnum:]]+)_(?:\d+_(.+)|((?:text|link)\.html))$`)
	canvasNamed     = regexp.MustCompile(`^(.*?)(?i:_(LATE))?_([1-9]\d*)_(?:\d+_(.+)|((?:text|link)\.html))$`)
	// The number of a group such as team_1 is no user's id.
	canvasNumbered = regexp.MustCompile(`^((?:[^_]|_\D)*_\d\d?)()_([1-9]\d{2,})_(?:[1-9]\d{2,}_(.+)|((?:text|link)\.html))$`)
)

func canvas(items []item) (_ []*Student, strays []item, _ error) {
	var g grouper
	for _, it := range items {
		m := canvasNumbered.FindStringSubmatch(it.name)
		if m == nil {
			m = canvasNamed.FindStringSubmatch(it.name)
		}
		if a := canvasAnonymous.FindStringSubmatch(it.name); a != nil {
			m = []string{"", "anon_" + a[2], a[1], a[2], a[3], a[4]}
		}
		if m == nil {
			strays = append(strays, it)
			continue
		}
		s := g.add(Student{Name: cmp.Or(m[1], m[3]), ID: m[3], Late: "no"}, it.as(m[4]+m[5]))
		if m[2] != "" {
			s.Late = "yes"
		}
	}
	// hw_2026_1_ada.zip and hw_2026_2_bob.zip only look like one student's.
	if len(g.students) == 1 && holdsSeveral(folders(g.students[0].uploads)) || reusesAttachments(g.students) {
		return nil, items, nil
	}
	return g.students, strays, nil
}

var canvasAttachment = regexp.MustCompile(`^.*?_\d+_\d+_`)

// reusesAttachments reports whether most students have several zips or folders
// under one attachment's id, which Canvas gives to a single file.
func reusesAttachments(students []*Student) bool {
	n := 0
	for _, s := range students {
		each := folders(s.uploads)
		id := canvasAttachment.FindString(each[0].Name)
		if holdsSeveral(slices.DeleteFunc(each, func(s *Student) bool { return !strings.HasPrefix(s.Name, id) })) {
			n++
		}
	}
	return 2*n > len(students)
}

var totals = regexp.MustCompile(`(Current|Final|Override) (Score|Points|Grade)`)

func (b *Book) readCanvas(first int, column string) error {
	var assignments, others []int
	for i := max(b.find("ID"), b.find("Section")) + 1; i < len(b.header.cells); i++ {
		switch heading := b.header.at(i); {
		case heading == "", totals.MatchString(heading):
		case assignmentID.MatchString(heading):
			assignments = append(assignments, i)
		default:
			others = append(others, i)
		}
	}
	// A column that was added by hand has no id. It may be a note, so it must be named.
	if column != "" || len(assignments) == 0 && !slices.Contains(others, b.find("Notes")) && b.find("Section") > 0 {
		assignments = append(assignments, others...)
	}
	if err := b.choose(column, assignments); err != nil {
		return err
	}
	for i := first; i < len(b.sheet.rows); i++ {
		r := b.sheet.rows[i]
		p := person{row: i, name: r.at(0), id: strings.TrimSuffix(r.at(b.find("ID")), ".0"), logins: []string{r.at(b.find("SIS User ID")), r.at(b.find("SIS Login ID"))}}
		if given := r.at(b.find("FirstName")); given != "" {
			p.name += ", " + given
		}
		if strings.EqualFold(r.at(0), "Points Possible") {
			b.outOf = r.at(b.column)
			if number(b.outOf) == 0 && strings.Trim(b.outOf, "0.,") != "" {
				return fmt.Errorf("the points possible under %q are %q, which is not a number; export the gradebook again", b.header.at(b.column), b.outOf)
			}
		} else if p.name != "" || p.id != "" {
			b.people = append(b.people, p)
		}
	}
	return nil
}

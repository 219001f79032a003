package platform

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Moodle gives each student or team a folder, and each assignment a worksheet.
var Moodle = &Platform{
	name: "Moodle", download: moodle, localIDs: true,
	gradebook: &bookFormat{looks: "a Moodle worksheet, which starts Identifier", read: (*Book).readMoodle, match: (*Book).matchMoodle},
}

var moodleNamed = regexp.MustCompile(`^(.+?)_(\d*)_?assignsubmission_[a-z]+_?(.*)$`)

func moodle(items []item) (_ []*Student, strays []item, _ error) {
	var g grouper
	for _, it := range items {
		if m := moodleNamed.FindStringSubmatch(it.name); m != nil {
			g.add(Student{Name: m[1], ID: m[2]}, it.as(m[3]))
		} else {
			strays = append(strays, it)
		}
	}
	return g.students, strays, nil
}

var participant = regexp.MustCompile(`^(\D+?)(\d+)$`)

// readMoodle goes by the shape of the rows, since the headings are translated.
func (b *Book) readMoodle(first int, column string) error {
	for i := first; i < len(b.sheet.rows); i++ {
		r := b.sheet.rows[i]
		if match := participant.FindStringSubmatch(r.at(0)); match != nil {
			p := person{row: i, id: match[2], alias: match[1], name: r.at(0), group: r.at(b.find("Group"))}
			p.locked = strings.EqualFold(r.at(b.find("Grade can be changed")), "No")
			if b.find("Identifier") < 0 || b.find("Full name") >= 0 {
				p.name = r.at(max(1, b.find("Full name")))
			}
			p.logins = []string{r.at(b.find("ID number")), r.at(b.find("Username")), r.at(b.find("Email address"))}
			for j := range r.cells {
				if strings.Contains(r.at(j), "@") && !strings.Contains(r.at(j), " ") {
					p.logins = append(p.logins, r.at(j))
					break // later cells hold what a student typed
				}
			}
			b.people = append(b.people, p)
		}
	}
	b.column = b.find("Grade")
	switch {
	case len(b.people) == 0:
		return errUnknown
	case b.find("Scale") >= 0:
		return errors.New("this assignment is graded on a scale; set its grade type to points, and download the worksheet again")
	case b.column < 0 || column != "":
		var others []int
		for i := range b.header.cells[1:] {
			others = append(others, i+1)
		}
		if err := b.choose(column, others); err != nil {
			return err
		}
	}
	maximum := b.find("Maximum grade")
	if maximum < 0 {
		maximum = b.column + 1
	}
	b.outOf = b.sheet.rows[b.people[0].row].at(maximum)
	if number(b.outOf) <= 0 {
		return fmt.Errorf("no maximum grade comes with %q; name the grade's column with --column, in a worksheet that is graded in points", b.header.at(b.column))
	}
	return nil
}

func (b *Book) matchMoodle(s *Student) []person {
	name := nameParts(s.Name)
	// A file's name loses some of a team's punctuation, which may be all that tells two apart.
	team := b.where(func(p person) bool { return p.group != "" && slices.Equal(nameParts(p.group), name) })
	if slices.ContainsFunc(team, func(p person) bool { return p.group != team[0].group }) {
		return b.where(func(p person) bool { return p.group == s.Name })
	} else if len(team) > 0 {
		return team
	}
	// Moodle numbers teams and participants alike, so the name must agree too.
	return b.where(func(p person) bool {
		if p.id != s.ID {
			return false
		}
		own := nameParts(p.name)
		return sameWords(nameParts(p.alias), name) || sameName(own, name) || within(own, name) || within(name, own)
	})
}

package platform

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// Brightspace gives each hand-in a folder. Its numbers are in no gradebook, so students are matched by name.
var Brightspace = &Platform{
	name: "Brightspace", download: brightspace, localIDs: true, Upload: "Add Feedback Files, among the assignment's submissions",
	gradebook: &bookFormat{
		looks: "a Brightspace export, which ends in End-of-Line Indicator", read: (*Book).readBrightspace, suffix: brightspaceItem,
		headed: func(b *Book) bool {
			return b.header.Find("End-of-Line Indicator") > 0 || b.header.Find("OrgDefinedId") >= 0 || b.header.Find("Username") == 0 && b.columns(brightspaceItem) != nil
		},
	},
}

var (
	brightspaceNamed = regexp.MustCompile(`^((\d+)-\d+ ?- ?(.+?) ?- ((?:[^-]|\d-\d)*?\b20\d\d\b(?:[^-]|\d-\d)*?))(?: - (.+))?$`)
	brightspaceClock = regexp.MustCompile(`(?i) (\d\d?)[_ h]?(\d\d)( ?[ap]\.? ?m\.?)?$`)
)

func brightspace(items []item, _ evidence) (_ []*Student, strays []item, _ error) {
	var g grouper
	made := attempts{}
	for _, it := range items {
		if m := brightspaceNamed.FindStringSubmatch(it.name); m != nil {
			when, _ := sheet.ParseTime(brightspaceClock.ReplaceAllString(sheet.Tidy(m[4]), " $1:$2$3"))
			made.add(g.add(Student{Name: m[3], ID: m[2]}), attempt{label: m[4], time: when}, it.as(m[5]))
		} else if it.name != "index.html" {
			strays = append(strays, it)
		}
	}
	made.takeLast()
	for _, s := range g.students {
		s.Returns = []string{brightspaceNamed.FindStringSubmatch(s.uploads[0].name)[1] + "/feedback.html"}
	}
	return g.students, strays, nil
}

var (
	brightspaceItem    = regexp.MustCompile(`(?i) Points Grade(?: <([^<>]*)>)?$`)
	brightspaceMaximum = regexp.MustCompile(`(?i)MaxPoints: ?([^\s>]+)`)
	brightspaceOther   = regexp.MustCompile(` (Grade Symbol|Text Grade)( <.*)?$`)
)

func (b *Book) readBrightspace(first int, column string) error {
	items, others := b.columns(brightspaceItem), b.columns(brightspaceOther)
	if column != "" && b.choose(column, items) != nil || items == nil {
		items = append(items, others...)
	}
	if err := b.choose(column, items); err != nil {
		return err
	}
	heading, find := b.header.At(b.column), b.header.Find
	if slices.Contains(others, b.column) {
		return fmt.Errorf("%q does not hold points; export a numeric item, with Points grade ticked", heading)
	}
	if m := brightspaceMaximum.FindStringSubmatch(heading); m != nil && !b.setMaximum(m[1]) {
		return fmt.Errorf("the MaxPoints in %q are not a number; export the grades again", heading)
	}
	for i := first; i < len(b.sheet.Rows); i++ {
		r := b.sheet.Rows[i]
		id, user := strings.TrimPrefix(r.At(find("OrgDefinedId")), "#"), strings.TrimPrefix(r.At(find("Username")), "#")
		if name := sheet.Tidy(r.At(find("First Name")) + " " + r.At(find("Last Name"))); id+user != "" {
			b.people = append(b.people, &person{row: i, name: cmp.Or(name, user, id), id: cmp.Or(user, id), logins: []string{id, user, r.At(find("Email"))}})
		}
	}
	return nil
}

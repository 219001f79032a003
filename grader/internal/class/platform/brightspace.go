package platform

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// Brightspace is the platform that gives each attempt a folder in its download. The ids in the
// download are not in its gradebook, so students are matched by name.
var Brightspace = &Platform{
	FeedbackUploadHint: "Add Feedback Files, among the assignment's submissions",
	name:               "Brightspace",
	parseDownload:      parseBrightspaceDownload,
	localIDs:           true,
	gradebook: &gradebookFormat{
		description:   "a Brightspace export, which ends in End-of-Line Indicator",
		matchesHeader: (*Gradebook).hasBrightspaceHeader,
		headingSuffix: brightspacePointsSuffix,
		read:          (*Gradebook).readBrightspace,
	},
}

// A brightspaceName is the parsed name of an item in a Brightspace download. A folder's name is like
// "4711-902 - Ada Long - Oct 3, 2026 926 PM". A file's name has " - " and the student's name for the file after that.
type brightspaceName struct {
	folder  string // the name of the attempt's folder, which is everything up to the end of the time
	id      string // the first number, which is the student's
	student string // the student's name
	time    string // when the attempt was made
	file    string // the name that the student gave the file, or "" for a folder
}

var (
	// brightspaceNamePattern captures the five fields of a [brightspaceName], in order.
	brightspaceNamePattern = regexp.MustCompile(
		`^((\d+)-\d+ ?- ?(.+?) ?- ((?:[^-]|\d-\d)*?\b20\d\d\b(?:[^-]|\d-\d)*?))(?: - (.+))?$`)
	// brightspaceTimeOfDay matches a time of day that has no colon, such as "926 PM", at the end of a text.
	// It captures the hour, the minute, and any AM or PM.
	brightspaceTimeOfDay = regexp.MustCompile(`(?i) (\d\d?)[_ h]?(\d\d)( ?[ap]\.? ?m\.?)?$`)
)

// parseBrightspaceName parses the name of an item in a Brightspace download, and reports whether it has the right form.
func parseBrightspaceName(name string) (brightspaceName, bool) {
	match := brightspaceNamePattern.FindStringSubmatch(name)
	if match == nil {
		return brightspaceName{}, false
	}
	return brightspaceName{folder: match[1], id: match[2], student: match[3], time: match[4], file: match[5]}, true
}

// parseBrightspaceDownload groups the items of a Brightspace download into students, and returns the items with
// other names as unrecognized. Each student gets the files of one attempt, normally the latest, and a path for
// feedback in that attempt's folder. The index.html that Brightspace adds is ignored. The error is always nil.
func parseBrightspaceDownload(items []item, _ hints) (students []*Student, unrecognized []item, err error) {
	var set studentSet
	attempts := attemptsByStudent{}
	for _, it := range items {
		if it.name == "index.html" {
			continue
		}
		name, ok := parseBrightspaceName(it.name)
		if !ok {
			unrecognized = append(unrecognized, it)
			continue
		}
		when, _ := sheet.ParseTime(brightspaceTimeOfDay.ReplaceAllString(sheet.NormalizeSpace(name.time), " $1:$2$3"))
		s := set.add(Student{Name: name.student, ID: name.id})
		attempts.add(s, attempt{label: name.time, time: when}, it.withOriginalName(name.file))
	}
	attempts.chooseLatest()
	for _, s := range set.students {
		graded, _ := parseBrightspaceName(s.uploads[0].name)
		if !s.Submitted.Known() {
			s.UnreadableTime = graded.time
		}
		s.feedbackNames = []string{graded.folder + "/" + feedbackPage}
	}
	return set.students, unrecognized, nil
}

var (
	// brightspacePointsSuffix matches what follows the title in the heading of a column that holds points.
	brightspacePointsSuffix = regexp.MustCompile(`(?i) Points Grade(?: <([^<>]*)>)?$`)
	// brightspaceOtherSuffix matches what follows the title in the heading of a column of symbols or text.
	brightspaceOtherSuffix = regexp.MustCompile(` (Grade Symbol|Text Grade)( <.*)?$`)
	// brightspaceMaximum captures the maximum in a heading.
	brightspaceMaximum = regexp.MustCompile(`(?i)MaxPoints: ?([^\s>]+)`)
)

// hasBrightspaceHeader reports whether the gradebook's headings are those of a Brightspace export.
func (b *Gradebook) hasBrightspaceHeader() bool {
	if b.header.FindColumn("End-of-Line Indicator") > 0 || b.hasHeading("OrgDefinedId") {
		return true
	}
	return b.header.FindColumn("Username") == 0 && b.columnsMatching(brightspacePointsSuffix) != nil
}

// readBrightspace reads the sheet of b as a Brightspace gradebook. It sets the column to fill in, takes any maximum
// from that column's heading, and adds to b.rows each person who has a user name or an id. firstRow is the index of
// the first row below the headings, and column is the value of --column. It returns an error if no single column of
// points can be chosen, or if the maximum is not a number.
func (b *Gradebook) readBrightspace(firstRow int, column string) error {
	if err := b.chooseBrightspaceColumn(column); err != nil {
		return err
	}
	heading := b.header.Cell(b.column)
	if match := brightspaceMaximum.FindStringSubmatch(heading); match != nil && !b.setMaximum(match[1]) {
		return fmt.Errorf("the MaxPoints in %q are not a number; export the grades again", heading)
	}
	for i := firstRow; i < len(b.sheet.Rows); i++ {
		cells := b.sheet.Rows[i]
		orgID := strings.TrimPrefix(b.cell(cells, "OrgDefinedId"), "#")
		user := strings.TrimPrefix(b.cell(cells, "Username"), "#")
		if orgID == "" && user == "" {
			continue
		}
		name := sheet.NormalizeSpace(b.cell(cells, "First Name") + " " + b.cell(cells, "Last Name"))
		b.rows = append(b.rows, &gradebookRow{
			index:  i,
			name:   cmp.Or(name, user, orgID),
			id:     cmp.Or(user, orgID),
			logins: []string{orgID, user, b.cell(cells, "Email")},
		})
	}
	return nil
}

// chooseBrightspaceColumn sets the column to fill in to the one that name, the value of --column, identifies.
// It returns an error if that column holds symbols or text instead of points.
func (b *Gradebook) chooseBrightspaceColumn(name string) error {
	points := b.columnsMatching(brightspacePointsSuffix)
	others := b.columnsMatching(brightspaceOtherSuffix)
	err := b.chooseColumn(name, points)
	if err != nil && (name != "" || points == nil) {
		// Staff may mean one of the other columns, and should then be told why it cannot be used.
		err = b.chooseColumn(name, slices.Concat(points, others))
	}
	if err != nil {
		return err
	}
	if slices.Contains(others, b.column) {
		return fmt.Errorf("%q does not hold points; export a numeric item, with Points grade ticked",
			b.header.Cell(b.column))
	}
	return nil
}

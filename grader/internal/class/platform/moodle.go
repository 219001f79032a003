package platform

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// Moodle is the platform that gives each student or team a folder in its download.
// Each assignment has its own gradebook, which Moodle calls a grading worksheet.
var Moodle = &Platform{
	FeedbackUploadHint: "Upload multiple feedback files in a zip, among the assignment's grading actions",
	NoTimesHint:        "they are in the grading worksheet, so give that with --gradebook",
	name:               "Moodle",
	parseDownload:      parseMoodleDownload,
	localIDs:           true,
	gradebook: &gradebookFormat{
		description: "a Moodle worksheet, which starts Identifier",
		read:        (*Gradebook).readMoodle,
		matchOwn:    (*Gradebook).matchMoodle,

		neverGroupsDigits: true,
	},
}

// moodleNamePattern matches a name such as "Ada Long_501_assignsubmission_file_a.go". It captures the name of
// the student or team, the id, and the student's name for the file. The last two may be empty.
var moodleNamePattern = regexp.MustCompile(`^(.+?)_(\d*)_?assignsubmission_[a-z]+_?(.*)$`)

// parseMoodleDownload groups the items of a Moodle download into one student for each name and id, and returns the
// items with other names as unrecognized. A student who has an id also gets a path for feedback. The error is
// always nil.
func parseMoodleDownload(items []item, _ hints) (students []*Student, unrecognized []item, err error) {
	var set studentSet
	for _, it := range items {
		match := moodleNamePattern.FindStringSubmatch(it.name)
		if match == nil {
			unrecognized = append(unrecognized, it)
			continue
		}
		name, id, file := match[1], match[2], match[3]
		s := set.add(Student{Name: name, ID: id}, it.withOriginalName(file))
		if id != "" {
			// Old releases of Moodle need the underscore before the slash, and new releases allow it.
			s.feedbackNames = []string{name + "_" + id + "_assignsubmission_file_/" + feedbackPage}
		}
	}
	return set.students, unrecognized, nil
}

// matchMoodle returns the rows of a Moodle worksheet for a student from a Moodle download: those of the team that
// has the student's name, or else the row that has both the student's id and name, or else nil. Moodle numbers
// teams and people separately, so an id alone proves nothing. If the evidence conflicts, s is marked as uncertain.
func (b *Gradebook) matchMoodle(s *Student) []*gradebookRow {
	withID := b.rowsWithID(s.ID)
	var own []*gradebookRow
	for _, row := range withID {
		if fitsMoodleName(row, s.Name) {
			own = append(own, row)
		}
	}
	if team := b.moodleTeamRows(s.Name); len(team) > 0 {
		switch {
		case own != nil && !slices.Contains(team, own[0]):
			s.markUncertainf("it fits the team %s as well as %s", team[0].team, own[0].label())
		case spanSeveralTeams(team):
			s.markUncertainf("several teams have names that Moodle writes this way in a download")
		}
		return team
	}
	if own == nil && withID != nil {
		words := nameWords(s.Name)
		withName := b.rowsWhere(func(row *gradebookRow) bool { return sameName(row.nameWords, words) })
		if withName != nil {
			s.markConflicting(withID[0], withName[0])
		}
	}
	return own
}

// fitsMoodleName reports whether name, from a Moodle download, can stand for the person in the row.
// It may be all or part of the person's name, or the word that replaces every name under blind marking.
func fitsMoodleName(row *gradebookRow, name string) bool {
	anonymous := joinedName(row.anonymousName)
	// Before Moodle 4.1, the folder of a team's member is named TEAM-MEMBER.
	_, member, _ := strings.Cut(name, "-")
	isAnonymous := joinedName(name) == anonymous || strings.HasSuffix(joinedName(member), anonymous)
	return isAnonymous || namesOverlap(row.nameWords, nameWords(name))
}

// moodleTeamRows returns the rows of the members of each team that name, from a Moodle download, can stand for.
// Punctuation counts only if several teams fit without it. A download's names lose some punctuation,
// which may be all that tells two teams apart, so the result may still span several teams.
func (b *Gradebook) moodleTeamRows(name string) []*gradebookRow {
	words := nameWords(name)
	rows := b.rowsWhere(func(row *gradebookRow) bool {
		return row.team != "" && (slices.Equal(nameWords(row.team), words) || isMoodleSpelling(name, row.team))
	})
	if !spanSeveralTeams(rows) {
		return rows
	}
	return slices.DeleteFunc(rows, func(row *gradebookRow) bool { return !isMoodleSpelling(name, row.team) })
}

// spanSeveralTeams reports whether the rows belong to more than one team.
func spanSeveralTeams(rows []*gradebookRow) bool {
	return slices.ContainsFunc(rows, func(row *gradebookRow) bool { return row.team != rows[0].team })
}

// moodleNameCleaner makes the changes that Moodle makes to a team's name in order to use it in a file's name.
var moodleNameCleaner = strings.NewReplacer(
	"_", " ", "&", "", "<", "", ">", "", `"`, "", "`", "", "|", "", "'", "", ":", "", `\`, "", "/", "")

// isMoodleSpelling reports whether name is exactly how Moodle writes the team's name in a download.
// Some releases escape the team's name as HTML first.
func isMoodleSpelling(name, team string) bool {
	forms := []string{team, html.EscapeString(team), strings.ReplaceAll(team, "&", "&amp;")}
	return slices.ContainsFunc(forms, func(form string) bool {
		return sheet.NormalizeSpace(moodleNameCleaner.Replace(form)) == sheet.NormalizeSpace(name)
	})
}

package platform

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/class/sheet"
)

// A Moodle worksheet is in the teacher's language, so these words and patterns cover several languages.
var (
	// moodleIdentifier matches a row's first cell, such as "Participant 501", and captures the word and the id.
	moodleIdentifier = regexp.MustCompile(`^(\pL\D*?)(\d+)$`)
	// moodleGroupHeadings are the headings of the column that names each person's team.
	moodleGroupHeadings = strings.Fields("Group Gruppe Groupe Grupo Gruppo Groep Grupp Grupa Ryhmä Skupina " +
		"Группа 小组 群組 グループ 모둠")
	// moodleScaleHeadings are the headings of a column that exists only if grades are steps on a scale.
	moodleScaleHeadings = strings.Fields("Scale Skala Barème Escala Scala Schaal Шкала")
	// moodleWordsForNo are the translations of "no", in lower case.
	moodleWordsForNo = strings.Fields("no nein non não nee nej nei ei nie ne nem nu hayır " +
		"нет ні όχι 否 いいえ 아니오 아니요 לא لا tidak không")
	// moodleDraftStatus matches the status of work that was saved but not submitted.
	moodleDraftStatus = regexp.MustCompile(
		`(?i)^(draft|entwurf|brouillon|borrador|rascunho|bozza|concept|utkast|черновик|草稿|下書き)`)
	// moodleExtensionStatus matches the status of a person who was given more time.
	moodleExtensionStatus = regexp.MustCompile(`(?i)extension granted|verlängert|prolongation|prórroga`)
	// moodleTimeCell matches a text with two or more numbers in any script, as a date and time has,
	// or the dash that stands for no time.
	moodleTimeCell = regexp.MustCompile(`\pN\PN+\pN|^-$`)
)

// readMoodle reads the sheet of b as a Moodle worksheet. It sets the column to fill in and its maximum, and adds
// each person to b.rows. firstRow is the index of the first row below the headings, and column is the value of
// --column.
//
// The headings may be translated, so it recognizes a worksheet by rows that start like "Participant 501", and
// returns an [unknownFormatError] for any other file. It also returns an error if the grades are on a scale, or if
// the column or its maximum cannot be found.
func (b *Gradebook) readMoodle(firstRow int, column string) error {
	teamColumn := b.header.FindColumn(moodleGroupHeadings...)
	for i := firstRow; i < len(b.sheet.Rows); i++ {
		cells := b.sheet.Rows[i]
		if match := moodleIdentifier.FindStringSubmatch(cells.Cell(0)); match != nil {
			b.rows = append(b.rows, &gradebookRow{
				index:         i,
				name:          cells.Cell(0),
				id:            match[2],
				team:          cells.Cell(teamColumn),
				anonymousName: match[1],
			})
		}
	}
	// In a worksheet, every row starts with the same word.
	startsDifferently := func(row *gradebookRow) bool { return row.anonymousName != b.rows[0].anonymousName }
	if len(b.rows) == 0 || slices.ContainsFunc(b.rows, startsDifferently) {
		return unknownFormatError{}
	}
	if b.header.FindColumn(moodleScaleHeadings...) >= 0 {
		return errors.New("this assignment is graded on a scale; " +
			"set its grade type to points, and download the worksheet again")
	}
	if err := b.chooseMoodleColumn(column); err != nil {
		return err
	}
	if err := b.readMoodleMaximum(); err != nil {
		return err
	}
	for _, row := range b.rows {
		b.readMoodlePerson(row)
		b.readMoodleLockAndTime(row)
	}
	return nil
}

// chooseMoodleColumn sets the column to fill in to the one that name, the value of --column, identifies.
// If name is empty, the column headed "Grade" is chosen if there is one.
func (b *Gradebook) chooseMoodleColumn(name string) error {
	if name == "" && b.hasHeading("Grade") {
		b.column = b.header.FindColumn("Grade")
		return nil
	}
	var candidates []int
	for i := 1; i < b.header.Len(); i++ {
		candidates = append(candidates, i)
	}
	return b.chooseColumn(name, candidates)
}

// moodleMaximumColumn returns the worksheet's column that holds the maximum grade. If the headings
// are translated, that is the column after the grade's.
func (b *Gradebook) moodleMaximumColumn() int {
	if column := b.header.FindColumn("Maximum grade"); column >= 0 {
		return column
	}
	return b.column + 1
}

// readMoodleMaximum sets the maximum from the worksheet's first person. It is an error if the cell does not
// hold a positive number, which means that the wrong column was chosen or that the grades are on a scale.
func (b *Gradebook) readMoodleMaximum() error {
	raw := b.sheet.Rows[b.rows[0].index].RawCell(b.moodleMaximumColumn())
	text := sheet.NormalizeSpace(raw)
	isScale := strings.Contains(strings.TrimSpace(raw), "\n") // A scale's steps are in this cell, one on each line.
	if isScale || !b.setMaximum(text) || b.maximum <= 0 {
		return fmt.Errorf("no maximum grade was found for the column %q, because the cell for it holds %.40q; "+
			"name the grade's column with --column, and use a worksheet that is graded in points and not on a scale",
			b.header.Cell(b.column), text)
	}
	return nil
}

// hasEnglishMoodleHeadings reports whether the worksheet's columns can be found by their English headings.
func (b *Gradebook) hasEnglishMoodleHeadings() bool { return b.hasHeading("Identifier") }

// readMoodlePerson sets the row's name and logins, and sets its remark if the work is a draft or has an extension.
// Under blind marking an English worksheet has no names, and the row keeps its identifier as its name.
func (b *Gradebook) readMoodlePerson(row *gradebookRow) {
	cells := b.sheet.Rows[row.index]
	if b.hasHeading("Full name") || !b.hasEnglishMoodleHeadings() {
		row.name = cells.Cell(max(1, b.header.FindColumn("Full name")))
	}
	row.logins = []string{b.cell(cells, "ID number"), b.cell(cells, "Username"), b.cell(cells, "Email address")}

	// The cells after the grade are not searched, because they hold what the student typed.
	for i := 1; i < b.column; i++ {
		cell := cells.Cell(i)
		if cell == row.team {
			continue
		}
		isEmail := strings.Contains(cell, "@") && !strings.Contains(cell, " ")
		mayBeStatus := i > 1 || i == b.header.FindColumn("Status") // Column 1 usually holds the person's name.
		switch {
		case isEmail:
			row.logins = append(row.logins, cell)
		case mayBeStatus && moodleDraftStatus.MatchString(cell):
			row.remark = "Moodle has this as a draft, which was never submitted"
		case moodleExtensionStatus.MatchString(cell):
			row.remark = "Moodle has an extension for this student; " +
				"it counts only if the due column of --adjust has it too"
		}
	}
}

// readMoodleLockAndTime sets whether the row's grade is locked, and when the person submitted.
func (b *Gradebook) readMoodleLockAndTime(row *gradebookRow) {
	cells := b.sheet.Rows[row.index]
	saysNo := func(column int) bool { return slices.Contains(moodleWordsForNo, strings.ToLower(cells.Cell(column))) }
	canChangeColumn := b.header.FindColumn("Grade can be changed")
	timeColumn := b.header.FindColumn("Last modified (submission)")
	if !b.hasEnglishMoodleHeadings() {
		// After the maximum come an optional state of marking, whether the grade can be changed, and the time.
		maximumColumn := b.moodleMaximumColumn()
		for i := maximumColumn + 1; i <= maximumColumn+3 && timeColumn < 0; i++ {
			switch {
			case moodleTimeCell.MatchString(cells.Cell(i)):
				timeColumn = i
			case saysNo(i):
				canChangeColumn = i
			}
		}
	}
	row.locked = saysNo(canChangeColumn)
	text := cells.Cell(timeColumn)
	submitted, err := sheet.ParseTime(text)
	row.submitted = submitted
	if err != nil && text != "-" {
		row.unreadableTime = text
	}
}
